//! `flutesmith new`: a first design file, from a few choices.

use std::path::PathBuf;

use flutesmith::{Starter, new_design};

use crate::outcome::{Outcome, shown};

/// Write a commented design that builds as it stands
#[derive(clap::Args)]
#[command(after_help = "Example: flutesmith new cutter.toml \
                        --diameter 3/8 --flutes 3 --material aluminium")]
pub struct Args {
    /// The file to write; one that exists is never replaced
    #[arg(default_value = "design.toml")]
    file: PathBuf,
    /// As 10, 0.375in or 3/8; a fraction is in inches [default: 10]
    #[arg(long)]
    diameter: Option<String>,
    /// [default: 2 for a corner that is nearly a ball, 3 for aluminium, and otherwise 4]
    #[arg(long)]
    flutes: Option<usize>,
    /// What it will cut: steel, aluminium, stainless or titanium [default: steel]
    #[arg(long)]
    material: Option<String>,
    /// A corner radius, in the diameter's unit
    #[arg(long)]
    corner_radius: Option<f64>,
    /// The radial width of a 45° chamfer on the corner, in the diameter's unit
    #[arg(long)]
    chamfer: Option<f64>,
    /// A ball nose
    #[arg(long)]
    ball: bool,
    /// The side's angle to the axis, in degrees
    #[arg(long, allow_negative_numbers = true)]
    taper: Option<f64>,
    /// The unit of a diameter that has none
    #[arg(long, default_value = "mm")]
    units: Units,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Units {
    Mm,
    Inch,
}

pub fn run(args: Args) -> Outcome {
    let mut starter = Starter::default();
    starter.diameter = args.diameter;
    starter.flutes = args.flutes;
    starter.material = args.material;
    starter.corner_radius = args.corner_radius;
    starter.chamfer = args.chamfer;
    starter.ball = args.ball;
    starter.taper = args.taper;
    starter.inch = args.units == Units::Inch;

    shown(new_design(args.file, &starter)?)
}
