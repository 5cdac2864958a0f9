//! Bars with simple grooves, whose geometry is known in closed form, for tests.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;

use super::Body;
use crate::envelope::{Path, Station, Stroke, Sweep};
use crate::numeric::{V2, V3, least, least_by, spaced};
use crate::plan::Blank;
use crate::wheel::{Knot, Outline};

/// Every bar has this radius, and runs from z = 0 to [`LENGTH`].
pub const RADIUS: f64 = 5.0;
pub const LENGTH: f64 = 20.0;
/// The bar's cylinder has a joint here, and is halved beyond it.
pub const JOINT: f64 = 12.0;
/// Each groove goes down to this distance from the axis, on the side of +y.
pub const FLOOR: f64 = 3.0;
pub const WHEEL_RADIUS: f64 = 20.0;
pub const SLOT_WIDTH: f64 = 6.4;
/// The helical groove's twist, in radians a millimetre, and the radius of the ball that cuts it.
pub const TWIST: f64 = 0.05;
pub const BALL_RADIUS: f64 = 2.0;
/// The distance along the axis from one notch in its lip to the next.
pub const PERIOD: f64 = 0.8;

/// A flat along the whole bar.
pub fn flat() -> Body {
    bar_less(straight_pass(&cylinder(12.0), LENGTH + 30.0))
}

/// A square slot along the whole bar.
pub fn slot() -> Body {
    bar_less(straight_pass(&cylinder(SLOT_WIDTH), LENGTH + 30.0))
}

/// The same slot, with the wheel's axis stopped at the height `z`.
pub fn slot_stopped_at(z: f64) -> Body {
    bar_less(straight_pass(&cylinder(SLOT_WIDTH), z))
}

/// A groove of 90° along the whole bar.
pub fn v_groove() -> Body {
    let outline = [
        Knot::new(-4.0, WHEEL_RADIUS - 4.0, 0.0),
        Knot::new(0.0, WHEEL_RADIUS, 0.0),
        Knot::new(4.0, WHEEL_RADIUS - 4.0, 0.0),
    ];
    bar_less(straight_pass(&outline, LENGTH + 30.0))
}

/// A groove cut by a ball whose centre follows a helix on the bar's surface. It is at (0, `RADIUS`)
/// where z = 0. The ball is a wheel with a full radius, less two tiny flats that stay in the air.
pub fn helical_groove() -> Body {
    bar_less(helical_pass(LENGTH + 5.0))
}

/// That groove, with the ball stopped at the height `stop`. One lip has a notch for each of the
/// `waves`, which are counted from the tip and are [`PERIOD`] apart.
pub fn notched_groove(stop: f64, waves: impl Iterator<Item = usize>) -> Body {
    let outline = [
        Knot::new(-0.35, WHEEL_RADIUS - 0.4, 0.0),
        Knot::new(0.0, WHEEL_RADIUS, 0.1),
        Knot::new(0.35, WHEEL_RADIUS - 0.4, 0.0),
    ];
    let notch = |wave: usize| {
        // The strokes differ in length, as those of a plan may.
        let [from, to] = [8.0 + 0.1 * wave as f64, -8.0].map(|x| {
            let station = Station {
                at: V3::new(x, RADIUS + WHEEL_RADIUS - 0.3, 0.5),
                beta: 0.0,
                turn: 0.45,
            };
            station.screwed(PERIOD * wave as f64, TWIST)
        });
        sweep(&outline, Stroke { from, to })
    };

    let mut sweeps = vec![helical_pass(stop)];
    sweeps.extend(waves.map(notch));
    bar_less_all(sweeps)
}

