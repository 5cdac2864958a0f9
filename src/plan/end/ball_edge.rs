//! The S-shaped edge of a ball, from the centre to where the flute's own face takes it over.
//!
//! The gash wheel's flat face can grind only an edge that is convex toward the cut. The path that
//! is most evenly convex is a circle on the ball. It leaves the centre along the tooth's x axis,
//! and meets the flute's edge just under the side. Two of them, back to back, make the S.
//!
//! On such a circle, the angle between the edge and the meridian is also the angle by which the
//! edge has turned about the axis. Its sine is `bend` times the tangent of half the tilt.

use super::flute_face::FluteFace;
use crate::design::Silhouette;
use crate::error::{Error, Result};
use crate::numeric::{V3, spaced, turned};

/// The flute takes over this many radians of tilt under the side. Nearer to the side, the gash
/// would nick the side edge. Farther down, the flute's edge is no longer convex.
const HANDOVER_UNDER_SIDE: f64 = 0.2;

/// The two edges cross at the least of these angles, in degrees, that keeps the circle behind the
/// flute's face below the handover. If they only touched, the gash would end in a sliver.
const CROSSINGS_DEG: [f64; 3] = [1.5, 2.4, 3.4];

/// That is tested in this many steps, over this many radians of tilt.
const TEST_STEPS: usize = 12;
const TESTED_TILT: f64 = 0.9;

/// The step of tilt over which the flute's slope is measured, in radians.
const SLOPE_STEP: f64 = 1e-3;

/// The circle must bend this much more than the tangent of the gash's rake. With less, the wheel's
/// face would lie against a long stretch of the edge at once.
const LEAST_SPARE_BEND: f64 = 0.04;

/// One tooth's edge on a ball, in the right-cut frame.
#[derive(Clone, Copy, Debug)]
pub struct BallEdge {
    pub radius: f64,
    /// The polar angle at which it leaves the centre, in radians.
    pub angle: f64,
    /// How far ahead of the axis it passes, in mm.
    pub ahead: f64,
    /// Its curvature within the ball's surface, times the ball's radius.
    bend: f64,
    /// The tilt at which the flute takes over, in radians.
    pub handover: f64,
}

impl BallEdge {
    /// The circle that runs into a flute's edge. `rake` is the gash's greatest, in radians.
    pub fn meeting(face: FluteFace, outline: &Silhouette, ahead: f64, rake: f64) -> Result<Self> {
        let radius = outline.arc;
        let on_flute = |tilt: f64| face.bearing_of(unturned(radius, ahead, tilt));
        let handover = outline.side_tilt - HANDOVER_UNDER_SIDE;
        let [Some(below), Some(bearing), Some(above)] =
            [-SLOPE_STEP, 0.0, SLOPE_STEP].map(|step| on_flute(handover + step))
        else {
            return Err(Error::refused(
                "the flute is too shallow to form the top of the ball's edge",
                "lessen `core_radius`",
            ));
        };
        let flute_slope = ((above - below) / (2.0 * SLOPE_STEP) * handover.sin()).atan();

        let circles = CROSSINGS_DEG.map(|crossing| {
            let slope = flute_slope - crossing.to_radians();
            Self {
                radius,
                angle: bearing - slope,
                ahead,
                bend: slope.sin() / (handover / 2.0).tan(),
                handover,
            }
        });
        let is_behind_flute = |circle: &Self| {
            let mut tilts = spaced(handover, handover - TESTED_TILT, TEST_STEPS).skip(1);
            tilts.all(|tilt| on_flute(tilt).is_none_or(|flute| flute < circle.bearing(tilt)))
        };

        circles
            .into_iter()
            .find(is_behind_flute)
            .filter(|circle| circle.bend > rake.tan().max(0.0) + LEAST_SPARE_BEND)
            .ok_or_else(too_straight)
    }

    /// The turn of the circle's own frame at a tilt.
    pub fn bearing_on_circle(&self, tilt: f64) -> f64 {
        self.angle + (self.bend * (tilt / 2.0).tan()).asin()
    }

    /// The same for the gash's face. Above the handover that falls away ahead of the flute, and is
    /// taken to go on evenly.
    pub fn bearing(&self, tilt: f64) -> f64 {
        let beyond = (tilt - self.handover).max(0.0);
        let [below, at] =
            [self.handover - SLOPE_STEP, self.handover].map(|tilt| self.bearing_on_circle(tilt));
        self.bearing_on_circle(tilt - beyond) + (at - below) / SLOPE_STEP * beyond
    }

    /// The circle's length from the centre to a tilt, in radii of the ball.
    pub fn length_to(&self, tilt: f64) -> f64 {
        let curvature = self.bend.hypot(1.0);
        2.0 * (curvature * (tilt / 2.0).sin()).min(1.0).asin() / curvature
    }

    /// The point of the circle at a tilt.
    pub fn point(&self, tilt: f64) -> V3 {
        turned(
            unturned(self.radius, self.ahead, tilt),
            self.bearing_on_circle(tilt),
        )
    }
}

/// The edge's point in its own frame. It is ahead of the axis only near the centre.
fn unturned(radius: f64, ahead: f64, tilt: f64) -> V3 {
    let (sin, cos) = tilt.sin_cos();
    V3::new(radius * sin, -ahead * cos, radius * (1.0 - cos))
}

fn too_straight() -> Error {
    Error::refused(
        "the helix is too slow for this rake to run into an S-shaped edge on the ball",
        "give a `helix` of the cut's own hand, above 15° and well above `rake`, \
         or lessen `axial_rake`",
    )
}
