//! Shifting the facets' corners so that they hold as much material as the true surface.
//!
//! Chords cut inside a round bar, which would take over a percent from its stiffness. So each corner
//! moves to where it best makes up the shortfall of the facets round it.

use nalgebra::Matrix3;

use super::Facet;
use crate::numeric::{V3, sides};

/// How strongly a corner is held in place, beside the pull of all its facets. It keeps the corner
/// from sliding along a nearly flat surface.
const HOLD: f64 = 0.03;
/// A corner moves by at most this share of its shortest side, lest a small facet be turned over.
const MOST_OF_A_SIDE: f64 = 0.15;
/// What one round leaves is made up by the next. More rounds would chase single facets.
const ROUNDS: usize = 3;

/// No corner moves by more than `most` mm, and those of the clamped face stay in its plane.
pub fn shift(corners: &mut [V3], facets: &[Facet], most: f64) {
    let (clamped, free): (Vec<&Facet>, Vec<&Facet>) =
        facets.iter().partition(|own| own.role.is_clamp());
    let normals: Vec<V3> = free
        .iter()
        .map(|facet| facet.double_area(corners))
        .collect();
    let mut limits = vec![most; corners.len()];
    for (from, to) in facets
        .iter()
        .flat_map(|facet| &facet.rings)
        .flat_map(|ring| sides(ring))
    {
        limits[from] = limits[from].min(MOST_OF_A_SIDE * (corners[to] - corners[from]).norm());
    }

    let mut shifts = vec![V3::zeros(); corners.len()];

    for _ in 0..ROUNDS {
        let mut stiffness = vec![Matrix3::zeros(); corners.len()];
        let mut pull = vec![V3::zeros(); corners.len()];
        for (facet, normal) in free.iter().zip(&normals) {
            let ring = &facet.rings[0];
            let outward = normal.normalize();
            let made_up = ring
                .iter()
                .map(|&own| shifts[own].dot(&outward))
                .sum::<f64>()
                / 3.0;
            for &corner in ring {
                stiffness[corner] +=
                    outward * normal.transpose() + Matrix3::identity() * HOLD * normal.norm();
                pull[corner] += normal * (facet.shortfall - made_up);
            }
        }

        for (corner, shift) in shifts.iter_mut().enumerate() {
            let step = stiffness[corner].try_inverse().unwrap_or_default() * pull[corner];
            *shift = (*shift + step).cap_magnitude(limits[corner]);
        }
        for &corner in clamped
            .iter()
            .flat_map(|facet| facet.rings.iter().flatten())
        {
            shifts[corner].z = 0.0;
        }
    }

    for (corner, shift) in corners.iter_mut().zip(shifts) {
        *corner += shift;
    }
}
