//! The shape of one ten-node tetrahedron.

use nalgebra::Matrix3;

use crate::numeric::V3;

/// The corners that each middle node lies between, in the order of CalculiX, Abaqus and VTK.
pub const SIDES: [[usize; 2]; 6] = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]];

/// The four points of Gauss's rule each take this share of three corners, and the rest of the fourth.
const GAUSS_SHARE: f64 = 0.138_196_601_125_011;

/// The places of its nodes.
pub struct Tetrahedron(pub [V3; 10]);

impl Tetrahedron {
    /// The determinant of the Jacobian, at a point with these shares of the corners.
    fn stretch(&self, shares: [f64; 4]) -> f64 {
        let mut by_share: [V3; 4] = std::array::from_fn(|i| self.0[i] * (4.0 * shares[i] - 1.0));
        for (middle, [from, to]) in self.0[4..].iter().zip(SIDES) {
            by_share[from] += middle * (4.0 * shares[to]);
            by_share[to] += middle * (4.0 * shares[from]);
        }
        Matrix3::from_columns(&[1, 2, 3].map(|i| by_share[i] - by_share[0])).determinant()
    }

    fn gauss_points() -> [[f64; 4]; 4] {
        let rest = 1.0 - 3.0 * GAUSS_SHARE;
        std::array::from_fn(|own| {
            std::array::from_fn(|i| if i == own { rest } else { GAUSS_SHARE })
        })
    }

    /// In mm³.
    pub fn volume(&self) -> f64 {
        Self::gauss_points()
            .map(|shares| self.stretch(shares))
            .iter()
            .sum::<f64>()
            / 24.0
    }

    /// Whether it is inside out at a node or at a Gauss point.
    pub fn is_inverted(&self) -> bool {
        let midway = |[from, to]: [usize; 2]| {
            let mut shares = [0.0; 4];
            shares[from] += 0.5;
            shares[to] += 0.5;
            shares
        };
        let nodes = (0..4).map(|corner| [corner; 2]).chain(SIDES).map(midway);
        nodes
            .chain(Self::gauss_points())
            .any(|shares| self.stretch(shares) <= 0.0)
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub fn unit() -> Tetrahedron {
        let corners = [V3::zeros(), V3::x(), V3::y(), V3::z()];
        let middles = SIDES.map(|[from, to]| (corners[from] + corners[to]) / 2.0);
        Tetrahedron(std::array::from_fn(|i| {
            if i < 4 { corners[i] } else { middles[i - 4] }
        }))
    }

    #[test]
    fn a_middle_node_past_the_quarter_point_turns_an_element_inside_out() {
        let mut element = unit();
        assert!((element.volume() - 1.0 / 6.0).abs() < 1e-12);

        element.0[4].x = 0.26;
        assert!(!element.is_inverted());
        element.0[4].x = 0.24;
        assert!(element.is_inverted());
    }
}
