//! An exact face's surface, carried on past its rims so that a moved edge still lies over it.

use crate::numeric::{V2, V3, greatest_by, sides, spaced};
use crate::solid::chart::{Chart, ChartPoint};

/// A face that turns by more than this across its width, in radians, is a wheel's corner radius.
const FILLET_TURN: f64 = 0.45;
/// Its width is measured in this many chords, at this many places along it.
const CHORDS: usize = 4;

/// A loop is spanned from a plane only if no chord of it leaves that plane by more than this sine.
const STEEPEST: f64 = 0.6;

/// The most steps in the search for a point's place, and the step in mm at which it has settled.
/// The surface is then fitted to the point wherever the search stopped.
const MOST_STEPS: usize = 6;
const SETTLED: f64 = 1e-5;

pub struct Sheet<'a> {
    chart: &'a Chart,
    /// The part of the chart that the exact face covers. Past it, the sheet goes straight on.
    low: V2,
    high: V2,
    /// Whether it runs straight across from one side to the other, as a chamfer does.
    pub is_flattened: bool,
    /// A plane that stands in for the chart, so that the face is only spanned between its edges.
    plane: Option<Chart>,
}

impl<'a> Sheet<'a> {
    /// `places` are round the face. A corner radius up to `widest_flattened` mm is flattened.
    pub fn new(chart: &'a Chart, places: &[V2], widest_flattened: f64) -> Self {
        let mut sheet = Self {
            chart,
            low: places.iter().fold(places[0], |low, uv| low.inf(uv)),
            high: places.iter().fold(places[0], |high, uv| high.sup(uv)),
            is_flattened: false,
            plane: None,
        };
        sheet.is_flattened = sheet.is_fillet(widest_flattened);
        sheet
    }

    /// The plane that a loop of points lies nearest to, if it can be seen whole from there.
    pub fn spanning(chart: &'a Chart, ring: &[V3]) -> Option<Self> {
        let origin = ring.iter().sum::<V3>() / ring.len() as f64;
        let area: V3 = sides(ring)
            .map(|(a, b)| (a - origin).cross(&(b - origin)))
            .sum();
        let normal = area.try_normalize(0.0)?;
        let is_steep = |(a, b): (V3, V3)| (b - a).dot(&normal).abs() > STEEPEST * (b - a).norm();
        if sides(ring).any(is_steep) {
            return None;
        }

        let longest = greatest_by(ring, |&point| (point - origin).cross(&normal).norm())?;
        let u = (longest - origin).cross(&normal).normalize();
        let v = normal.cross(&u);
        Some(Self {
            chart,
            low: V2::zeros(),
            high: V2::zeros(),
            is_flattened: true,
            plane: Some(Chart::Plane { origin, u, v }),
        })
    }

    /// How many chords a unit of u needs, and a unit of v.
    pub fn chord_density(&self, tolerance: f64, longest: f64) -> V2 {
        match &self.plane {
            Some(plane) => plane.chord_density(tolerance, longest),
            None if self.is_flattened => {
                V2::new(0.0, self.chart.chord_density(tolerance, longest).y)
            }
            None => self.chart.chord_density(tolerance, longest),
        }
    }

    fn is_fillet(&self, widest: f64) -> bool {
        let mut turns = false;
        for v in spaced(self.low.y, self.high.y, CHORDS) {
            let across: Vec<ChartPoint> = spaced(self.low.x, self.high.x, CHORDS)
                .map(|u| self.chart.at(V2::new(u, v)))
                .collect();
            let chords = across
                .windows(2)
                .map(|two| (two[1].point - two[0].point).norm());
            if chords.sum::<f64>() > widest {
                return false;
            }
            turns |= across[0].along_u.angle(&across[CHORDS].along_u) > FILLET_TURN;
        }
        turns
    }

    pub fn at(&self, uv: V2) -> ChartPoint {
        if let Some(plane) = &self.plane {
            return plane.at(uv);
        }

        let mut within = uv.sup(&self.low).inf(&self.high);
        if let Chart::Swept(_) = self.chart {
            // A screw motion goes on for ever.
            within.y = uv.y;
        }

        let mut here = if self.is_flattened {
            self.on_chamfer(within)
        } else {
            self.chart.at(within)
        };
        let beyond = uv - within;
        here.point += here.along_u * beyond.x + here.along_v * beyond.y;
        here
    }

    fn on_chamfer(&self, uv: V2) -> ChartPoint {
        let [from, to] = [self.low.x, self.high.x].map(|u| self.chart.at(V2::new(u, uv.y)));
        let width = self.high.x - self.low.x;
        let share = (uv.x - self.low.x) / width;
        ChartPoint {
            point: from.point.lerp(&to.point, share),
            along_u: (to.point - from.point) / width,
            along_v: from.along_v.lerp(&to.along_v, share),
        }
    }

    /// How far a point at a place is from the exact surface there, or from the end of that.
    pub fn distance_to_exact(&self, uv: V2, point: V3) -> f64 {
        (self.chart.at(uv.sup(&self.low).inf(&self.high)).point - point).norm()
    }

    /// The place under a point, from a guess that is close to it.
    pub fn locate(&self, point: V3, guess: V2) -> V2 {
        let mut uv = guess;
        for _ in 0..MOST_STEPS {
            let here = self.at(uv);
            let step = here.step_for(point - here.point);
            uv += step;
            if (here.along_u * step.x + here.along_v * step.y).norm() < SETTLED {
                break;
            }
        }
        uv
    }
}
