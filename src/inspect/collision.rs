//! Strikes and other unsafe moves.
//!
//! Each move is judged over its whole length, by a lower bound on its gap. So a move that cannot be
//! proven clear is a fault, and no strike can slip between two samples.

use rayon::prelude::*;

use crate::design::Cutter;
use crate::nc::{Fault, Move, RAPID_PATH, Workspace};
use crate::numeric::{V3, least_by, spaced};

/// A gap below this share of the machine's clearance counts as a strike, because a rapid move that
/// swivels is replayed only this closely. Planned moves keep far more.
const STRIKE_GAP: f64 = RAPID_PATH;

/// A feed through the bar is a fault above this many times the design's `max_feed`. That lets an
/// operator speed a program up, but catches a feed that is really a rapid. The message spells it.
const MOST_OVERFEED: f64 = 3.0;

/// A wheel that swivels passes each height at its own speed. The one at work is sought in so many steps.
const HEIGHT_STEPS: usize = 32;

/// The first thing that is wrong with each move.
pub fn faults(moves: &[Move], space: Workspace, cutter: &Cutter) -> Vec<Fault> {
    moves
        .par_iter()
        .filter_map(|step| {
            let message = danger(step, space, cutter)?;
            Some(Fault {
                line: step.line,
                message,
            })
        })
        .collect()
}

fn danger(step: &Move, space: Workspace, cutter: &Cutter) -> Option<String> {
    let wheel = &*step.sweep.outline;
    let stroke = step.stroke();
    let strike_gap = STRIKE_GAP * space.machine.clearance;

    if step.changing && !ends_withdrawn(step, space) {
        return Some("the wheel is changed, or first placed, below a safe height".into());
    }
    let to_workhead = space.nearest_to_workhead(&step.mount, stroke);
    if to_workhead.gap <= strike_gap {
        return Some(format!(
            "{}, at a stick-out of {} mm",
            to_workhead.strike(),
            space.stickout
        ));
    }
    let to_bar = space.idle_nearest_to_bar(&step.mount, stroke);
    if to_bar.gap <= strike_gap {
        return Some(to_bar.strike());
    }

    if !step.rapid {
        return danger_in_feed(step, space, cutter);
    }
    if space.blank.gap(wheel, stroke) <= strike_gap {
        return Some("a rapid move takes the wheel into the bar".into());
    }
    None
}

/// A feed move may touch the bar, but not with the hub, and not at any speed.
fn danger_in_feed(step: &Move, space: Workspace, cutter: &Cutter) -> Option<String> {
    let wheel = &*step.sweep.outline;
    let stroke = step.stroke();

    if space.blank.meets_hub(wheel, stroke) {
        return Some("the wheel's hub strikes the bar".into());
    }

    let fastest = MOST_OVERFEED * cutter.grinding.process.max_feed;
    let mut feed = stroke.length_at(cutter.teeth.radius) / step.minutes;
    if feed > fastest && stroke.swivel() != 0.0 {
        feed = stroke.length_near(height_at_work(step, cutter), cutter.teeth.radius) / step.minutes;
    }
    if feed > fastest && space.blank.gap(wheel, stroke) == 0.0 {
        return Some(format!(
            "the wheel feeds through the bar at {feed:.0} mm/min, over three times `max_feed`"
        ));
    }
    None
}

/// The height along the flutes that a move's wheel is nearest to.
fn height_at_work(step: &Move, cutter: &Cutter) -> f64 {
    let placement = step.stroke().at(0.5).in_tool_frame();
    let distance = |&z: &f64| {
        step.sweep
            .outline
            .nearest(placement.meridian_of(V3::z() * z))
            .distance
    };
    least_by(spaced(0.0, cutter.flute_length, HEIGHT_STEPS), distance).unwrap_or(0.0)
}

/// Whether a move leaves all that the spindle carries either above the bar or beyond its tip.
fn ends_withdrawn(step: &Move, space: Workspace) -> bool {
    let centre = step.stroke().to.at;
    let [tip, _] = space.blank.z_range();

    let above = centre.y > step.mount.radius() + space.blank.greatest_radius();
    let beyond_tip = centre.z + step.mount.reach() < tip;
    above || beyond_tip
}
