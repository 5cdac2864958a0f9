//! How a wheel moves between two stations.
//!
//! Time, t, runs from 0 to 1 over a stroke. So the whole change in a coordinate is also its rate,
//! and velocities are in mm for each unit of t.

use super::moment::Rates;
use super::station::Station;
use crate::numeric::{V3, turned};

/// A stroke that moves less than this along the wheel's axis, in mm, stays in the wheel's plane.
/// It allows for rounding only, since with any real motion that way a flat face cuts.
const IN_PLANE: f64 = 1e-9;

/// A motion in which every coordinate of the station changes evenly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub from: Station,
    pub to: Station,
}

impl Stroke {
    /// The stroke of a wheel that stands still.
    pub fn standing(station: Station) -> Self {
        Self {
            from: station,
            to: station,
        }
    }

    /// The station at time `t`. Outside 0 to 1, the motion runs on.
    #[inline]
    pub fn at(&self, t: f64) -> Station {
        Station {
            at: self.from.at.lerp(&self.to.at, t),
            beta: self.from.beta + t * self.swivel(),
            turn: self.from.turn + t * self.spin(),
        }
    }

    /// The stroke with the same change made to both of its ends.
    pub fn map(self, change: impl Fn(Station) -> Station) -> Self {
        Self {
            from: change(self.from),
            to: change(self.to),
        }
    }

    /// How far the reference point moves, before the turn.
    #[inline]
    pub fn travel(&self) -> V3 {
        self.to.at - self.from.at
    }

    /// How far the wheel is carried round the tool's axis.
    #[inline]
    pub fn spin(&self) -> f64 {
        self.to.turn - self.from.turn
    }

    /// How far β changes.
    #[inline]
    pub fn swivel(&self) -> f64 {
        self.to.beta - self.from.beta
    }

    #[inline]
    pub fn rates(&self) -> Rates {
        Rates {
            travel: self.travel(),
            swivel: self.swivel(),
            spin: self.spin(),
        }
    }

    /// The length of the path over the bar, at a radius.
    pub fn length_at(&self, radius: f64) -> f64 {
        self.travel().norm().hypot(self.spin() * radius)
    }

    /// The same for the part of the bar round one height, which a swivel may pass far more slowly
    /// than it moves the wheel's reference point.
    pub fn length_near(&self, z: f64, radius: f64) -> f64 {
        let arm = V3::z() * z - self.at(0.5).at;
        let at_axis = self.travel() + self.swivel() * V3::y().cross(&arm);
        at_axis
            .norm()
            .hypot(self.spin().hypot(self.swivel()) * radius)
    }

    /// The part of the stroke between two times.
    pub fn part(&self, from: f64, to: f64) -> Self {
        Self {
            from: self.at(from),
            to: self.at(to),
        }
    }

    pub fn is_straight(&self) -> bool {
        self.spin() == 0.0 && self.swivel() == 0.0
    }

    /// Whether this is a straight move in the wheel's own plane, so that its flat faces only slide.
    pub fn slides(&self) -> bool {
        self.is_straight() && self.travel().dot(&self.from.axis()).abs() < IN_PLANE
    }

    /// The velocity of the wheel's point that is at `p` at time `t`. Both are in the tool frame.
    pub fn velocity(&self, p: V3, t: f64) -> V3 {
        let station = self.at(t);
        let arm = turned(p, -station.turn) - station.at;
        let before_turn = self.travel() + self.swivel() * V3::y().cross(&arm);

        turned(before_turn, station.turn) + self.spin() * V3::z().cross(&p)
    }
}
