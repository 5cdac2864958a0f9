//! `flutesmith fea`: the tool by finite elements, beside the fast model.

use std::path::PathBuf;

use flutesmith::{AnalysisFaces, Meshing, jobs};

use crate::arguments::DesignFile;
use crate::outcome::{Outcome, written};
use crate::terminal::with_stages;

/// Mesh the tool with Gmsh and solve it with CalculiX, beside the fast model
#[derive(clap::Args)]
#[command(after_help = "Example: flutesmith fea designs/general-10mm.toml")]
pub struct Args {
    #[command(flatten)]
    file: DesignFile,
    /// The size of the elements [default: a tenth of the diameter]
    #[arg(long, value_name = "MM")]
    size: Option<f64>,
    /// Mesh flat facets, as `build` writes them, in place of curved faces
    #[arg(long)]
    flat: bool,
    /// The folder to write [default: output/<the design's file stem>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(args: Args) -> Outcome {
    let design = args.file.read()?;
    let folder = args.out.unwrap_or_else(|| args.file.usual_folder());

    let mut meshing = Meshing::default();
    meshing.size = args.size;
    if args.flat {
        meshing.faces = AnalysisFaces::Flat;
    }

    let outcome = with_stages(|progress| jobs::fea(&design, &meshing, progress))?;
    written(outcome.report, folder)
}
