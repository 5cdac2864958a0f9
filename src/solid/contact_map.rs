//! Names for the points of a face that is ground along a path: a place u on each contact curve.
//!
//! A point of one element of the wheel has two coordinates: its angle round the wheel, and its
//! share of the way along the element. Unrolled and scaled to millimetres, they make a plane. Neither
//! alone will do for u, as a contact curve may run along the rim or straight across it. But one
//! face's curves all run much the same way, so u is the distance in that direction. It is 0 and 1 on
//! two lines in time that enclose the face.

use super::boundary::BoundaryPoint;
use crate::envelope::{Moment, Station, Sweep};
use crate::numeric::{V2, V3, assured_minimum, greatest, least, least_by, sides, turned, wrapped};
use crate::wheel::{Curve, Element, convex_turn};

/// The step of a difference on the unrolled wheel, in mm.
const PROBE: f64 = 1e-6;

/// The most steps in the search for a contact, and the step in mm at which it has settled.
const MOST_STEPS: usize = 80;
const SETTLED: f64 = 1e-7;

/// No step of that search is longer than this share of the face's width, or of the element's
/// length if that is more. A longer one could leap to the contact on the wheel's far side.
const LONGEST_STEP: f64 = 0.1;

/// Nor does it go farther than this share of the element, or it could leap right round an arc.
const LONGEST_ALONG_ELEMENT: f64 = 0.25;

/// The surface runs on past the face by this share of its width, this share of its time up to this
/// share of the whole path's, and this many mm besides. A reader of the solid needs some excess to
/// place the edges on it, but farther out the surface may fold.
const SPARE_WIDTH: f64 = 0.03;
const SPARE_TIME: f64 = 0.02;
const MOST_SPARE_TIME: f64 = 0.005;
const SPARE_MM: f64 = 1e-3;

/// The slope of an enclosing line is found to this share of its range.
const SLOPE_TOLERANCE: f64 = 1e-3;

/// One way to lay u out over a face.
pub struct Layout {
    /// An arc is unrolled as if its radius were at least this share of the tool's. That spreads u
    /// over the places where a small corner's normal turns quickly.
    least_radius: f64,
    /// How far the enclosing lines may slope, in widths of the face over its whole time.
    slant: f64,
    /// Whether u is the angle round the wheel alone. That suits a small corner that is drawn
    /// sideways, as along a land, which has one contact at each angle.
    by_rim: bool,
    /// A face that needs more knots than this across it has a map that is all but singular, and the
    /// next layout is tried.
    pub most_knots_across: usize,
}

impl Layout {
    const USUAL: Self = Self {
        least_radius: 0.5,
        slant: 1.5,
        by_rim: false,
        most_knots_across: 400,
    };

    /// In the order to try them. The first is given up early, and nearly every other face takes
    /// the second.
    pub const ALL: [Self; 7] = [
        Self {
            by_rim: true,
            most_knots_across: 20,
            ..Self::USUAL
        },
        Self {
            most_knots_across: 140,
            ..Self::USUAL
        },
        Self {
            by_rim: true,
            ..Self::USUAL
        },
        Self {
            least_radius: 0.05,
            ..Self::USUAL
        },
        Self {
            slant: 0.0,
            ..Self::USUAL
        },
        Self {
            least_radius: 5.0,
            ..Self::USUAL
        },
        Self {
            least_radius: 0.002,
            ..Self::USUAL
        },
    ];
}

/// One element of a moving wheel, unrolled: x runs round the wheel, and y along the element.
struct Unrolled<'a> {
    sweep: &'a Sweep,
    element: &'a Element,
    /// The mm of x in a radian, and of y in the whole element.
    scale: V2,
    /// The point of the tool from which the angle round the wheel is measured, if any. A wheel that
    /// swings round a nose touches it with a different part of its rim at each moment.
    anchor: Option<V3>,
}

