//! The bar before grinding, and where a wheel's motion meets it.
//!
//! The bar comes pre-formed: it has the cutting diameter, or the taper's cone, from its tip to past
//! the flutes. [`super::preform`] lays out the rest of it.

use super::clearance::{Frustum, gap, hub_gap, misses};
use super::operation::Operation;
use super::preform;
use crate::design::Cutter;
use crate::envelope::{Motion, Stroke};
use crate::error::Result;
use crate::numeric::{V2, border, greatest, least};
use crate::wheel::{Outline, Part};

/// How closely a stroke's start is found. It errs toward the clear side, so a finer search would only cost time.
const CLEAR_TOLERANCE_MM: f64 = 0.01;

/// How closely the heights that a stroke reaches are found, as a share of the radius. They err
/// toward the wide side, which only makes their users look at a little more of the bar.
const REACH_TOLERANCE: f64 = 0.01;

/// A stroke is traced back by this many radii of the wheel and of the bar, to where it is surely
/// in the air.
const FAR_BACK_RADII: f64 = 4.0;

/// A stroke starts this many times its margin from the bar, so that it still has the whole margin
/// once the program has rounded its numbers.
const MARGIN_FACTOR: f64 = 1.05;

/// A side's radius grows by less than this in a millimetre, and a rough nose's by more. It lies
/// between the tangents of 15° and 22.5°.
const STEEPEST_SIDE: f64 = 0.33;

/// The round bar that the tool is ground from.
#[derive(Clone, Debug)]
pub struct Blank {
    /// Two or more points `(z, radius)`, in rising z.
    pub outline: Vec<V2>,
}

impl Blank {
    /// The bar for a cutter whose flutes and lands are ground by `sides`.
    pub fn new(cutter: &Cutter, sides: &[Operation]) -> Result<Self> {
        Ok(Self {
            outline: preform::outline(cutter, sides)?,
        })
    }

