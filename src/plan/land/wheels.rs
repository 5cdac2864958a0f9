//! The order in which wheels are tried for the lands.
//!
//! A wheel whose corner is small beside the tool comes before any other. Then cups come first, as
//! shops use them. Among wheels of one shape the larger corner wins, because it wears less.

use std::cmp::Reverse;

use crate::design::{Cutter, Duty};
use crate::units::MICRONS_PER_MM;
use crate::wheel::{Shape, Wheel};

/// A corner is small if its radius is at most this share of the tool's. A larger one is less
/// likely to fit between the land and the tooth behind.
const SMALL_CORNER: f64 = 0.04;

/// However small the tool is, a corner of 0.02 mm counts as small, with a little for rounding.
const ALWAYS_SMALL_CORNER_MM: f64 = 0.021;

/// Only this many wheels are tried. A wheel that fails costs a whole search, so a long shelf would
/// make a refusal slow.
const MOST_WHEELS: usize = 8;

/// A wheel's place in the order. The fields are compared from the first to the last.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    corner_is_large: bool,
    family: Family,
    corner_micrometres: Reverse<i64>,
}

/// The best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Family {
    Cup,
    Dish,
    Tapered,
    Other,
}

/// The named relief wheel, or else the best of the shelf, best first.
pub fn ranked(cutter: &Cutter) -> Vec<&Wheel> {
    let mut wheels = cutter.grinding.offered(Duty::Relief);
    wheels.sort_by_key(|wheel| rank(wheel, cutter.teeth.radius));
    wheels.truncate(MOST_WHEELS);
    wheels
}

fn rank(wheel: &Wheel, tool_radius: f64) -> Rank {
    let corner = wheel.outline.corner_radius();
    let family = match wheel.size.shape {
        Shape::Cup { .. } => Family::Cup,
        Shape::Dish { .. } => Family::Dish,
        Shape::Tapered { .. } => Family::Tapered,
        _ => Family::Other,
    };
    Rank {
        corner_is_large: corner > (SMALL_CORNER * tool_radius).max(ALWAYS_SMALL_CORNER_MM),
        family,
        corner_micrometres: Reverse((MICRONS_PER_MM * corner) as i64),
    }
}