impl Unrolled<'_> {
    /// The angle round the wheel at which x is 0.
    fn datum(&self, station: &Station) -> f64 {
        self.anchor
            .map_or(0.0, |anchor| station.angle_round_wheel(anchor))
    }

    /// The angle of a point of the face from that datum.
    fn angle_of(&self, touch: &BoundaryPoint) -> f64 {
        let station = self.sweep.motion.at(touch.t);
        station.angle_round_wheel(touch.point) - self.datum(&station)
    }

    /// The range of that angle round a face.
    fn spread(&self, ring: &[BoundaryPoint]) -> f64 {
        let first = self.angle_of(&ring[0]);
        let angles: Vec<f64> = ring
            .iter()
            .map(|touch| wrapped(self.angle_of(touch) - first))
            .collect();
        greatest(angles.iter().copied()) - least(angles)
    }

    /// How fast the wheel advances along its normal at a place. It is zero on the contact curve.
    fn advance(&self, moment: &Moment, place: V2) -> f64 {
        moment.advance(
            self.element.point_at(place.y / self.scale.y),
            place.x / self.scale.x + self.datum(&moment.station),
        )
    }

    /// The unit direction in which the advance grows, which is square to the contact curve.
    fn across_contact(&self, t: f64, place: V2) -> V2 {
        let moment = self.sweep.motion.moment(t);
        let rise =
            |step: V2| self.advance(&moment, place + step) - self.advance(&moment, place - step);
        V2::new(rise(V2::x() * PROBE), rise(V2::y() * PROBE)).normalize()
    }

    fn in_tool_frame(&self, moment: &Moment, place: V2) -> V3 {
        let point = self.element.point_at(place.y / self.scale.y);
        let angle = place.x / self.scale.x + self.datum(&moment.station);
        turned(
            moment.station.wheel_point(point, angle).at,
            moment.station.turn,
        )
    }

    /// Where a point of the face lies on the wheel. Its angle is the one nearest to `near`.
    fn place_of(&self, touch: &BoundaryPoint, near: f64) -> V2 {
        let angle = self.angle_of(touch);
        let track = self.sweep.track(touch.point, touch.t);
        let share = match self.element.curve {
            Curve::Line { direction, length } => {
                direction.dot(&(track.at - self.element.ends[0])) / length
            }
            Curve::Arc { bulge, angle, .. } => {
                let normal = V2::from_fn(|i, _| touch.inward.dot(&track.lift(V2::ith(i, 1.0))));
                0.5 + bulge * convex_turn(self.element.mid_normal, normal) / angle
            }
        };
        V2::new(near + wrapped(angle - near), share).component_mul(&self.scale)
    }
}

/// A distance along the contact curves that changes evenly with time.
#[derive(Clone, Copy)]
struct Line {
    at_start: f64,
    slope: f64,
}

impl Line {
    fn at(self, t: f64) -> f64 {
        self.at_start + self.slope * t
    }

    /// The line that passes above (1) or below (−1) all points (distance, t), and is closest to
    /// them at the time `middle`.
    fn enclosing(points: &[V2], side: f64, middle: f64, steepest: f64) -> Self {
        let reach =
            |slope: f64| greatest(points.iter().map(|p| side * (p.x - slope * (p.y - middle))));
        let slope = if steepest > 0.0 {
            assured_minimum(-steepest, steepest, SLOPE_TOLERANCE * steepest, reach).x
        } else {
            0.0
        };
        Self {
            at_start: side * reach(slope) - slope * middle,
            slope,
        }
    }
}

/// A point of the boundary, as (u, t) and as a place on the unrolled wheel.
struct Seed {
    uv: V2,
    place: V2,
}

/// A range of u.
pub struct Reach {
    least: f64,
    most: f64,
}

impl Reach {
    pub fn overlaps(&self, [from, to]: [f64; 2]) -> bool {
        from <= self.most && to >= self.least
    }
}

/// A map from (u, t) to the exact points of a face's surface.
pub struct ContactMap<'a> {
    wheel: Unrolled<'a>,
    /// The direction of u on the unrolled wheel. The advance grows to its right.
    along: V2,
    /// The distances at which u is 0 and 1.
    low: Line,
    high: Line,
    longest_step: f64,
    seeds: Vec<Seed>,
    /// The first and the last time that the surface must cover.
    pub times: [f64; 2],
}

