//! `flutesmith machine`: the check of a machine file, and its proving program.

use std::path::{Path, PathBuf};

use flutesmith::{Shelf, jobs};

use crate::arguments::usual_folder;
use crate::outcome::{Outcome, written};

/// Check a machine file, and write a program that proves its axes
#[derive(clap::Args)]
#[command(after_help = "Example: flutesmith machine machines/example-packs.toml")]
pub struct Args {
    /// The machine file, or the name of a built-in machine
    machine: String,
    /// A folder of your own wheel files, for its packs
    #[arg(long, value_name = "DIR")]
    wheel_folder: Option<PathBuf>,
    /// The folder to write [default: output/<the file's stem>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(args: Args) -> Outcome {
    let shelf = Shelf::new(args.wheel_folder.as_deref())?;
    let report = jobs::check_machine(&args.machine, &shelf)?.report;
    let folder = args
        .out
        .unwrap_or_else(|| usual_folder(Path::new(&args.machine)));
    written(report, folder)
}
