//! How far the bar stands out of the grinder's chuck.
//!
//! It must stand out far enough for all that the spindle carries to clear the chuck, and yet leave the chuck enough
//! of the shank to hold.

use super::tooling::Mount;
use super::workspace::Workspace;
use crate::design::{Cutter, Places};
use crate::envelope::Stroke;
use crate::error::{Error, Result};

use crate::numeric::border;

use crate::units::LengthUnit;

/// The chuck must hold one shank diameter, or this many mm if that is less.
const AMPLE_GRIP: f64 = 10.0;
/// A grip of fewer shank diameters than this draws a warning.
const QUIET_GRIP_DIAMETERS: f64 = 2.0;

/// A stick-out this much longer, in mm, is taken to clear any wheel. It is twice the diameter of
/// the largest.
const SURE_EXTENSION: f64 = 2000.0;
/// The stick-out that clears a stroke is found to this, in mm, which is far under its rounding.
const TOLERANCE: f64 = 0.01;
/// The least stick-out is rounded up to a multiple of this, in mm, which a rule can measure.
const STEP: f64 = 0.5;
/// An offer in inches is longer by this, in mm, so that it does not fall short once it is rounded.
const INCH_ALLOWANCE: f64 = 0.01;

/// The length of shank that the grinder's chuck must hold, in mm.
pub fn least_grip(cutter: &Cutter) -> f64 {
    (2.0 * cutter.shank_radius).min(AMPLE_GRIP)
}

/// The workspace's stick-out, or else the least longer one at which a stroke clears the workhead.
pub fn stickout_for(space: Workspace, mount: &Mount, stroke: Stroke) -> f64 {
    let clears = |stickout| {
        let moved = Workspace { stickout, ..space };
        moved.nearest_to_workhead(mount, stroke).gap > space.machine.clearance
    };
    if clears(space.stickout) {
        return space.stickout;
    }
    border(
        space.stickout + SURE_EXTENSION,
        space.stickout,
        TOLERANCE,
        clears,
    )
}

/// The next stick-out that a rule can measure.
pub fn measurable(stickout: f64) -> f64 {
    (stickout / STEP).ceil() * STEP
}

/// The design's own stick-out, or else the least. It is refused if it is too short or too long.
pub fn chosen_stickout(cutter: &Cutter, places: &Places, least: f64) -> Result<f64> {
    let stickout = cutter.grinding.stickout.unwrap_or(least);
    if stickout < least {
        return Err(too_short(stickout, least, places));
    }

    let grip = cutter.overall_length - stickout;
    if grip < least_grip(cutter) {
        let message = format!(
            "the wheels need a stick-out of {stickout} mm, \
             which leaves the chuck {grip:.1} mm of shank to hold"
        );
        let remedy = format!(
            "make `overall_length` at least {}, or name smaller wheels",
            (stickout + least_grip(cutter)).ceil()
        );
        return Err(Error::refused(message, remedy).at(places.of("tool.overall_length")));
    }
    Ok(stickout)
}

fn too_short(stickout: f64, least: f64, places: &Places) -> Error {
    let message = format!(
        "at a `stickout` of {} a wheel would strike the chuck, \
         or the chuck would not hold the shank",
        places.unit.describe(stickout)
    );
    let allowance = match places.unit {
        LengthUnit::Inch => INCH_ALLOWANCE,
        LengthUnit::Millimetre => 0.0,
    };
    let remedy = format!("give at least {}", places.unit.describe(least + allowance));
    Error::refused(message, remedy).at(places.of("grinding.stickout"))
}

/// A warning, if this stick-out leaves the chuck little of the shank.
pub fn grip_warning(cutter: &Cutter, stickout: f64) -> Option<String> {
    let grip = cutter.overall_length - stickout;
    let shank_diameter = 2.0 * cutter.shank_radius;
    (grip < QUIET_GRIP_DIAMETERS * shank_diameter)
        .then(|| format!("on the grinder the chuck holds only {grip:.1} mm of the shank"))
}
