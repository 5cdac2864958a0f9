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

    /// A lower bound on the distance to a point, which costs next to nothing.
    pub fn least_gap(&self, point: V3) -> f64 {
        (point.sup(&self.low).inf(&self.high) - point).norm()
    }

    pub fn nearest(&self, point: V3) -> Nearest {
        let mut nearest = Nearest {
            along: 0.0,
            gap: f64::INFINITY,
        };
        for (pair, &start) in self.points.windows(2).zip(&self.distances) {
            let chord = pair[1] - pair[0];
            let share = (point - pair[0]).dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE);
            let step = chord * share.clamp(0.0, 1.0);

            let gap = (pair[0] + step - point).norm();
            if gap < nearest.gap {
                let along = start + step.norm();
                nearest = Nearest { along, gap };
            }
        }
        nearest
    }
}
