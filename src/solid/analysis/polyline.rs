//! A chain of chords, with places on it named by their distance from its start.

use crate::numeric::V3;

/// Two or more points, in mm.
#[derive(Clone, Debug)]
pub struct Polyline {
    pub points: Vec<V3>,
    /// The distance along the chain to each point.
    pub distances: Vec<f64>,
    /// The corners of a box that holds it.
    low: V3,
    high: V3,
}

/// A place between two neighbouring points.
#[derive(Clone, Copy)]
pub struct Place {
    /// The first of the two.
    pub index: usize,
    /// The share of the way to the second.
    pub share: f64,
}

/// The nearest place on a polyline to some point.
#[derive(Clone, Copy)]
pub struct Nearest {
    /// The distance along the polyline.
    pub along: f64,
    /// The distance from the point.
    pub gap: f64,
}

impl Polyline {
    pub fn new(points: Vec<V3>) -> Self {
        let mut distances = vec![0.0];
        let mut low = points[0];
        let mut high = points[0];
        for pair in points.windows(2) {
            distances.push(distances[distances.len() - 1] + (pair[1] - pair[0]).norm());
            low = low.inf(&pair[1]);
            high = high.sup(&pair[1]);
        }
        Self {
            points,
            distances,
            low,
            high,
        }
    }

    pub fn reversed(&self) -> Self {
        Self::new(self.points.iter().rev().copied().collect())
    }

    pub fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    pub fn start(&self) -> V3 {
        self.points[0]
    }

    pub fn end(&self) -> V3 {
        self.points[self.points.len() - 1]
    }

    pub fn place(&self, along: f64) -> Place {
        let after = self.distances.partition_point(|&own| own < along);
        let index = after.clamp(1, self.points.len() - 1) - 1;
        let chord = self.distances[index + 1] - self.distances[index];
        let share = (along - self.distances[index]) / chord.max(f64::MIN_POSITIVE);
        Place {
            index,
            share: share.clamp(0.0, 1.0),
        }
    }

    pub fn at(&self, along: f64) -> V3 {
        let Place { index, share } = self.place(along);
        self.points[index].lerp(&self.points[index + 1], share)
    }

    /// The least and the greatest z.
    pub fn heights(&self) -> [f64; 2] {
        [self.low.z, self.high.z]
    }

    pub fn nearest(&self, point: V3) -> Nearest {
        let of_start = Nearest {
            along: 0.0,
            gap: (self.start() - point).norm(),
        };
        self.nearer_than(point, of_start.gap).unwrap_or(of_start)
    }

    /// `None` if no place is nearer than `limit`.
    pub fn nearer_than(&self, point: V3, mut limit: f64) -> Option<Nearest> {
        let in_box = point.sup(&self.low).inf(&self.high);
        if (in_box - point).norm_squared() >= limit * limit {
            return None;
        }

        let mut nearest = None;
        let mut index = 0;
        while let [from, to, ..] = self.points[index..] {
            let chord = to - from;
            let share = (point - from).dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE);
            let step = chord * share.clamp(0.0, 1.0);
            let gap = (from + step - point).norm();
            if gap < limit {
                let along = self.distances[index] + step.norm();
                nearest = Some(Nearest { along, gap });
                limit = gap;
            }

            // The chain cannot come within the limit until it has run the distance that is to spare.
            let clear_until = self.distances[index + 1] + (to - point).norm() - limit;
            let ahead = &self.distances[index + 2..];
            index += 1 + ahead.partition_point(|&along| along < clear_until);
        }
        nearest
    }
}
