//! The area, volume and centroid of a solid, from the surfaces and outlines of its faces.
//!
//! Gauss's theorem turns each into an integral over the faces, and Green's turns that into one
//! round each face's outline, of an integral along u.

use std::iter::Sum;

use nalgebra::SVector;
use rayon::prelude::*;

use super::chart::ChartPoint;
use super::face::Face;
use super::fitted_edge::FittedEdge;
use crate::ground::{DirectedEdge, Direction};
use crate::numeric::{V2, V3, least, sides};

/// An outline's chords keep within this of its edges, and are no longer than this, in radii. The
/// measures then hold about a part in ten thousand.
const CHORD_ERROR: f64 = 1e-4;
const LONGEST_CHORD: f64 = 0.1;

/// Gauss's rule of five points on the interval from 0 to 1, as (place, weight).
const GAUSS: [(f64, f64); 5] = [
    (0.046_910_077_030_668, 0.118_463_442_528_095),
    (0.230_765_344_947_158, 0.239_314_335_249_683),
    (0.5, 0.284_444_444_444_444),
    (0.769_234_655_052_842, 0.239_314_335_249_683),
    (0.953_089_922_969_332, 0.118_463_442_528_095),
];

/// What a face adds to its solid, or the sum for the whole solid.
#[derive(Clone, Copy, Debug, Default)]
pub struct Measures {
    /// In mm².
    pub area: f64,
    /// In mm³.
    pub volume: f64,
    /// The integral of the position over the volume, in mm⁴.
    first_moment: V3,
}

impl Measures {
    /// Of an exact solid, whose tool has this radius.
    pub(super) fn of_faces(faces: &[Face], edges: &[Option<FittedEdge>], radius: f64) -> Self {
        let points_of = |step: &DirectedEdge| {
            let Some(FittedEdge { spline, .. }) = &edges[step.edge] else {
                return Vec::new();
            };
            let places = spline.divide(CHORD_ERROR * radius, LONGEST_CHORD * radius);
            let mut points: Vec<V3> = places.into_iter().map(|s| spline.point(s)).collect();
            if step.direction == Direction::Backward {
                points.reverse();
            }
            points.split_off(1)
        };
        let of_face = |face: &Face| {
            let outline = |steps: &Vec<DirectedEdge>| {
                let points = steps.iter().flat_map(points_of);
                points.map(|point| face.chart.locate(point)).collect()
            };
            let outlines: Vec<Vec<V2>> = face.loops.iter().map(outline).collect();
            Self::of_face(&outlines, |uv| face.chart.at(uv))
        };

        // They are summed in order, so that the result does not depend on the number of cores.
        let by_face: Vec<Self> = faces.par_iter().map(of_face).collect();
        by_face.into_iter().sum()
    }

    /// `outlines` are fine polygons in the surface's parameters, with the face on their left.
    pub(super) fn of_face(outlines: &[Vec<V2>], surface: impl Fn(V2) -> ChartPoint) -> Self {
        let least_u = least(outlines.iter().flatten().map(|uv| uv.x));
        let mut sums = SVector::<f64, 5>::zeros();
        for (from, to) in outlines.iter().flat_map(|outline| sides(outline)) {
            let middle = (from + to) / 2.0;
            let span = middle.x - least_u;
            for (share, weight) in GAUSS {
                let here = surface(V2::new(least_u + share * span, middle.y));
                let outward = here.outward();
                let cone = here.point.dot(&outward) / 3.0;
                // A cone from the origin has its centroid three quarters of the way to its base.
                let moment = here.point * (0.75 * cone);
                let terms = [outward.norm(), cone, moment.x, moment.y, moment.z];
                sums += SVector::from(terms) * (weight * span * (to.y - from.y));
            }
        }
        Self {
            area: sums[0],
            volume: sums[1],
            first_moment: sums.fixed_rows::<3>(2).into(),
        }
    }

    /// Of a flat face, as triangles whose signed areas add up to it.
    pub(super) fn of_flat_face(triangles: impl Iterator<Item = [V3; 3]>) -> Self {
        let mut measures = Self::default();
        let mut double_area = V3::zeros();
        for [a, b, c] in triangles {
            let cone = a.dot(&b.cross(&c)) / 6.0;
            measures.volume += cone;
            measures.first_moment += (a + b + c) * (cone / 4.0);
            double_area += (b - a).cross(&(c - a));
        }
        measures.area = double_area.norm() / 2.0;
        measures
    }

    pub fn centroid(&self) -> V3 {
        self.first_moment / self.volume
    }
}

impl Sum for Measures {
    fn sum<I: Iterator<Item = Self>>(faces: I) -> Self {
        faces.fold(Self::default(), |sum, face| Self {
            area: sum.area + face.area,
            volume: sum.volume + face.volume,
            first_moment: sum.first_moment + face.first_moment,
        })
    }
}
