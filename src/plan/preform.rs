//! The outline of the pre-formed bar: the side, any neck, and the cone to the shank.
//!
//! ```text
//!   radius                                    shoulder ______________
//!     ^       ____________________                    /              |
//!     |      |      the side      \__________________/               |
//!     |      |                          any neck                     |
//!     +--    +--+----------------+------------------+----------------+--> z
//!      -tip_stock  0        flute_length       neck_length     overall_length
//! ```
//!
//! With no neck, the side runs on to `neck_length`. A taper runs on until it meets the shank, if
//! that leaves enough of the shank to hold.

use super::clearance::misses;
use super::operation::Operation;
use crate::design::Cutter;
use crate::error::{Error, Result};
use crate::numeric::{V2, border, greatest};

/// Half the included angle of the cone between the cutting diameter and the shank.
const NECK_CONE_DEG: f64 = 15.0;

/// Radii that differ by less than this are one size, and get no cone between them.
const SAME_RADIUS_MM: f64 = 1e-6;

/// The plain bar between the wheels' run-out and the cone, as a share of the radius. It keeps the
/// run-out from ending on the cone's rim. More makes the tool longer and so less stiff.
const NECK_MARGIN: f64 = 0.1;

/// The neck takes at most this share of the length behind the flutes, so that some shank is left.
/// A longer run-out cuts into the cone.
const LONGEST_NECK: f64 = 0.3;

/// A neck's length is rounded up to a tenth of a millimetre, as a drawing would give it.
const NECK_STEPS_PER_MM: f64 = 10.0;

/// The run-out is looked for this far behind the flutes, on a bar that goes on for
/// [`ENDLESS_BAR_MM`]. Both only have to be longer than any wheel reaches.
const LONGEST_RUN_OUT_MM: f64 = 500.0;
const ENDLESS_BAR_MM: f64 = 1e3;

/// How closely the run-out's end is found, in mm. It errs toward the clear side.
const RUN_OUT_TOLERANCE_MM: f64 = 0.01;

/// A neck starts this share of the radius past the flute length, where every land has ended.
const NECK_STARTS_AFTER: f64 = 0.3;

/// Half the included angle of the step down to a neck. A steeper one would be a sharper notch.
const STEP_DOWN_DEG: f64 = 30.0;

/// A taper runs on to the shank by itself only if that leaves this many of the shank's diameters.
const SHANK_LEFT: f64 = 2.0;

/// A nose is roughed on the blank if it is higher than this share of the radius. A lower one is
/// within a pass or two of a square end.
const ROUGHED_ABOVE: f64 = 0.4;

/// The rough nose is a flat and the cones that divide the turn to the side into this many steps.
const ROUGH_STEPS: usize = 3;

/// The points `(z, radius)` of the bar for a cutter whose flutes and lands are ground by `sides`.
pub fn outline(cutter: &Cutter, sides: &[Operation]) -> Result<Vec<V2>> {
    let side = cutter.teeth.side();
    let shank = cutter.shank_radius;
    let on_side = |z: f64| V2::new(z, side.radius_at(z));

    let mut outline = rough_nose(cutter);
    if let Some(neck) = cutter.neck_radius {
        outline.extend(necked(cutter, sides, neck)?);
    } else if let Some(z) = taper_meets_shank(cutter) {
        outline.push(V2::new(z, shank));
    } else if side.slope != 0.0 || (shank - side.radius_at_tip).abs() > SAME_RADIUS_MM {
        let end = cutter
            .neck_length
            .unwrap_or_else(|| neck_after_run_out(cutter, sides));
        outline.push(on_side(end));
    } else {
        outline.push(on_side(cutter.overall_length));
        return Ok(outline);
    }

    let last = outline[outline.len() - 1];
    let step = (shank - last.y).abs();
    let shoulder = last.x + step / NECK_CONE_DEG.to_radians().tan();
    if shoulder >= cutter.overall_length - shank {
        return Err(Error::refused(
            format!(
                "the cone to the shank ends at z = {shoulder:.1} mm, which leaves no shank to hold"
            ),
            "lengthen `overall_length`, or bring the two diameters closer",
        ));
    }
    if step > SAME_RADIUS_MM {
        outline.push(V2::new(shoulder, shank));
    }
    outline.push(V2::new(cutter.overall_length, outline[outline.len() - 1].y));
    Ok(outline)
}

