//! The space that a wheel passes through in one motion, as a distance field.
//!
//! Seen from the wheel, a point of the tool draws a [`Track`] in the meridian plane. The point is
//! ground away if that track enters the outline. Its distance from the swept space is the least
//! distance from the track to the outline.

use std::sync::Arc;

use super::approach::Search;
use super::moment::Rates;
use super::motion::Motion;
use super::station::{Placement, Station};
use super::stroke::Stroke;
use super::track::Track;
use crate::numeric::{Angle, Sample, V2, V3};
use crate::wheel::Outline;

/// The most that the wheel spins and swivels in one stride of a search, in radians. Within this
/// and [`STRIDES_PER_RADIUS`] a track bends little. Longer strides miss the second valley of a
/// gouging wheel; shorter ones only cost time.
const STRIDE_ANGLE: f64 = 0.25;

/// The fewest strides in which the wheel travels its own radius.
const STRIDES_PER_RADIUS: f64 = 12.0;

/// A unit normal that points toward the wheel's axis by more than this marks a recess. It allows
/// for the rounding in the normal of a flat face.
const FACES_AXIS: f64 = 1e-12;

/// A wheel and one motion of it.
#[derive(Clone, Debug)]
pub struct Sweep {
    pub outline: Arc<Outline>,
    pub motion: Motion,
    /// The step in t within which a track is taken to hide at most one valley.
    stride: f64,
    /// Bounds on the motion's rates, and on its reference point's distance from the origin.
    fastest: Rates,
    farthest: f64,
    /// The wheel's axis before the turn, if it does not swivel. It saves a sine and a cosine.
    steady_axis: Option<V3>,
    /// The turn, if the wheel does not spin. That saves two more.
    steady_turn: Option<Angle>,
    slide: Option<Slide>,
}

impl Sweep {
    pub fn new(outline: Arc<Outline>, motion: impl Into<Motion>) -> Self {
        let motion: Motion = motion.into();
        let fastest = motion.fastest();
        let for_turning = (fastest.spin.abs() + fastest.swivel.abs()) / STRIDE_ANGLE;
        let for_travel = STRIDES_PER_RADIUS * fastest.travel.norm() / outline.radius;
        let strides = for_turning.max(for_travel).ceil().max(1.0);

        Self {
            stride: 1.0 / strides,
            fastest,
            farthest: motion.farthest(),
            steady_axis: (fastest.swivel == 0.0).then(|| motion.ends().from.axis()),
            steady_turn: (fastest.spin == 0.0).then(|| Angle::new(motion.ends().from.turn)),
            slide: motion.even().and_then(|stroke| Slide::of(&outline, stroke)),
            outline,
            motion,
        }
    }

    /// A body that does not move.
    pub fn standing(outline: Outline, station: Station) -> Self {
        let stroke = Stroke {
            from: station,
            to: station,
        };
        Self::new(Arc::new(outline), stroke)
    }

    /// The tool point `p` as the wheel sees it at time `t`.
    #[inline(always)]
    pub fn track(&self, p: V3, t: f64) -> Track {
        let moment = self.motion.moment(t);
        let axis = self.steady_axis.unwrap_or_else(|| moment.station.axis());
        let turn = self
            .steady_turn
            .unwrap_or_else(|| Angle::new(moment.station.turn));
        Track::new(&moment, axis, turn, p)
    }

    /// The time at which a sliding wheel's axis is nearest to `p`.
    pub(super) fn time_abreast(&self, p: V3) -> f64 {
        let slide = self
            .slide
            .unwrap_or_else(|| Slide::along(&self.motion.ends()));
        (p - slide.start.origin).dot(&slide.travel) / slide.travel.norm_squared()
    }

    /// A bound on how fast the wheel spins and swivels, in radians for each unit of t.
    pub fn turning(&self) -> f64 {
        self.fastest.spin.abs() + self.fastest.swivel.abs()
    }

    /// A bound on how fast the wheel approaches `p`, in mm for each unit of t.
    pub fn speed(&self, p: V3) -> f64 {
        let Rates {
            travel,
            swivel,
            spin,
        } = self.fastest;
        travel.norm() + spin.abs() * p.xy().norm() + swivel.abs() * (p.norm() + self.farthest)
    }

    /// The distance from `p` to the wheel at time `t`, with its rate of change.
    fn distance_at(&self, p: V3, t: f64) -> Sample {
        let track = self.track(p, t);
        let nearest = self.outline.nearest(track.at);
        Sample {
            x: t,
            value: nearest.distance,
            slope: nearest.normal.dot(&track.velocity),
        }
    }

    /// Calls `visit(t, distance)` at each closest approach of the wheel to `p` that is below
    /// `ceiling`. It returns a lower bound for the others, which is at least `ceiling`.
    ///
    /// Where the search for an approach does not converge, its distance is a true lower bound.
    pub fn approaches(&self, p: V3, ceiling: f64, visit: impl FnMut(f64, f64)) -> f64 {
        if let Some(slide) = &self.slide {
            return slide.approach(&self.outline, p, ceiling, visit);
        }

        let mut search = Search {
            distance: |t| self.distance_at(p, t),
            speed: self.speed(p),
            ceiling,
            visit,
        };
        search.walk(self.stride)
    }

    /// The distance from `p` to the swept space, which is negative inside it.
    ///
    /// Above `ceiling` it is only a lower bound, which is far cheaper. It is a lower bound too
    /// where a search does not converge, so such a search can never make a point seem clear.
    pub fn distance(&self, p: V3, ceiling: f64) -> f64 {
        let mut nearest = f64::INFINITY;
        let others = self.approaches(p, ceiling, |_, distance| nearest = nearest.min(distance));
        nearest.min(others)
    }

    /// Whether the wheel grinds `p` away.
    pub fn removes(&self, p: V3) -> bool {
        self.distance(p, 0.0) < 0.0
    }
}

/// A wheel with no recess that moves straight, in its own plane. It is in the tool frame.
///
/// This needs no search. A point keeps its h, so the wheel is nearest when its axis is.
#[derive(Clone, Copy, Debug)]
struct Slide {
    start: Placement,
    travel: V3,
}

impl Slide {
    fn of(outline: &Outline, stroke: &Stroke) -> Option<Self> {
        let has_no_recess = outline
            .elements
            .iter()
            .flat_map(|element| element.normals)
            .all(|normal| normal.y > -FACES_AXIS);
        let moves = stroke.travel() != V3::zeros();

        (has_no_recess && stroke.slides() && moves).then(|| Self::along(stroke))
    }

    fn along(stroke: &Stroke) -> Self {
        Self {
            start: stroke.from.in_tool_frame(),
            travel: stroke.velocity(V3::zeros(), 0.0),
        }
    }

    /// As [`Sweep::approaches`]. A slide has only one.
    fn approach(
        &self,
        outline: &Outline,
        p: V3,
        ceiling: f64,
        mut visit: impl FnMut(f64, f64),
    ) -> f64 {
        let Placement { origin, axis } = self.start;
        let arm = p - origin;
        let h = arm.dot(&axis);

        let [front, back] = outline.h_range;
        let beside_wheel = (front - h).max(h - back);
        if beside_wheel > ceiling.max(0.0) {
            return beside_wheel;
        }

        let t = (arm.dot(&self.travel) / self.travel.norm_squared()).clamp(0.0, 1.0);
        let r = (arm - self.travel * t - axis * h).norm();
        let distance = outline.nearest(V2::new(h, r)).distance;
        if distance >= ceiling {
            return distance;
        }

        visit(t, distance);
        f64::INFINITY
    }
}
