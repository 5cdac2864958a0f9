//! Piecewise cubic curves through points with known tangents.
//!
//! Each piece is the one cubic that has the points and the rates of the knots at its two ends
//! (Hermite's form), so the curve has no kinks. Its parameter, s, is close to its length in mm.

use super::V3;
use super::order::least_by;
use super::sampling::spaced;

/// The cosine of the most that one piece may turn, which is about 45°. A cubic that turns much
/// further is a poor arc, and may loop between the points that it is checked at.
const LEAST_TURN_COSINE: f64 = 0.7;

/// The most steps of a projection. From a point on the curve each step about doubles the digits,
/// so more would help only points that lie well off it.
const MOST_PROJECTION_STEPS: usize = 6;

/// A step of s below this, in mm, ends a projection. It is far below any tolerance of fit, and
/// well above the rounding of a tool's coordinates.
const PROJECTION_TOLERANCE: f64 = 1e-10;

/// The most that an end piece is run on, as a share of its own length. Beyond its knots a cubic
/// leaves the true curve quickly.
const MOST_EXTENSION: f64 = 0.3;

/// The intervals in each piece at which the curve's bend is read, to divide it into chords.
const BEND_SAMPLES: usize = 4;

/// The fewest chords for each radian that the curve turns. Without it, a bend that is smaller
/// than the tolerance would be cut across.
const CHORDS_PER_RADIAN: f64 = 2.0;

/// The most chords of one curve. It bounds the memory that a curve with a cusp can ask for.
const MOST_CHORDS: usize = 100_000;

/// A point that a curve is to pass through, and its unit tangent there.
#[derive(Clone, Copy, Debug)]
pub struct Waypoint {
    pub point: V3,
    pub tangent: V3,
}

/// A place where two pieces meet, or where the curve ends.
#[derive(Clone, Copy, Debug)]
pub struct Knot {
    pub s: f64,
    pub point: V3,
    /// The derivative of the point by s.
    pub rate: V3,
}

/// A point of a curve, with its first and second derivatives by s.
#[derive(Clone, Copy, Debug)]
pub struct CurvePoint {
    pub point: V3,
    pub rate: V3,
    pub bend: V3,
}

/// A place on a curve that was found for a point in space.
#[derive(Clone, Copy, Debug)]
pub struct Projection {
    pub s: f64,
    /// The measured distance from the point to the curve at `s`. It is never below the least one.
    pub distance: f64,
}

/// A cubic B-spline, in the form that CAD files hold.
#[derive(Clone, Debug)]
pub struct BSpline {
    pub knot_vector: Vec<f64>,
    pub control_points: Vec<V3>,
}

/// A C¹ cubic Hermite curve whose parameter is close to its length. It has at least two knots.
#[derive(Clone, Debug)]
pub struct Spline {
    pub knots: Vec<Knot>,
}

impl Spline {
    /// A curve through two or more waypoints. It keeps only as many of them, as knots, as hold
    /// the rest within `tolerance`.
    pub fn fit(waypoints: &[Waypoint], tolerance: f64) -> Self {
        let mut knots = vec![Knot {
            s: 0.0,
            point: waypoints[0].point,
            rate: waypoints[0].tangent,
        }];

        // The stretch on top of the stack always starts at the last knot.
        let mut pending = vec![waypoints];
        while let Some(stretch) = pending.pop() {
            let start = knots[knots.len() - 1];
            let end = start.followed_by(stretch[stretch.len() - 1]);

            match place_to_split(stretch, start, end, tolerance) {
                Some(middle) => pending.extend([&stretch[middle..], &stretch[..=middle]]),
                None => knots.push(end),
            }
        }
        Self { knots }
    }

    /// The line between two points.
    pub fn straight(from: V3, to: V3) -> Self {
        let rate = (to - from).normalize();
        let knot = |s: f64, point: V3| Knot { s, point, rate };
        Self {
            knots: vec![knot(0.0, from), knot((to - from).norm(), to)],
        }
    }

    /// The parameter at the start of the curve and at its end.
    pub fn range(&self) -> [f64; 2] {
        [self.first_knot().s, self.last_knot().s]
    }

    pub fn first_knot(&self) -> Knot {
        self.knots[0]
    }

    pub fn last_knot(&self) -> Knot {
        self.knots[self.knots.len() - 1]
    }

    /// The point and its derivatives. The end pieces run on past the range.
    pub fn evaluate(&self, s: f64) -> CurvePoint {
        let after = self
            .knots
            .partition_point(|knot| knot.s < s)
            .clamp(1, self.knots.len() - 1);
        cubic(&self.knots[after - 1], &self.knots[after], s)
    }

