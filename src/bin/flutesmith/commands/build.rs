//! `flutesmith build`: every output of a design, or a page that shows why it cannot be ground.

use std::path::PathBuf;

use crate::arguments::{Correction, DesignFile};
use crate::outcome::{Failure, Outcome, written};

/// Write the NC program, the solid, the sections, the forces and the report
#[derive(clap::Args)]
#[command(after_help = "Example: flutesmith build designs/general-10mm.toml --out output/trial")]
pub struct Args {
    #[command(flatten)]
    file: DesignFile,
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
    /// Give analysis.step one curved face for each surface, in place of flat facets
    #[arg(long)]
    curved_analysis: bool,
}

pub fn run(args: Args) -> Outcome {
    let mut options = args.correction.options()?;
    options.cut_at = args.cut_at;
    options.stl_tolerance = args.stl_tolerance;
    if args.curved_analysis {
        options.analysis_faces = flutesmith::AnalysisFaces::Curved;
    }
    let folder = args.out.unwrap_or_else(|| args.file.usual_folder());

    match args.file.read()?.build(&options) {
        Ok(report) => written(report, folder),
        Err(error) => {
            // The refusal is what the user must hear of, even if its page cannot be written.
            let page = error.write_page(&folder).ok().flatten();
            Err(Failure { error, page })
        }
    }
}