fn helical_pass(to_z: f64) -> Sweep {
    let half_angle = FRAC_PI_2 - 0.01;
    let (h, radius) = (
        BALL_RADIUS * half_angle.sin(),
        BALL_RADIUS * half_angle.cos(),
    );
    let outline = [
        Knot::new(-h, radius, 0.0),
        Knot {
            arc: BALL_RADIUS,
            ..Knot::new(h, radius, 0.0)
        },
    ];
    let station = Station {
        at: V3::new(0.0, RADIUS, 0.0),
        beta: FRAC_PI_2,
        turn: 0.0,
    };
    let stroke = Stroke {
        from: station.screwed(-5.0, TWIST),
        to: station.screwed(to_z, TWIST),
    };
    sweep(&outline, stroke)
}

/// A wheel with a full radius, on a path along which all five of its coordinates change unevenly.
/// It swivels by 20°.
pub fn swivelling_sweep() -> Sweep {
    let outline = [
        Knot::new(-2.0, WHEEL_RADIUS - 2.0, 0.0),
        Knot {
            arc: 2.05,
            ..Knot::new(2.0, WHEEL_RADIUS - 2.0, 0.0)
        },
    ];
    let station = |z: f64| Station {
        at: V3::new(
            0.3 * (z / 15.0).sin(),
            FLOOR + WHEEL_RADIUS - 0.4 + 0.02 * z,
            z,
        ),
        beta: 1.45 - 0.006 * z + 2e-5 * z * z,
        turn: 0.03 * z + 2e-4 * z * z,
    };
    let stations: Vec<Station> = spaced(-22.0, LENGTH + 22.0, 16).map(station).collect();
    Sweep::new(
        Arc::new(Outline::new(&outline).unwrap()),
        Path::through(&stations),
    )
}

pub fn swivelled_groove() -> Body {
    bar_less(swivelling_sweep())
}

/// The distance to a sweep, by trying 2,000 moments, and then 400 about the nearest of them.
pub fn distance_by_brute_force(sweep: &Sweep, p: V3) -> f64 {
    let at = |t: f64| {
        let wheel = sweep.motion.at(t.clamp(0.0, 1.0)).in_tool_frame();
        sweep.outline.nearest(wheel.meridian_of(p)).distance
    };
    let nearest = least_by(spaced(0.0, 1.0, 2000), |&t| at(t)).unwrap();
    least(spaced(nearest - 5e-4, nearest + 5e-4, 400).map(at))
}

/// The area of the bar's circle that lies beyond a chord at `distance` from the axis.
pub fn segment_area(distance: f64) -> f64 {
    let half_chord = (RADIUS.powi(2) - distance.powi(2)).sqrt();
    RADIUS.powi(2) * (distance / RADIUS).acos() - distance * half_chord
}

/// The area of the bar's section with the slot: a rectangle and a segment are gone.
pub fn slotted_area() -> f64 {
    let top = (RADIUS.powi(2) - (SLOT_WIDTH / 2.0).powi(2)).sqrt();
    PI * RADIUS.powi(2) - SLOT_WIDTH * (top - FLOOR) - segment_area(top)
}

fn cylinder(width: f64) -> [Knot; 2] {
    [-width / 2.0, width / 2.0].map(|h| Knot::new(h, WHEEL_RADIUS, 0.0))
}

/// A wheel with its axis along x, fed along z from well in front of the tip.
fn straight_pass(outline: &[Knot], to_z: f64) -> Sweep {
    let [from, to] = [-30.0, to_z].map(|z| Station {
        at: V3::new(0.0, FLOOR + WHEEL_RADIUS, z),
        beta: FRAC_PI_2,
        turn: 0.0,
    });
    sweep(outline, Stroke { from, to })
}

fn sweep(outline: &[Knot], stroke: Stroke) -> Sweep {
    Sweep::new(Arc::new(Outline::new(outline).unwrap()), stroke)
}

fn bar_less(sweep: Sweep) -> Body {
    bar_less_all(vec![sweep])
}

fn bar_less_all(sweeps: Vec<Sweep>) -> Body {
    let outline = vec![V2::new(0.0, RADIUS), V2::new(LENGTH, RADIUS)];
    Body::new(Blank { outline }, sweeps, JOINT).unwrap()
}
