//! `flutesmith verify`: the inspection of any NC program against a design.

use std::path::PathBuf;

use crate::arguments::{Correction, DesignFile};
use crate::outcome::{Outcome, shown};

/// Replay an NC program, and hold what it grinds against the design
#[derive(clap::Args)]
#[command(after_help = "Example: flutesmith verify designs/general-10mm.toml \
                        output/general-10mm/program.nc")]
pub struct Args {
    #[command(flatten)]
    file: DesignFile,
    /// The NC file
    program: PathBuf,
    #[command(flatten)]
    correction: Correction,
    /// Where the program's work zero lies from the set-up sheet's, in mm and degrees: "X36,A90", or "36,0,0" for X, Y and Z
    #[arg(long, value_name = "AXES", value_parser = origin, allow_hyphen_values = true)]
    origin: Option<Origin>,
}

/// Each axis's letter, with its value.
#[derive(Clone)]
struct Origin(Vec<(char, f64)>);

/// The axes that bare numbers stand for, in their order.
const USUAL_AXES: &str = "XYZAC";

pub fn run(args: Args) -> Outcome {
    let design = args.file.read()?;
    let mut options = args.correction.options()?;
    options.origin = args.origin.map_or(Vec::new(), |origin| origin.0);
    shown(design.verify(args.program, &options)?)
}

fn origin(text: &str) -> Result<Origin, String> {
    let words = text.split([',', ' ']).filter(|word| !word.is_empty());
    let mut axes: Vec<(char, f64)> = Vec::new();
    for (index, word) in words.enumerate() {
        let number = word.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let letter = match word.len() - number.len() {
            0 => USUAL_AXES.chars().nth(index),
            1 => word
                .chars()
                .next()
                .map(|letter| letter.to_ascii_uppercase()),
            _ => None,
        };
        match (letter, number.trim_start_matches('=').parse()) {
            (Some(letter), Ok(value)) if axes.iter().all(|own| own.0 != letter) => {
                axes.push((letter, value))
            }
            _ => return Err("give each axis once, as in X36,A90".into()),
        }
    }
    Ok(Origin(axes))
}