    pub fn point(&self, s: f64) -> V3 {
        self.evaluate(s).point
    }

    /// The nearest place on the curve to a point that is on it, or very near it.
    ///
    /// For a point that is well off the curve, the place may not be the nearest. The distance is
    /// measured to the place that was reached, so a small one is always proof of a good answer.
    pub fn project(&self, p: V3) -> Projection {
        let mut s = self.roughly_nearest(p);
        let mut here = self.evaluate(s);

        for _ in 0..MOST_PROJECTION_STEPS {
            let step = (p - here.point).dot(&here.rate) / here.rate.norm_squared();
            s += step;
            here = self.evaluate(s);
            if step.abs() < PROJECTION_TOLERANCE {
                break;
            }
        }

        let distance = (here.point - p).norm();
        Projection { s, distance }
    }

    /// The parameter of the nearest knot, or middle of a chord between knots.
    fn roughly_nearest(&self, p: V3) -> f64 {
        let knots = self.knots.iter().map(|knot| (knot.s, knot.point));
        let middles = self.knots.windows(2).map(|pair| {
            let s = (pair[0].s + pair[1].s) / 2.0;
            (s, (pair[0].point + pair[1].point) / 2.0)
        });

        least_by(knots.chain(middles), |(_, at)| (at - p).norm_squared()).map_or(0.0, |(s, _)| s)
    }

    /// Runs each end on by `length`, or by less where its piece is too short to be trusted so far.
    pub fn extend(&mut self, length: f64) {
        let last = self.knots.len() - 1;
        let new_first = self.knot_beyond(0, 1, length);
        let new_last = self.knot_beyond(last, last - 1, length);

        self.knots[0] = new_first;
        self.knots[last] = new_last;
    }

    /// A knot on the piece from knot `inner` to knot `end`, up to `length` past `end`.
    fn knot_beyond(&self, end: usize, inner: usize, length: f64) -> Knot {
        let piece = self.knots[end].s - self.knots[inner].s;
        let s = self.knots[end].s + length.min(MOST_EXTENSION * piece.abs()).copysign(piece);
        let CurvePoint { point, rate, .. } = self.evaluate(s);
        Knot { s, point, rate }
    }

    /// Parameters, with both ends, whose chords are within `tolerance` of the curve and no longer
    /// than `longest`.
    pub fn divide(&self, tolerance: f64, longest: f64) -> Vec<f64> {
        let tallies = self.tally_chords(tolerance, longest);
        let total = tallies[tallies.len() - 1].chords;
        let count = (total.ceil() as usize).clamp(2, MOST_CHORDS);

        spaced(0.0, total, count)
            .map(|chords| parameter_after(&tallies, chords))
            .collect()
    }

    /// How many chords the curve needs, counted from its start to each of many places along it.
    fn tally_chords(&self, tolerance: f64, longest: f64) -> Vec<Tally> {
        let mut last = Tally {
            s: self.first_knot().s,
            chords: 0.0,
        };
        let mut tallies = vec![last];

        for pair in self.knots.windows(2) {
            for s in spaced(pair[0].s, pair[1].s, BEND_SAMPLES).skip(1) {
                let bend_before = self.evaluate(last.s).bend.norm();
                let curvature = bend_before.max(self.evaluate(s).bend.norm());

                // A chord of length c lies curvature · c² / 8 from its arc.
                let chords_per_mm = (curvature / (8.0 * tolerance))
                    .sqrt()
                    .max(1.0 / longest)
                    .max(CHORDS_PER_RADIAN * curvature);
                let chords = last.chords + (s - last.s) * chords_per_mm;

                last = Tally { s, chords };
                tallies.push(last);
            }
        }
        tallies
    }

    /// The same curve as a B-spline. Its inner knots are double, and its end knots fourfold.
    pub fn to_b_spline(&self) -> BSpline {
        let first = self.first_knot();
        let last = self.last_knot();

        let mut knot_vector = vec![first.s; 2];
        knot_vector.extend(self.knots.iter().flat_map(|knot| [knot.s; 2]));
        knot_vector.extend([last.s; 2]);

        let mut control_points = vec![first.point];
        for pair in self.knots.windows(2) {
            let third = (pair[1].s - pair[0].s) / 3.0;
            control_points.push(pair[0].point + pair[0].rate * third);
            control_points.push(pair[1].point - pair[1].rate * third);
        }
        control_points.push(last.point);

        BSpline {
            knot_vector,
            control_points,
        }
    }
}

