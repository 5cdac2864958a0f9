//! The smooth pieces of a sweep's boundary, each as a signed distance that continues past its rim.
//!
//! Each line or arc of a wheel's outline can leave three surfaces: its imprint where the stroke
//! starts, its envelope while it moves, and its imprint where the stroke ends. Each is a *patch*.
//!
//! Seen from the wheel, a point of the tool draws a track in the meridian plane. The point's height
//! over an imprint is the distance from that end of its track to the element. Its height over the
//! envelope is the distance at the track's closest approach. The element is taken as its whole line
//! or circle, and the stroke as running on for ever, so the height stays smooth beyond the patch's
//! rim. Four further numbers, the *insets*, say whether the point is within that rim.

use super::sweep::Sweep;
use super::track::Track;
use crate::numeric::{V2, V3};
use crate::wheel::{Curve, Element, Insets, left_of};

/// Within this share of an arc's radius from its centre, the direction from the centre is too
/// ill-conditioned to serve as the normal.
const NEAR_ARC_CENTRE: f64 = 0.3;

/// The most that the wheel turns, in radians, or moves, in its own radii, in one Newton step
/// toward a closest approach. A longer step could land on another approach.
const LONGEST_NEWTON_STEP: f64 = 0.3;

/// The search for a closest approach ends with a step that moves the wheel less than this, in mm.
/// The distance is stationary there, so its own error is of the second order in this.
const SETTLED: f64 = 1e-7;

/// A search that has not settled in this many steps has no closest approach near its start.
const MOST_NEWTON_STEPS: usize = 40;

/// When in the stroke an element of the wheel leaves a surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Phase {
    /// Its envelope in motion.
    Moving,
    /// Its imprint where the stroke starts.
    Start,
    /// Its imprint where the stroke ends.
    End,
    /// A flat face that moves in its own plane, whose envelope and imprints are one surface.
    Sliding,
}

/// The foot of the perpendicular from a point to a patch.
#[derive(Clone, Copy, Debug)]
pub struct Foot {
    /// The point's distance from the patch in mm, positive outside the wheel.
    pub height: f64,
    /// The wheel's outward normal, in the tool frame.
    pub normal: V3,
    /// When the foot is ground: 0 at the start of the stroke, and 1 at its end.
    pub t: f64,
    /// How far the foot is inside each rim of the patch. An inset is smooth, zero on its rim and
    /// negative beyond it. It has no fixed unit: divide it by its gradient to get millimetres.
    pub insets: [f64; Foot::RIMS],
}

impl Foot {
    /// A patch has at most four rims: two from its element's ends, and two from the stroke's.
    pub const RIMS: usize = 4;

    /// The inset from a rim that the patch does not have. Any positive constant would do.
    pub const NO_RIM: f64 = 1.0;
}

impl Sweep {
    /// The phases in which an element can bound the sweep with a surface of some area.
    pub fn phases(&self, element: usize) -> &'static [Phase] {
        let element = &self.outline.elements[element];
        let slides = self.motion.slides();
        let is_sharp_corner = element.length() == 0.0;

