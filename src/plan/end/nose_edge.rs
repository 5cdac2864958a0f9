//! One tooth's edge round the nose, where its rake face meets the outline.
//!
//! The gash forms the lower part of that face, and the flute the upper. The edge is sampled at even
//! steps, and a little beyond the nose at both ends, where the lands that follow it leave the tool.

use super::flute_face::FluteFace;
use crate::design::{Silhouette, Spot};
use crate::numeric::{V3, spaced, turned};

/// The lands run on past an arc by this share of its radius, and past a chamfer by this share of
/// its length. On a small nose that grows toward [`LEAST_RUN_ON`] of the tool's radius.
const RUN_ON: f64 = 0.25;
const MOST_RUN_ON: f64 = 0.6;
const LEAST_RUN_ON: f64 = 0.04;

/// A step is at most this share of the nose's length. On a large arc it is shorter, so that a
/// spline strays by no more than [`SPLINE_MISS_MM`] where the arc's curvature ends.
const LONGEST_STEP: f64 = 0.03;
const SPLINE_MISS_MM: f64 = 1.5e-4;
/// That miss is the step squared, over the arc's radius times this.
const SPLINE_MISS_DIVISOR: f64 = 30.0;

/// On a small arc a step turns the wheel by no more than the root of the arc's radius over this, in
/// mm. The spline's error is magnified by the wheel's radius, and would otherwise ripple the land.
const RIPPLE_FREE_MM: f64 = 100.0;

/// The most steps, which bounds the work on the tiniest corners.
const MOST_STEPS: f64 = 400.0;

/// Where the gash hands over to the flute, the edge has a corner. The lands round it off by this
/// much along the cut, in mm or as a share of the radius if that is less. The edge is then half a
/// micrometre proud there. A sharper corner would leave a valley too tight for the wheel.
const HANDOVER_ROUNDING_MM: f64 = 0.003;
const HANDOVER_ROUNDING: f64 = 0.005;

/// The step over which the edge's slope at each end is found, as a share of the nose.
const SLOPE_STEP: f64 = 0.01;

/// A point of the edge, in the right-cut frame.
#[derive(Clone, Copy, Debug)]
pub struct EdgePoint {
    /// Its place along the outline, in mm.
    pub distance: f64,
    pub spot: Spot,
    /// The polar angle of its own frame, whose y axis runs back into the tooth.
    pub bearing: f64,
    pub at: V3,
}

impl EdgePoint {
    /// The unit vector against the cutting direction.
    pub fn behind(&self) -> V3 {
        turned(V3::y(), self.bearing)
    }

    /// The outline's outward unit normal.
    pub fn normal(&self) -> V3 {
        self.spot.normal(self.bearing)
    }
}

/// What forms one tooth's edge.
pub struct Faces<'a, G> {
    pub outline: &'a Silhouette,
    pub flute: FluteFace<'a>,
    /// The bearing of the gash's face at a spot.
    pub gash: G,
    /// How far ahead of its frame's axis the edge lies at the tip, in mm. An edge that passes the
    /// centre has no polar angle of its own there.
    pub ahead: f64,
}

impl<G: Fn(Spot) -> f64> Faces<'_, G> {
    /// The edge, from the end to the side.
    pub fn edge(&self) -> Vec<EdgePoint> {
        let outline = self.outline;
        let [first, last] = outline.span();
        let size = if outline.arc > 0.0 {
            outline.arc
        } else {
            last - first
        };
        let run_on =
            (LEAST_RUN_ON * self.flute.teeth.radius).clamp(RUN_ON * size, MOST_RUN_ON * size);
        let step = (LONGEST_STEP * (last - first))
            .min((SPLINE_MISS_DIVISOR * SPLINE_MISS_MM * size).sqrt());
        let step = if outline.arc > 0.0 {
            step.min(outline.arc * (outline.arc / RIPPLE_FREE_MM).sqrt())
        } else {
            step
        };
        let step = step.max((last - first + 2.0 * run_on) / MOST_STEPS);

        let steps = ((last - first + 2.0 * run_on) / step).ceil() as usize;
        spaced(first - run_on, last + run_on, steps)
            .map(|distance| {
                let spot = outline.on_nose(distance);
                let bearing = self.bearing_or_beyond(distance);
                EdgePoint {
                    distance,
                    spot,
                    bearing,
                    at: turned(self.unturned(spot), bearing),
                }
            })
            .collect()
    }

    fn unturned(&self, spot: Spot) -> V3 {
        V3::new(spot.radius, -self.ahead * spot.tilt.cos(), spot.z)
    }

    /// Beyond the nose, the edge goes on as it ends.
    fn bearing_or_beyond(&self, distance: f64) -> f64 {
        let [first, last] = self.outline.span();
        let within = distance.clamp(first, last);
        let bearing = self.bearing(within);
        if within == distance {
            return bearing;
        }

        let step = (SLOPE_STEP * (last - first)).copysign(within - distance);
        bearing + (self.bearing(within + step) - bearing) / step * (distance - within)
    }

    /// The bearing of whichever face lies farther back.
    pub fn bearing(&self, distance: f64) -> f64 {
        let spot = self.outline.on_nose(distance);
        let gash = (self.gash)(spot);
        let Some(flute) = self.flute.bearing_of(self.unturned(spot)) else {
            return gash;
        };

        let rounding = HANDOVER_ROUNDING.min(HANDOVER_ROUNDING_MM / spot.radius);
        (gash + flute) / 2.0 + ((gash - flute) / 2.0).hypot(rounding)
    }
}