    /// The bar's cylinders and cones, from the tip.
    pub fn frusta(&self) -> impl Iterator<Item = Frustum> + '_ {
        self.outline.windows(2).map(|pair| [pair[0], pair[1]])
    }

    /// The heights of the bar's two ends.
    pub fn z_range(&self) -> [f64; 2] {
        self.ends().map(|end| end.x)
    }

    fn ends(&self) -> [V2; 2] {
        [self.outline[0], self.outline[self.outline.len() - 1]]
    }

    /// The point `(z, radius)` at which the side begins, after any rough nose.
    pub fn side_start(&self) -> V2 {
        let is_side = |[low, high]: &Frustum| high.y - low.y <= STEEPEST_SIDE * (high.x - low.x);
        self.frusta()
            .find(is_side)
            .map_or(self.outline[0], |[low, _]| low)
    }

    pub fn greatest_radius(&self) -> f64 {
        greatest(self.outline.iter().map(|point| point.y))
    }

    /// The height from which the bar has the shank's diameter.
    pub fn shank_start(&self) -> f64 {
        self.outline[self.outline.len() - 2].x
    }

    /// The radius at a height. Beyond either end of the bar, it is that end's radius.
    pub fn radius_at(&self, z: f64) -> f64 {
        let [low, high] = self
            .frusta()
            .find(|[_, high]| z <= high.x)
            .unwrap_or(self.ends());
        let share = ((z - low.x) / (high.x - low.x)).clamp(0.0, 1.0);
        low.y + (high.y - low.y) * share
    }

    /// The radii at two heights and at each joint between them, which include the least and the greatest.
    pub fn radii_between(&self, low: f64, high: f64) -> impl Iterator<Item = f64> + '_ {
        let joints = self
            .outline
            .iter()
            .filter(move |joint| (low..high).contains(&joint.x));
        [low, high]
            .map(|z| self.radius_at(z))
            .into_iter()
            .chain(joints.map(|joint| joint.y))
    }

    /// A lower bound on the gap between the bar and a wheel over a whole stroke, in mm. It is 0 if
    /// they may touch.
    pub fn gap(&self, wheel: &Outline, stroke: Stroke) -> f64 {
        least(self.frusta().map(|frustum| gap(wheel, stroke, frustum)))
    }

    /// Whether the wheel's hub may touch the bar.
    pub fn meets_hub(&self, wheel: &Outline, stroke: Stroke) -> bool {
        let mut parts = wheel.elements.iter().map(|element| element.part);
        if !parts.any(|part| part == Part::Hub) {
            return false;
        }
        self.frusta()
            .any(|frustum| hub_gap(wheel, stroke, frustum) == 0.0)
    }

    /// The heights outside which a stroke is proven to miss the bar. `None` if it misses it all.
    pub fn heights_reached(&self, wheel: &Outline, motion: &Motion) -> Option<[f64; 2]> {
        let [tip, end] = self.z_range();
        let is_clear = |low, high| self.is_clear_between(wheel, motion, low, high);
        if is_clear(tip, end) {
            return None;
        }

        let tolerance = REACH_TOLERANCE * self.side_start().y;
        let lowest = border(tip, end, tolerance, |z| is_clear(tip, z));
        let highest = border(end, tip, tolerance, |z| is_clear(z, end));
        Some([lowest, highest])
    }

    /// Whether a stroke is proven to miss the part of the bar between two heights.
    fn is_clear_between(&self, wheel: &Outline, motion: &Motion, low: f64, high: f64) -> bool {
        let mut within = self.frusta().filter(|[a, b]| b.x >= low && a.x <= high);
        within.all(|[a, b]| {
            let heights = [a.x.max(low), b.x.min(high)];
            let part = heights.map(|z| V2::new(z, self.radius_at(z)));
            misses(wheel, motion, part)
        })
    }

    /// The operation with an even stroke [`Self::entered`]. A curved path keeps its start.
    pub fn started_in_air(&self, operation: Operation, margin: f64) -> Operation {
        match operation.motion.even() {
            Some(&stroke) => Operation {
                motion: self
                    .entered(&operation.wheel.outline, stroke, margin)
                    .into(),
                ..operation
            },
            None => operation,
        }
    }

    /// The same motion, started where the wheel is last clear of the bar by a little over `margin`.
    pub fn entered(&self, wheel: &Outline, stroke: Stroke, margin: f64) -> Stroke {
        let length = stroke.travel().norm();
        let far_back = FAR_BACK_RADII * wheel.radius
            + wheel.h_range[1].abs()
            + FAR_BACK_RADII * self.greatest_radius()
            + margin;
        let is_clear = |from: f64, to: f64| {
            let approach = Stroke {
                from: stroke.at(from),
                to: stroke.at(to),
            };
            self.gap(wheel, approach) > MARGIN_FACTOR * margin
        };

        // A stroke that starts far along the bar must first go back as far as the tip.
        let mut far_time = -far_back / length;
        if !is_clear(far_time, far_time) {
            far_time -= stroke.from.at.norm() / length;
        }

        let start_time = border(far_time, 1.0, CLEAR_TOLERANCE_MM / length, |time| {
            is_clear(far_time, time)
        });

        Stroke {
            from: stroke.at(start_time),
            ..stroke
        }
    }

    /// The same motion, ended where the wheel is clear of the bar again by a little over `margin`.
    pub fn right_through(&self, wheel: &Outline, stroke: Stroke, margin: f64) -> Stroke {
        let backward = Stroke {
            from: stroke.to,
            to: stroke.from,
        };
        Stroke {
            to: self.entered(wheel, backward, margin).from,
            ..stroke
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::numeric::spaced;
    use crate::plan::tests::{WHEEL_RADIUS, assert_near, cutter, flat_across, plain_wheel, rod};

    /// The sample, on a shank of 12 mm.
    fn necked(neck_length: Option<f64>) -> Cutter {
        Cutter {
            shank_radius: 6.0,
            neck_length,
            ..cutter().clone()
        }
    }

    #[test]
    fn a_necked_bar_is_two_cylinders_and_a_cone() {
        let blank = Blank::new(&necked(Some(30.0)), &[]).unwrap();

        // The cotangent of 15° is 2 + √3, and the tip stock is 0.05 mm and 4% of the radius.
        let cone = 2.0 + 3_f64.sqrt();
        assert_near(blank.shank_start(), 30.0 + cone, 1e-12);
        assert_near(blank.radius_at(30.0 + cone / 4.0), 5.25, 1e-12);
        assert_eq!([blank.radius_at(-9.0), blank.radius_at(99.0)], [5.0, 6.0]);

        let [tip, end] = blank.z_range();
        let slice = (end - tip) / 20_000.0;
        let volume: f64 = spaced(tip + slice / 2.0, end - slice / 2.0, 19_999)
            .map(|z| PI * blank.radius_at(z).powi(2) * slice)
            .sum();
        let cylinders = PI * (25.0 * 30.25 + 36.0 * (42.0 - cone));
        let frustum = PI / 3.0 * cone * (25.0 + 30.0 + 36.0);
        assert_near(volume, cylinders + frustum, 1e-3);
    }

    #[test]
    fn the_neck_starts_after_the_run_out() {
        // The wheel's far side is at z = 24.03, and a tenth of the radius follows it.
        let side = flat_across(&plain_wheel(4.0), 20.03, 4.0);
        let blank = Blank::new(&necked(None), &[side]).unwrap();
        assert_near(blank.outline[1].x, 24.6, 1e-12);
    }

    #[test]
    fn a_cone_that_leaves_no_shank_is_refused() {
        let error = Blank::new(&necked(Some(63.0)), &[]).unwrap_err();
        assert!(error.to_string().contains("ends at z = 66.7 mm"), "{error}");
    }

    #[test]
    fn a_wheel_that_passes_over_the_bar_misses_it_by_its_height() {
        let pass = flat_across(&plain_wheel(4.0), 10.0, 7.0);
        let gap = rod().gap(&pass.wheel.outline, pass.motion.ends());

        assert!((1.999..=2.0 + 1e-12).contains(&gap), "{gap}");
        assert_eq!(
            rod().heights_reached(&pass.wheel.outline, &pass.motion),
            None
        );
    }

    #[test]
    fn a_cut_reaches_the_wheels_width_and_starts_and_ends_in_the_air() {
        let cut = flat_across(&plain_wheel(4.0), 10.0, 4.0);
        let wheel = &cut.wheel.outline;

        let [low, high] = rod().heights_reached(wheel, &cut.motion).unwrap();
        assert!((9.95..=10.0).contains(&low), "{low}");
        assert!((14.0..=14.05).contains(&high), "{high}");

        // Seen along the bar, the wheel and the bar are two circles with 1.05 mm between them.
        let centres = WHEEL_RADIUS + 5.0 + 1.05;
        let across = (centres.powi(2) - (WHEEL_RADIUS + 4.0).powi(2)).sqrt();
        let entered = rod().entered(wheel, cut.motion.ends(), 1.0);
        let through = rod().right_through(wheel, entered, 1.0);
        assert_near(through.from.at.x, across + 0.005, 0.006);
        assert_near(through.to.at.x, -across - 0.005, 0.006);
    }
}
