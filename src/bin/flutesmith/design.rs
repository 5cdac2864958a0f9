//! The commands that read a design file.

use std::path::PathBuf;

use clap::{Args, Subcommand};
use flutesmith::{Design, Error, Options};

use crate::{Outcome, usual_folder, written};

#[derive(Subcommand)]
pub enum Command {
    /// Write the NC program, the solid, the sections, the forces and the report
    #[command(after_help = "Example: flutesmith build designs/general-10mm.toml --out output/trial")]
    Build {
        #[command(flatten)]
        design: DesignFile,
        /// The folder to write [default: output/<the design's file stem>]
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
        #[command(flatten)]
        correction: Correction,
        /// Export the solid only from the tip to this height
        #[arg(long, value_name = "Z", allow_negative_numbers = true)]
        cut_at: Option<f64>,
        /// The chord error of tool.stl [default: a thousandth of the diameter]
        #[arg(long, value_name = "MM", allow_negative_numbers = true)]
        stl_tolerance: Option<f64>,
    },
    /// Find the fluting wheel and its set-up
    #[command(after_help = "Example: flutesmith solve designs/general-10mm.toml --measured rake=8.3,core_radius=3.01")]
    Solve {
        #[command(flatten)]
        design: DesignFile,
        #[command(flatten)]
        correction: Correction,
    },
    /// Replay an NC program, and hold what it grinds against the design
    #[command(after_help = "Example: flutesmith verify designs/general-10mm.toml output/general-10mm/program.nc")]
    Verify {
        #[command(flatten)]
        design: DesignFile,
        program: PathBuf,
        #[command(flatten)]
        correction: Correction,
    },
    /// Stiffness, and deflection under the cut
    #[command(after_help = "Example: flutesmith deflect designs/general-10mm.toml")]
    Deflect {
        #[command(flatten)]
        design: DesignFile,
        /// Also write the deflection tables into this folder
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct DesignFile {
    /// The design file
    pub design: PathBuf,
    /// Change a key of the design, as flute.rake=10; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
}

impl DesignFile {
    fn read(&self) -> Result<Design, Error> {
        Design::read_with(&self.design, &self.set)
    }
}

#[derive(Args)]
pub struct Correction {
    /// What flute 1 of a first part measured; the set-up is aimed off by its error
    #[arg(long, value_name = "rake=…,core_radius=…,flute_angle=…")]
    measured: Option<String>,
}

impl Correction {
    fn options(self) -> Result<Options, Error> {
        let mut options = Options::default();
        options.measured = self.measured.map(|text| text.parse()).transpose()?;
        Ok(options)
    }
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Build { design, out, correction, cut_at, stl_tolerance } => {
                let mut options = correction.options()?;
                (options.cut_at, options.stl_tolerance) = (cut_at, stl_tolerance);
                written(design.read()?.build(&options)?, out.or_else(|| Some(usual_folder(&design.design))))
            }
            Self::Solve { design, correction } => written(design.read()?.solve(&correction.options()?)?, None),
            Self::Verify { design, program, correction } => {
                written(design.read()?.verify(program, &correction.options()?)?, None)
            }
            Self::Deflect { design, out } => written(design.read()?.deflect()?, out),
        }
    }
}
