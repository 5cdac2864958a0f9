//! How far a coarse control widens the tolerances.
//!
//! However its words are chosen, a surface may lie half a step of a slide from where it should. A
//! length takes that shift. An angle takes the tilt that it gives, where the angle is measured between
//! two places that are rounded apart. An angle within one even stroke takes nothing.

use super::row::{Item, Row};
use crate::design::Cutter;

/// The two places of an angle may be shifted opposite ways.
const BOTH_PLACES: f64 = 2.0;

/// A path's blocks are about this many radii long where they are shortest, and each is rounded on its own.
const BLOCK_RADII: f64 = 0.1;

/// The row with its tolerance widened for the cutter's machine.
pub fn widened(row: Row, cutter: &Cutter) -> Row {
    let shift = cutter.grinding.machine.forced_shift();
    if shift == 0.0 {
        return row;
    }

    let z = row.z.unwrap_or(0.0);
    let radius = cutter.teeth.side().radius_at(z);
    let tilt_over = |length: f64| (BOTH_PLACES * shift / length).to_degrees();
    let tilt_of_block = |by_screw: bool| {
        if by_screw {
            0.0
        } else {
            tilt_over(BLOCK_RADII * radius)
        }
    };

    let allowance = match row.size {
        Item::CoreRadius
        | Item::CuttingRadius
        | Item::EccentricDrop
        | Item::NoseProfile
        | Item::BallCentre
        | Item::SerratedEdge
        | Item::Form => shift,
        Item::FluteAngle | Item::Pitch | Item::PitchAlong => tilt_over(radius),
        Item::Rake | Item::Helix => tilt_of_block(cutter.flutes_are_screws()),
        Item::PrimaryRelief | Item::SecondaryRelief => tilt_of_block(cutter.teeth.are_screws()),
        Item::PrimaryLandWidth => BOTH_PLACES * shift * junction_gain(cutter, z),
        _ => 0.0,
    };
    Row {
        tolerance: row.tolerance + allowance,
        ..row
    }
}

/// How many times as far as either land shifts, their junction moves.
fn junction_gain(cutter: &Cutter, z: f64) -> f64 {
    let slopes = cutter.relief_at(z).and_then(|relief| {
        let angles = [relief.primary_angle, relief.secondary_angle?];
        Some(angles.map(|angle| angle.to_radians().tan()))
    });
    slopes.map_or(0.0, |[primary, secondary]| (secondary - primary).recip())
}