impl Knot {
    /// The next knot, at a waypoint. Its s makes the piece between them closest to a circular arc.
    fn followed_by(&self, next: Waypoint) -> Self {
        let half_turn_cosine = ((1.0 + self.rate.dot(&next.tangent)) / 2.0).max(0.0).sqrt();
        let span = (next.point - self.point).norm() * 2.0 / (1.0 + half_turn_cosine);
        Self {
            s: self.s + span,
            point: next.point,
            rate: next.tangent,
        }
    }
}

/// The piece between two knots, at `s`.
fn cubic(start: &Knot, end: &Knot, s: f64) -> CurvePoint {
    let width = end.s - start.s;
    let mean_rate = (end.point - start.point) / width;

    // These are the coefficients of x² and x³.
    let second = (3.0 * mean_rate - 2.0 * start.rate - end.rate) / width;
    let third = (start.rate + end.rate - 2.0 * mean_rate) / (width * width);

    let x = s - start.s;
    CurvePoint {
        point: start.point + x * (start.rate + x * (second + x * third)),
        rate: start.rate + x * (2.0 * second + 3.0 * x * third),
        bend: 2.0 * second + 6.0 * x * third,
    }
}

/// The waypoint at which to split a stretch, or `None` if one piece from `start` to `end` will do.
fn place_to_split(stretch: &[Waypoint], start: Knot, end: Knot, tolerance: f64) -> Option<usize> {
    let last = stretch.len() - 1;
    if last < 2 {
        return None;
    }

    let turns_gently = stretch
        .iter()
        .all(|waypoint| waypoint.tangent.dot(&start.rate) > LEAST_TURN_COSINE);
    if !turns_gently {
        return Some(last / 2);
    }

    let piece = Spline {
        knots: vec![start, end],
    };
    let holds = stretch[1..last]
        .iter()
        .all(|waypoint| piece.project(waypoint.point).distance <= tolerance);
    if holds {
        return None;
    }

    // The waypoints may be unevenly spaced, so the middle is found by distance.
    least_by(1..last, |&i| {
        let point = stretch[i].point;
        ((point - start.point).norm() - (point - end.point).norm()).abs()
    })
}

/// The number of chords, not yet rounded, that a curve needs from its start up to `s`.
#[derive(Clone, Copy)]
struct Tally {
    s: f64,
    chords: f64,
}

/// The parameter that is reached after this many chords.
fn parameter_after(tallies: &[Tally], chords: f64) -> f64 {
    let after = tallies
        .partition_point(|tally| tally.chords < chords)
        .clamp(1, tallies.len() - 1);
    let a = tallies[after - 1];
    let b = tallies[after];

    a.s + (b.s - a.s) * (chords - a.chords) / (b.chords - a.chords)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;
    use crate::numeric::polar;

    /// A helix of radius 5 that rises 4 a radian.
    fn helix(angle: f64) -> Waypoint {
        Waypoint {
            point: polar(5.0, angle, 4.0 * angle),
            tangent: polar(5.0, angle + FRAC_PI_2, 4.0).normalize(),
        }
    }

    fn fitted_helix(tolerance: f64) -> Spline {
        let waypoints: Vec<Waypoint> = spaced(0.0, 6.0, 400).map(helix).collect();
        Spline::fit(&waypoints, tolerance)
    }

    #[test]
    fn a_helix_is_held_to_the_tolerance_with_few_knots() {
        for tolerance in [1e-3, 1e-4, 1e-5] {
            let spline = fitted_helix(tolerance);
            assert!(spline.knots.len() < 70);

            for Waypoint { point, .. } in spaced(0.0, 6.0, 977).map(helix) {
                let nearest = spline.point(spline.project(point).s);
                assert!((nearest - point).norm() < 1.05 * tolerance);
            }
        }
    }

    #[test]
    fn a_projection_that_does_not_settle_never_understates_the_distance() {
        let spline = fitted_helix(1e-5);

        // This far outside the helix each step overshoots. The true distance is 15.
        for angle in spaced(2.0, 4.0, 20) {
            let p = polar(20.0, angle, 4.0 * angle);
            let found = spline.project(p);

            assert_eq!(found.distance, (spline.point(found.s) - p).norm());
            assert!(found.distance > 15.0 - 1e-4, "{found:?}");
        }
    }

    #[test]
    fn chords_keep_to_the_tolerance_without_being_needlessly_short() {
        let spline = fitted_helix(1e-5);

        for pair in spline.divide(0.01, 100.0).windows(2) {
            let middle = (spline.point(pair[0]) + spline.point(pair[1])) / 2.0;
            let sag = spline.project(middle).distance;
            assert!((0.009..0.0101).contains(&sag), "{sag}");
        }
    }
}