/// The bar's tip, up to where its side begins. A large arc is roughed as cones that touch it, once
/// it is grown by the tip's stock.
fn rough_nose(cutter: &Cutter) -> Vec<V2> {
    let nose = cutter.teeth.silhouette();
    let stock = cutter.grinding.tip_stock;
    let on_side = |z: f64| V2::new(z, nose.side.radius_at(z));
    if nose.arc <= ROUGHED_ABOVE * cutter.teeth.radius {
        return vec![on_side(-stock)];
    }

    // Two cones meet halfway between their tilts, a little farther out than they touch.
    let step = nose.side_tilt / ROUGH_STEPS as f64;
    let joint = |tilt: f64| {
        let beyond = (nose.arc + stock) / (step / 2.0).cos() - nose.arc;
        let spot = nose.on_nose(tilt * nose.arc).raised(beyond);
        V2::new(spot.z, spot.radius)
    };
    let joints: Vec<V2> = (0..ROUGH_STEPS)
        .map(|i| joint((i as f64 + 0.5) * step))
        .collect();

    // The side has no stock, so one of the cones runs into it.
    let outside = |point: V2| point.y - nose.side.radius_at(point.x);
    let inside = joints
        .iter()
        .take_while(|&&point| outside(point) < 0.0)
        .count();
    if inside == 0 || inside == joints.len() {
        return vec![on_side(-stock)];
    }
    let (last, next) = (joints[inside - 1], joints[inside]);
    let meeting = last.lerp(&next, outside(last) / (outside(last) - outside(next)));

    let mut outline = joints[..inside].to_vec();
    outline[0].x = -stock;
    outline.push(on_side(meeting.x));
    outline
}

/// The height at which a taper reaches the shank's radius, if it runs on that far.
fn taper_meets_shank(cutter: &Cutter) -> Option<f64> {
    let side = cutter.teeth.side();
    let z = (cutter.shank_radius - side.radius_at_tip) / side.slope;
    let farthest = cutter
        .neck_length
        .unwrap_or(cutter.overall_length - SHANK_LEFT * 2.0 * cutter.shank_radius);
    (side.slope > 0.0 && z <= farthest.max(cutter.flute_length)).then_some(z)
}

/// The end of the side, and the two ends of the neck.
fn necked(cutter: &Cutter, sides: &[Operation], neck: f64) -> Result<[V2; 3]> {
    let side = cutter.teeth.side();
    let radius = side.radius_at(cutter.flute_length);
    let top = cutter.flute_length + NECK_STARTS_AFTER * radius;
    let bottom = top + (side.radius_at(top) - neck).abs() / STEP_DOWN_DEG.to_radians().tan();

    let shortest = ((bottom + NECK_MARGIN * radius) * NECK_STEPS_PER_MM).ceil() / NECK_STEPS_PER_MM;
    let end = cutter
        .neck_length
        .unwrap_or_else(|| neck_after_run_out(cutter, sides).max(shortest));
    if end < shortest {
        return Err(Error::refused(
            format!(
                "the neck reaches its diameter only at z = {bottom:.1} mm, and ends at {end} mm"
            ),
            format!("make `neck_length` at least {shortest}, or remove `neck_diameter`"),
        ));
    }
    Ok([
        V2::new(top, side.radius_at(top)),
        V2::new(bottom, neck),
        V2::new(end, neck),
    ])
}

/// Where the cone starts if the design does not say: just after every wheel has left the bar.
fn neck_after_run_out(cutter: &Cutter, sides: &[Operation]) -> f64 {
    let radius = cutter.teeth.side().radius_at(cutter.flute_length);
    let run_out = greatest(sides.iter().map(|side| run_out_end(cutter, side, radius)));
    let behind_flutes = cutter.overall_length - cutter.flute_length;
    let longest = cutter.flute_length + LONGEST_NECK * behind_flutes;

    let neck = (run_out + NECK_MARGIN * radius).min(longest);
    (neck * NECK_STEPS_PER_MM).ceil() / NECK_STEPS_PER_MM
}

/// The height above which an operation leaves a plain bar of this radius untouched.
fn run_out_end(cutter: &Cutter, side: &Operation, radius: f64) -> f64 {
    let surely_clear = cutter.flute_length + LONGEST_RUN_OUT_MM;

    border(
        surely_clear,
        cutter.flute_length,
        RUN_OUT_TOLERANCE_MM,
        |z| {
            let bar_above = [V2::new(z, radius), V2::new(z + ENDLESS_BAR_MM, radius)];
            misses(&side.wheel.outline, &side.motion, bar_above)
        },
    )
}
