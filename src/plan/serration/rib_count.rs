//! How many grooves one stroke of a form wheel grinds.
//!
//! Each rib is dressed to its own wave as that is seen along the stroke, so every groove leaves the
//! designed edge. But the stroke is straight and the edge winds, so each groove's relief differs from
//! its neighbour's by the edge's turn over one wave. That bounds the ribs.

use crate::design::{Cutter, Teeth};
use crate::error::{Error, Result};
use crate::numeric::greatest;

/// Unless the design gives the ribs, no groove's relief strays farther than this from the primary
/// land's, in degrees, nor farther than this share of it.
const MOST_STRAY_DEG: f64 = 2.0;
const MOST_STRAY_SHARE: f64 = 0.25;

/// Nor does a wheel get more ribs than this, or a row longer than this share of the tool's radius.
/// Each rib must be dressed, and a wide cut bends the bar.
const MOST_RIBS: usize = 4;
const LONGEST_ROW: f64 = 0.6;

/// The most that a design may ask for.
pub const MOST_NAMED_RIBS: usize = 8;

/// The design's own count, or else the most that keep the relief. `relief_deg` is the primary land's.
pub fn chosen(cutter: &Cutter, relief_deg: f64) -> Result<usize> {
    let teeth = &cutter.teeth;
    let serrated = || (0..teeth.count()).filter_map(|flute| Some((flute, teeth.waves(flute)?)));

    match cutter.grinding.ribs {
        Some(ribs) if fits(teeth, ribs) => return Ok(ribs),
        Some(ribs) => {
            return Err(Error::refused(
                format!("the waves above a plain length do not come out even in rows of {ribs}"),
                "remove `grinding.ribs`, or give a number that divides the waves of every flute",
            ));
        }
        None if cutter.grinding.serration_wheel.is_some() => return Ok(1),
        None => {}
    }

    let turn_deg = greatest(serrated().map(|(flute, waves)| {
        (teeth.twist_at(flute, 0.0) * waves.period)
            .abs()
            .to_degrees()
    }));
    let period = greatest(serrated().map(|(_, waves)| waves.period));
    let keeps_relief = |ribs: usize| {
        (ribs - 1) as f64 / 2.0 * turn_deg <= MOST_STRAY_DEG.min(MOST_STRAY_SHARE * relief_deg)
    };
    let is_narrow = |ribs: usize| ribs as f64 * period <= LONGEST_ROW * teeth.radius;

    let mut most_first = (2..=MOST_RIBS).rev();
    Ok(most_first
        .find(|&ribs| fits(teeth, ribs) && keeps_relief(ribs) && is_narrow(ribs))
        .unwrap_or(1))
}

/// Whether rows of so many grind every wave of every flute, and no more. Waves that run off the tip
/// always do, since the ribs that are left over cut air.
pub fn fits(teeth: &Teeth, ribs: usize) -> bool {
    let mut serrated = (0..teeth.count()).filter_map(|flute| teeth.waves(flute));
    serrated.all(|waves| waves.crest(0) <= 0.0 || waves.count.is_multiple_of(ribs))
}
