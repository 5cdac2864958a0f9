//! The lands round a nose as they are designed: a line at each point of the edge.
//!
//! That line, a *ruling*, runs back against the cut and falls at the relief angle.
//!
//! A land that only touched the side's land and the end's flat would leave no edge between them to
//! trace. So at both ends it *flares*: it stops curving just short of the tangent point, and bends
//! out of the tool. It then crosses its neighbours at about a degree, with no step.
//!
//! A long ruling magnifies any sudden change, and the land would fold behind it. So whatever changes
//! round the nose is eased in and out.

use std::f64::consts::FRAC_PI_2;

use super::nose_edge::EdgePoint;
use super::tip::Tip;
use crate::design::NoseLands;
use crate::numeric::{V3, cubic, greatest, polar, turned};
use crate::wheel::Outline;

/// The land passes this share of the radius under the edge, and at most [`MOST_UNDERSIZE_MM`]. That
/// is under half of the side's, so that the side's land is the one that goes on.
const UNDERSIZE: f64 = 0.0004;
const MOST_UNDERSIZE_MM: f64 = 0.0003;

/// The flare starts this many radians short of the tangent point, or less if the edge would then
/// stand proud by more than [`MOST_FLARE_PROUD_MM`].
const CROSSING_ANGLE: f64 = 0.026;
const MOST_FLARE_PROUD_MM: f64 = 0.0006;

/// The flare's radius is the arc's own, and at least this many times the wheel's corner, which must
/// fit into it. It is also at least this many times its own length, which bounds its slope.
const FLARE_OVER_CORNER: f64 = 8.0;
const FLARE_OVER_LENGTH: f64 = 4.0;

/// The wheel's flat face stands at about this many radians to the outline. Less leaves too little
/// room for the flare, and more makes the land hollower.
pub const FACE_ANGLE: f64 = 0.6;

/// The wheel swivels evenly all along its path, and ends this many radians past the side's tilt. The
/// point of its corner that touches makes up the difference. Any unevenness would be magnified by
/// the wheel's radius, into ripples that could fold a small land.
const SWIVEL_PAST_SIDE: f64 = 0.2;

/// A ruling starts and stops leaning over about this many radians of tilt, and the secondary relief
/// starts and stops changing over this many.
const LEAN_EASING: f64 = 0.25;
const SECONDARY_EASING: f64 = 0.5;

/// The primary relief's blend is eased over this many radians, and so many more for each arc radius
/// by which the blend moves the back of the land. That may take it this many radians from the
/// design, at the ends of the arc.
const LEAST_BLEND_EASING: f64 = 0.12;
const BLEND_EASING: f64 = 1.5;
const MOST_BLEND_MISS: f64 = 0.012;

/// The secondary land follows the edge as it is averaged over this share of its length to each
/// side, so that it does not swing where the gash hands over to the flute.
const AVERAGED_SHARE: f64 = 0.15;

/// The rulings' starts are smoothed while that shrinks the arc by under this, in mm, for the
/// primary land and for the secondary. A spline rings where curvature changes suddenly.
const PRIMARY_SHRINK_MM: f64 = 2.5e-4;
const SECONDARY_SHRINK_MM: f64 = 2e-3;
const MOST_SMOOTHINGS: usize = 60;

/// A land is taken to fold where it is this share as wide along the edge as it is at its start.
const FOLDED: f64 = 0.27;

/// The front of a land at one point of the edge, in the right-cut frame.
pub struct Ruling {
    pub start: V3,
    /// The unit vector along the wheel's rim, away from the edge.
    pub along: V3,
    /// The rates of those two, for each mm along the outline.
    pub start_rate: V3,
    along_rate: V3,
    /// The outline's normal as the wheel's axis is set to it.
    pub outward: V3,
}

/// One tooth's lands.
pub struct Rulings<'a> {
    pub tip: &'a Tip<'a>,
    pub edge: &'a [EdgePoint],
    pub wheel: &'a Outline,
    /// The share by which the primary relief is lessened at the centre.
    pub lessening: f64,
}

/// The plane in which a land falls: the outline's tilt, and the polar angle of the edge's frame.
#[derive(Clone, Copy)]
struct Heading {
    tilt: f64,
    bearing: f64,
}