        if slides && element.is_flat() {
            &[Phase::Sliding]
        } else if !is_sharp_corner {
            &[Phase::Moving, Phase::Start, Phase::End]
        } else if slides {
            &[]
        } else {
            &[Phase::Moving]
        }
    }

    /// The foot of `p` on the patch that an element leaves in one phase.
    ///
    /// An envelope may pass a point more than once, so this takes the sheet that is ground near
    /// time `near`. It gives `None` where that sheet has folded away.
    pub fn foot(&self, element: usize, phase: Phase, p: V3, near: f64) -> Option<Foot> {
        let element = &self.outline.elements[element];
        let on_general_envelope = phase == Phase::Moving && !self.motion.slides();

        let t = match phase {
            Phase::Moving if on_general_envelope => self.time_closest(element, p, near)?,
            Phase::Moving => self.time_abreast(p),
            Phase::Start => 0.0,
            Phase::End => 1.0,
            Phase::Sliding => self.time_abreast(p).clamp(0.0, 1.0),
        };
        let track = self.track(p, t);

        let (height, normal) = match element.curve {
            Curve::Arc { centre, radius, .. } if on_general_envelope => {
                let arm = track.at - centre;
                let normal = arc_envelope_normal(element, radius, arm, &track)?;
                (normal.dot(&arm) - radius, normal)
            }
            _ => {
                let offset = element.offset_of(track.at);
                (offset.distance, offset.normal)
            }
        };

        let mut insets = insets(element, phase, &track, normal, t);
        if matches!(phase, Phase::Start | Phase::End) && self.motion.slides() {
            insets[2] = self.inset_of_slid_imprint(element, phase, p);
        }
        Some(Foot {
            height,
            normal: track.lift(normal),
            t,
            insets,
        })
    }

    /// A sliding wheel's imprint is the half that faces away from the stroke. The rate at which it
    /// recedes would not do as the inset, since that is zero all round the rim of a flat face.
    fn inset_of_slid_imprint(&self, element: &Element, phase: Phase, p: V3) -> f64 {
        let abreast = self.time_abreast(p);
        let beyond = if phase == Phase::Start {
            -abreast
        } else {
            abreast - 1.0
        };
        beyond * element.mid_normal.y.signum()
    }

    /// The time near `t` at which the track of `p` comes closest to an element's whole line or
    /// circle, by Newton's method. `None` if there is no closest approach near `t`.
    fn time_closest(&self, element: &Element, p: V3, mut t: f64) -> Option<f64> {
        let speed = self.speed(p);
        let turning = self.turning();
        let longest =
            (LONGEST_NEWTON_STEP / turning).min(LONGEST_NEWTON_STEP * self.outline.radius / speed);

        for _ in 1..MOST_NEWTON_STEPS {
            let step = newton_step(element, &self.track(p, t))?;
            t -= step.clamp(-longest, longest);
            if step.abs() * speed < SETTLED {
                return Some(t);
            }
        }
        None
    }
}

/// How far in time a track is past its closest approach to an element, by one step of Newton's
/// method. `None` if the track curves toward the element, so that the distance has no minimum.
#[inline]
fn newton_step(element: &Element, track: &Track) -> Option<f64> {
    // What is minimised is the distance from a line, or half the squared distance from a centre.
    let (gradient, convexity) = match element.curve {
        Curve::Line { .. } => (element.mid_normal, 0.0),
        Curve::Arc { centre, bulge, .. } => (
            bulge * (track.at - centre),
            bulge * track.velocity.norm_squared(),
        ),
    };
    let slope = gradient.dot(&track.velocity);
    let bend = convexity + gradient.dot(&track.acceleration);
    (bend > 0.0).then(|| slope / bend)
}

/// An arc's outward normal at a track's closest approach, which is `arm` from the arc's centre.
///
/// There the arm is square to the track, so either gives the direction. Near the centre, as at
/// every sharp corner, only the track does.
#[inline]
fn arc_envelope_normal(element: &Element, radius: f64, arm: V2, track: &Track) -> Option<V2> {
    let across = if radius != 0.0 && arm.norm() > NEAR_ARC_CENTRE * radius.abs() {
        arm
    } else {
        left_of(track.velocity)
    };
    Some(across.try_normalize(0.0)? * across.dot(&element.mid_normal).signum())
}

/// See [`Foot::insets`]. `normal` is in the meridian plane.
#[inline]
fn insets(element: &Element, phase: Phase, track: &Track, normal: V2, t: f64) -> [f64; Foot::RIMS] {
    let Insets {
        after_start,
        before_end,
    } = element.insets(track.at, normal);
    // An imprint survives where the wheel draws away after the start, or closes in before the end.
    let receding = normal.dot(&track.velocity);

    match phase {
        Phase::Moving => [after_start, before_end, t, 1.0 - t],
        Phase::Start => [after_start, before_end, receding, Foot::NO_RIM],
        Phase::End => [after_start, before_end, -receding, Foot::NO_RIM],
        Phase::Sliding => {
            // The face's inner rim follows its outer one over the same ground, and bounds nothing.
            let outer = if normal.x < 0.0 {
                before_end
            } else {
                after_start
            };
            [outer, Foot::NO_RIM, Foot::NO_RIM, Foot::NO_RIM]
        }
    }
}
