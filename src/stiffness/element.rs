//! The six-node triangle: its shape functions, and the Gauss points that integrate over it.
//!
//! A point in a triangle is given by its three area coordinates, which are the shares that it takes
//! of the three corners. Each node has a quadratic shape function, which is 1 at that node and 0 at
//! the other five.

use crate::numeric::V2;
use crate::wheel::left_of;

/// The three corners anticlockwise, and then the middle of the side after each.
pub const NODES: usize = 6;

/// A shape function at one point.
#[derive(Clone, Copy)]
pub struct Shape {
    pub value: f64,
    /// In 1/mm.
    pub gradient: V2,
}

/// A point at which an integral over the section is sampled.
pub struct GaussPoint {
    /// In mm from the tool's axis.
    pub at: V2,
    /// The area that the point stands for, in mm².
    pub weight: f64,
    /// One for each node of the triangle.
    pub shapes: [Shape; NODES],
}

/// Three Gauss points that lie alike towards the three corners.
struct Orbit {
    /// Two of a point's area coordinates have this value, and the third has what is left.
    repeated: f64,
    /// Each point's share of the triangle's area.
    weight: f64,
}

/// Dunavant's rule, which is exact up to the fourth degree: the product of two shape functions.
const RULE: [Orbit; 2] = [
    Orbit {
        repeated: 0.445_948_490_915_965,
        weight: 0.223_381_589_678_011,
    },
    Orbit {
        repeated: 0.091_576_213_509_771,
        weight: 0.109_951_743_655_322,
    },
];

/// The six Gauss points of the triangle with these corners, which run anticlockwise.
pub fn gauss_points(corners: [V2; 3]) -> impl Iterator<Item = GaussPoint> {
    RULE.into_iter().flat_map(move |orbit| {
        (0..3).map(move |corner| {
            let mut shares = [orbit.repeated; 3];
            shares[corner] = 1.0 - 2.0 * orbit.repeated;
            point_at(corners, shares, orbit.weight)
        })
    })
}

/// The point with these area coordinates, which stands for a share of the triangle.
pub fn point_at(corners: [V2; 3], shares: [f64; 3], share_of_area: f64) -> GaussPoint {
    let double_area = (corners[1] - corners[0]).perp(&(corners[2] - corners[0]));
    let gradients = [0, 1, 2].map(|i| {
        let opposite_side = corners[(i + 2) % 3] - corners[(i + 1) % 3];
        left_of(opposite_side) / double_area
    });
    GaussPoint {
        at: (0..3).map(|i| corners[i] * shares[i]).sum(),
        weight: share_of_area * double_area / 2.0,
        shapes: std::array::from_fn(|node| shape(node, &shares, &gradients)),
    }
}

/// A node's shape function, from a point's area coordinates and their gradients.
fn shape(node: usize, shares: &[f64; 3], gradients: &[V2; 3]) -> Shape {
    let i = node % 3;
    let is_corner = node < 3;
    if is_corner {
        Shape {
            value: shares[i] * (2.0 * shares[i] - 1.0),
            gradient: gradients[i] * (4.0 * shares[i] - 1.0),
        }
    } else {
        let j = (i + 1) % 3;
        Shape {
            value: 4.0 * shares[i] * shares[j],
            gradient: 4.0 * (gradients[i] * shares[j] + gradients[j] * shares[i]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rule_integrates_the_fourth_degree_exactly() {
        let corners = [V2::zeros(), V2::x(), V2::y()];
        let integral: f64 = gauss_points(corners)
            .map(|point| (point.at.x * point.at.y).powi(2) * point.weight)
            .sum();
        assert!((integral - 1.0 / 180.0).abs() < 1e-14, "{integral}");
    }
}
