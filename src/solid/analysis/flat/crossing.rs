//! The check that no facet passes through another, which would stop a mesher.

use rayon::prelude::*;

use crate::numeric::{V3, sides};

/// A side that misses a triangle by less than this share of it counts as passing through. A mesher
/// has its own rounding, and may judge so near a miss the other way.
const NEAR_MISS: f64 = 0.02;
/// Neighbours whose normals are opposed by more than this cosine have folded onto each other.
const FOLDED_FLAT: f64 = -0.995;

struct Boxed {
    places: [usize; 3],
    corners: [V3; 3],
    low: V3,
    high: V3,
}

/// A corner of a triangle that another passes through or lies on, if any does.
pub fn find(points: &[V3], triangles: impl Iterator<Item = [usize; 3]>) -> Option<V3> {
    let boxed = |places: [usize; 3]| {
        let corners @ [a, b, c] = places.map(|own| points[own]);
        Boxed {
            places,
            corners,
            low: a.inf(&b).inf(&c),
            high: a.sup(&b).sup(&c),
        }
    };
    let mut all: Vec<Boxed> = triangles.map(boxed).collect();
    all.sort_by(|a, b| a.low.z.total_cmp(&b.low.z));

    // In this order, each need be tried only against those that start below its top.
    let crossed = (0..all.len()).into_par_iter().find_first(|&index| {
        let own = &all[index];
        let mut abreast = all[index + 1..]
            .iter()
            .take_while(|other| other.low.z <= own.high.z);
        abreast.any(|other| own.low <= other.high && other.low <= own.high && own.meets(other))
    });
    crossed.map(|index| all[index].corners[0])
}

impl Boxed {
    fn normal(&self) -> V3 {
        let [a, b, c] = self.corners;
        (b - a).cross(&(c - a))
    }

    fn meets(&self, other: &Self) -> bool {
        match self
            .places
            .iter()
            .filter(|place| other.places.contains(place))
            .count()
        {
            0 | 1 => self.pierces(other) || other.pierces(self),
            _ => self.normal().normalize().dot(&other.normal().normalize()) < FOLDED_FLAT,
        }
    }

    /// Whether one of its sides that has no corner of the other passes through that other.
    fn pierces(&self, other: &Self) -> bool {
        let normal = other.normal();
        let is_apart = |index: usize| !other.places.contains(&self.places[index]);

        sides(&[0, 1, 2])
            .filter(|&(from, to)| is_apart(from) && is_apart(to))
            .any(|(from, to)| {
                let [from, to] = [from, to].map(|index| self.corners[index]);
                let heights = [from, to].map(|end| (end - other.corners[0]).dot(&normal));
                let on_plane = from.lerp(&to, heights[0] / (heights[0] - heights[1]));
                let is_within = |(a, b): (V3, V3)| {
                    (b - a).cross(&(on_plane - a)).dot(&normal) > -NEAR_MISS * normal.norm_squared()
                };
                heights[0] * heights[1] < 0.0 && sides(&other.corners).all(is_within)
            })
    }
}
