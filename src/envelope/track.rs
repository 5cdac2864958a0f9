//! A point of the tool as the moving wheel sees it.
//!
//! The wheel is the same all the way round, so only two things matter: the point's distance h
//! along the wheel's axis, and its distance r from that axis. As the wheel moves, they draw a
//! track (h, r)(t) in the meridian plane.

use super::moment::{Moment, Rates};
use crate::numeric::{Angle, V2, V3};

/// A point this near the wheel's axis, in mm, has no radial direction to speak of. It only keeps a
/// division by zero out of the track.
const ON_AXIS: f64 = 1e-12;

/// A tool point in the wheel's meridian plane at one moment, with its first two rates of change.
#[derive(Clone, Copy, Debug)]
pub struct Track {
    pub at: V2,
    pub velocity: V2,
    pub acceleration: V2,
    /// The meridian plane's directions of h and of r, before the turn.
    axis: V3,
    radial: V3,
    turn: Angle,
}

impl Track {
    /// The track of `p` at one moment. `axis` is the wheel's axis then, before its `turn`.
    #[inline(always)]
    pub(super) fn new(moment: &Moment, axis: V3, turn: Angle, p: V3) -> Self {
        let station = moment.station;
        let Rates {
            travel,
            swivel,
            spin,
        } = moment.velocity;
        let speeding = moment.acceleration;

        // With the turn undone, the point circles the tool's axis while the wheel only travels.
        // The arm reaches from the wheel's reference point to it.
        let point = turn.turn_back(p);
        let arm = point - station.at;
        let backward = V3::new(point.y, -point.x, 0.0);
        let d_arm = backward * spin - travel;
        let inward = V3::new(point.x, point.y, 0.0) * -(spin * spin);
        let dd_arm = inward + backward * speeding.spin - speeding.travel;

        let swung = V3::new(axis.z, 0.0, -axis.x);
        let d_axis = swung * swivel;

        // Differentiate h = arm · axis twice.
        let h = arm.dot(&axis);
        let dh = d_arm.dot(&axis) + arm.dot(&d_axis);
        let ddh = dd_arm.dot(&axis) + 2.0 * d_arm.dot(&d_axis) - swivel * swivel * h
            + speeding.swivel * arm.dot(&swung);

        // Differentiate r² = arm² − h² twice.
        let radial = arm - h * axis;
        let r = radial.norm();
        let per_r = 1.0 / r.max(ON_AXIS);
        let dr = (arm.dot(&d_arm) - h * dh) * per_r;
        let ddr = (d_arm.norm_squared() + arm.dot(&dd_arm) - dh * dh - h * ddh - dr * dr) * per_r;

        Self {
            at: V2::new(h, r),
            velocity: V2::new(dh, dr),
            acceleration: V2::new(ddh, ddr),
            axis,
            radial: radial * per_r,
            turn,
        }
    }

    /// A direction of the meridian plane, in the tool frame.
    pub fn lift(&self, direction: V2) -> V3 {
        let before_turn = direction.x * self.axis + direction.y * self.radial;
        self.turn.turn(before_turn)
    }
}