impl Ruling {
    /// The point of the line at which the land folds, if it does.
    pub fn fold(&self) -> Option<V3> {
        let across = self.start_rate - self.along * self.along.dot(&self.start_rate);
        let narrowing = -self.along_rate.dot(&across) / across.norm_squared();
        (narrowing > 0.0).then(|| self.start + self.along * ((1.0 - FOLDED) / narrowing))
    }
}

impl Heading {
    fn outward(self) -> V3 {
        polar(self.tilt.sin(), self.bearing, -self.tilt.cos())
    }

    /// The unit vector that runs back against the cut, and falls at an angle.
    fn falling(self, angle: f64) -> V3 {
        turned(V3::y(), self.bearing) * angle.cos() - self.outward() * angle.sin()
    }
}

impl Rulings<'_> {
    pub fn primary(&self) -> Vec<Ruling> {
        let (mut starts, mut alongs) = (Vec::new(), Vec::new());
        for point in self.edge {
            // The rim curves away from the land, so it starts steeper and has the relief as a chord.
            let lands = self.primary_lands(point);
            let hollow = lands.primary_width * FACE_ANGLE.sin() / (2.0 * self.wheel.radius);
            starts.push(self.on_edge(point));
            alongs.push(
                self.heading(point, point.bearing)
                    .falling(lands.primary_angle + hollow),
            );
        }
        self.rulings(self.smoothed(starts, PRIMARY_SHRINK_MM), alongs)
    }

    /// `slope` is the share of its designed slope that the land gets.
    pub fn secondary(&self, slope: f64) -> Vec<Ruling> {
        let (mut starts, mut alongs) = (Vec::new(), Vec::new());
        let means: Vec<f64> = (0..self.edge.len())
            .map(|index| self.mean_bearing(index))
            .collect();

        // The averaged edge is set back behind the true one, or it would narrow the primary land.
        let pairs = || self.edge.iter().zip(&means);
        let set_back =
            greatest(pairs().map(|(point, mean)| (point.bearing - mean) * point.spot.radius));
        for (point, &mean) in pairs() {
            let heading = self.heading(point, mean);
            let lands = self.primary_lands(point);
            let on_edge = turned(self.on_edge(point), heading.bearing - point.bearing);
            starts.push(
                on_edge
                    + heading.falling(lands.primary_angle)
                        * (lands.primary_width + set_back.max(0.0)),
            );

            let designed = self.lands_at(point, SECONDARY_EASING).secondary_angle;
            alongs.push(heading.falling((slope * designed.tan()).atan()));
        }
        self.rulings(self.smoothed(starts, SECONDARY_SHRINK_MM), alongs)
    }

    fn rulings(&self, starts: Vec<V3>, alongs: Vec<V3>) -> Vec<Ruling> {
        let distances: Vec<f64> = self.edge.iter().map(|point| point.distance).collect();
        let start_rates = cubic::slopes(&distances, &starts);
        let along_rates = cubic::slopes(&distances, &alongs);
        let ruling = |index: usize| Ruling {
            start: starts[index],
            along: alongs[index],
            start_rate: start_rates[index],
            along_rate: along_rates[index],
            outward: self.swivel(index),
        };
        (0..starts.len()).map(ruling).collect()
    }

    fn on_edge(&self, point: &EdgePoint) -> V3 {
        let undersize = (UNDERSIZE * self.tip.radius).min(MOST_UNDERSIZE_MM);
        point.at + point.normal() * (self.flare(point.distance) - undersize)
    }

    /// How far the land stands out from the outline, near the ends of an arc.
    fn flare(&self, distance: f64) -> f64 {
        let arc = self.tip.outline.arc;
        if arc == 0.0 {
            return 0.0;
        }

        let [first, last] = self.tip.outline.span();
        let lead = (CROSSING_ANGLE * arc).min((2.0 * arc * MOST_FLARE_PROUD_MM).sqrt());
        let past_end = (first - distance).max(distance - last);
        let on_arc = (past_end + lead).clamp(0.0, lead);
        let beyond = past_end.max(0.0);

        let radius = arc
            .max(FLARE_OVER_CORNER * self.wheel.corner_radius())
            .max(FLARE_OVER_LENGTH * (first - self.edge[0].distance));
        // On a round nose the end's dish would carry the land down into the opposite edge.
        let to_level = if self.tip.is_round() {
            (first - distance).max(0.0) * self.tip.outline.dish
        } else {
            0.0
        };
        on_arc * (on_arc / 2.0 + beyond) / arc + beyond * beyond / (2.0 * radius) + to_level
    }

    /// The points, each averaged with its neighbours as often as an arc can bear.
    fn smoothed(&self, mut points: Vec<V3>, shrink: f64) -> Vec<V3> {
        let step = self.edge[1].distance - self.edge[0].distance;
        let times = (4.0 * self.tip.outline.arc * shrink / (step * step)) as usize;
        for _ in 0..times.min(MOST_SMOOTHINGS) {
            let before = points.clone();
            for (point, near) in points[1..].iter_mut().zip(before.windows(3)) {
                *point = (near[0] + 2.0 * near[1] + near[2]) / 4.0;
            }
        }
        points
    }

    fn heading(&self, point: &EdgePoint, bearing: f64) -> Heading {
        Heading {
            tilt: self.eased_tilt(point, LEAN_EASING),
            bearing,
        }
    }

    /// The outline's normal as the wheel takes it, which turns evenly from end to end.
    fn swivel(&self, index: usize) -> V3 {
        let last = self.edge.len() - 1;
        let [from, to] = [0, last].map(|end| self.edge[end].spot.tilt);
        let past = if self.tip.outline.arc > 0.0 {
            SWIVEL_PAST_SIDE
        } else {
            0.0
        };
        let heading = Heading {
            tilt: from + (to + past - from) * index as f64 / last as f64,
            bearing: self.mean_bearing(index),
        };
        heading.outward()
    }

    /// The designed lands at a point, with the primary relief as it is ground.
    fn primary_lands(&self, point: &EdgePoint) -> NoseLands {
        let lands = self.lands_at(point, self.blend_easing());
        let toward_centre = 1.0 - (point.spot.radius / self.tip.whole_radius).min(1.0).powi(2);
        NoseLands {
            primary_angle: lands.primary_angle * (1.0 - self.lessening * toward_centre.powi(2)),
            ..lands
        }
    }

    fn lands_at(&self, point: &EdgePoint, easing: f64) -> NoseLands {
        let share = self.tip.outline.side_share(self.eased_tilt(point, easing));
        self.tip.cutter.nose_lands(share)
    }

    /// On a small arc, a blend that stopped suddenly would leave a valley too tight for the wheel.
    fn blend_easing(&self) -> f64 {
        let outline = &self.tip.outline;
        let [end, side] = [0.0, 1.0].map(|share| self.tip.cutter.nose_lands(share));
        let change = (side.primary_angle - end.primary_angle).abs();
        let wanted = LEAST_BLEND_EASING + BLEND_EASING * change * side.primary_width / outline.arc;
        wanted.min(2.0 * outline.side_tilt * MOST_BLEND_MISS / change)
    }

    /// The outline's tilt, rounded off over some radians where the arc ends.
    fn eased_tilt(&self, point: &EdgePoint, easing: f64) -> f64 {
        let outline = &self.tip.outline;
        if outline.arc == 0.0 {
            return point.spot.tilt;
        }
        let (low, high) = (-outline.dish, outline.side_tilt);
        let unlimited = point.distance / outline.arc;
        let [from_low, from_high] = [low, high].map(|end| (unlimited - end).hypot(easing));
        (low + high + from_low - from_high) / 2.0
    }

    /// The mean bearing round one point of the edge, weighted toward that point. Beyond its ends,
    /// the edge is taken to go on as it ends.
    fn mean_bearing(&self, index: usize) -> f64 {
        let last = self.edge.len() as isize - 1;
        let bearing = |place: isize| {
            let within = place.clamp(0, last);
            let inward = within + (within - place).signum();
            let [end, next] = [within, inward].map(|i| self.edge[i as usize].bearing);
            end + (end - next) * (place - within).abs() as f64
        };

        let reach = (AVERAGED_SHARE * last as f64) as isize;
        let (mut sum, mut weights) = (0.0, 0.0);
        for away in -reach..=reach {
            let weight = (FRAC_PI_2 * away as f64 / (reach + 1) as f64).cos().powi(2);
            sum += weight * bearing(index as isize + away);
            weights += weight;
        }
        sum / weights
    }
}