impl<'a> ContactMap<'a> {
    /// `size` is the tool's radius at the face, in mm. A face that spans no time has no map.
    pub fn new(
        sweep: &'a Sweep,
        element: usize,
        ring: &[BoundaryPoint],
        size: f64,
        layout: &Layout,
    ) -> Option<Self> {
        let element = &sweep.outline.elements[element];
        let length = match element.curve {
            Curve::Line { .. } if layout.by_rim => return None,
            Curve::Line { length, .. } => length,
            Curve::Arc { radius, angle, .. } => {
                angle * radius.abs().max(layout.least_radius * size)
            }
        };
        let centre = ring.iter().map(|touch| touch.point).sum::<V3>() / ring.len() as f64;
        let ways = [None, Some(centre)].map(|anchor| Unrolled {
            sweep,
            element,
            scale: V2::new(element.point_at(0.5).at.y, length),
            anchor,
        });
        let wheel = least_by(ways, |wheel| wheel.spread(ring))?;

        let near = wheel.angle_of(&ring[0]);
        let places: Vec<V2> = ring
            .iter()
            .map(|touch| wheel.place_of(touch, near))
            .collect();
        let across = ring
            .iter()
            .zip(&places)
            .map(|(touch, &place)| wheel.across_contact(touch.t, place));
        let mut across = middle_direction(&Vec::from_iter(across));
        if layout.by_rim {
            across = V2::y() * across.y.signum();
        }
        let along = V2::new(-across.y, across.x);

        let points = ring
            .iter()
            .zip(&places)
            .map(|(touch, place)| V2::new(along.dot(place), touch.t));
        let points: Vec<V2> = points.collect();
        let range = |axis: usize| {
            [
                least(points.iter().map(|p| p[axis])),
                greatest(points.iter().map(|p| p[axis])),
            ]
        };
        let ([nearest, farthest], [first, last]) = (range(0), range(1));
        let steepest = Some(layout.slant * (farthest - nearest) / (last - first))
            .filter(|slope| slope.is_finite())?;

        let [mut low, mut high] =
            [-1.0, 1.0].map(|side| Line::enclosing(&points, side, (first + last) / 2.0, steepest));
        let width = greatest([first, last].map(|t| high.at(t) - low.at(t)));
        low.at_start -= SPARE_WIDTH * width + SPARE_MM;
        high.at_start += SPARE_WIDTH * width + SPARE_MM;
        let spare_time = (SPARE_TIME * (last - first)).min(MOST_SPARE_TIME)
            + SPARE_MM / sweep.speed(ring[0].point);

        let seed = |(p, place): (&V2, V2)| {
            let u = (p.x - low.at(p.y)) / (high.at(p.y) - low.at(p.y));
            Seed {
                uv: V2::new(u, p.y),
                place,
            }
        };
        Some(Self {
            seeds: points.iter().zip(places).map(seed).collect(),
            longest_step: (LONGEST_STEP * width.max(length))
                .min(LONGEST_ALONG_ELEMENT * length / across.y.abs()),
            times: [first - spare_time, last + spare_time],
            wheel,
            along,
            low,
            high,
        })
    }

    /// The (u, t) of each point of the boundary.
    pub fn boundary(&self) -> impl Iterator<Item = V2> + '_ {
        self.seeds.iter().map(|seed| seed.uv)
    }

    /// How far across the face reaches between two times, or in the spare time next to it.
    pub fn reach(&self, [from, to]: [f64; 2]) -> Reach {
        let places: Vec<V2> = self.boundary().collect();
        let [first, last] = [
            least(places.iter().map(|uv| uv.y)),
            greatest(places.iter().map(|uv| uv.y)),
        ];
        let [from, to] = [from.min(last), to.max(first)];

        let mut reach = Reach {
            least: f64::INFINITY,
            most: f64::NEG_INFINITY,
        };
        for (a, b) in sides(&places).filter(|(a, b)| a.y.min(b.y) <= to && a.y.max(b.y) >= from) {
            reach.least = reach.least.min(a.x.min(b.x) - SPARE_WIDTH);
            reach.most = reach.most.max(a.x.max(b.x) + SPARE_WIDTH);
        }
        reach
    }

    /// The exact point at (u, t). It is `None` if the contact curve does not reach that far.
    pub fn point(&self, uv: V2) -> Option<V3> {
        let t = uv.y;
        let duration = self.times[1] - self.times[0];
        let seed = least_by(&self.seeds, |seed| {
            (seed.uv.x - uv.x).abs() + (seed.uv.y - t).abs() / duration
        })?;
        let distance = self.low.at(t) + uv.x * (self.high.at(t) - self.low.at(t));
        let mut place = seed.place + self.along * (distance - self.along.dot(&seed.place));

        // Newton's method, square to u. Where the advance slopes the wrong way, its sign still
        // says on which side the contact lies.
        let moment = self.wheel.sweep.motion.moment(t);
        let across = V2::new(self.along.y, -self.along.x);
        for _ in 0..MOST_STEPS {
            let advance = self.wheel.advance(&moment, place);
            let slope = (self.wheel.advance(&moment, place + across * PROBE) - advance) / PROBE;
            let step = (advance / slope.max(f64::MIN_POSITIVE))
                .clamp(-self.longest_step, self.longest_step);
            place -= across * step;
            if step.abs() < SETTLED {
                return Some(self.wheel.in_tool_frame(&moment, place));
            }
        }
        None
    }
}

/// The unit direction halfway between the two outermost of some that lie within a half turn.
fn middle_direction(directions: &[V2]) -> V2 {
    let mean: V2 = directions.iter().sum();
    let offsets = || {
        directions
            .iter()
            .map(|other| mean.perp(other).atan2(mean.dot(other)))
    };
    let (sin, cos) =
        (mean.y.atan2(mean.x) + (least(offsets()) + greatest(offsets())) / 2.0).sin_cos();
    V2::new(cos, sin)
}
