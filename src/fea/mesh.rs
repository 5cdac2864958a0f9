//! A mesh of ten-node tetrahedra, and the six-node triangles on its surface.

use super::tetrahedron::{SIDES, Tetrahedron};
use crate::numeric::V3;
use crate::solid::AnalysisSolid;

/// A triangle of the surface.
#[derive(Clone, Copy)]
pub struct Triangle {
    /// Its corners, anticlockwise from outside, and then the middle of the side after each.
    pub nodes: [usize; 6],
    /// The place of its face in the STEP file.
    pub face: usize,
}

/// Nodes are counted from 0 here, and from 1 in a deck.
pub struct Mesh {
    /// In mm, in the tool frame.
    pub nodes: Vec<V3>,
    /// The nodes of each: its corners, and then the middles of its [`SIDES`].
    pub tetrahedra: Vec<[usize; 10]>,
    pub triangles: Vec<Triangle>,
}

impl Mesh {
    pub(super) fn shape_of(&self, tetrahedron: &[usize; 10]) -> Tetrahedron {
        Tetrahedron(tetrahedron.map(|node| self.nodes[node]))
    }

    /// In mm³.
    pub fn volume(&self) -> f64 {
        self.tetrahedra
            .iter()
            .map(|own| self.shape_of(own).volume())
            .sum()
    }

    /// Draws the middle nodes of each inverted element toward its straight sides, until none is
    /// left. It gives the number that were inverted, or `None` if a straight one is.
    pub fn straighten(&mut self) -> Option<usize> {
        /// Each round halves the bow, so after this many an element is straight.
        const MOST_ROUNDS: usize = 30;

        let mut at_first = None;
        for _ in 0..MOST_ROUNDS {
            let all = self.tetrahedra.iter().copied();
            let inverted: Vec<_> = all.filter(|own| self.shape_of(own).is_inverted()).collect();
            at_first.get_or_insert(inverted.len());
            if inverted.is_empty() {
                return at_first;
            }

            for nodes in inverted {
                for (middle, [from, to]) in nodes[4..].iter().zip(SIDES) {
                    let straight = (self.nodes[nodes[from]] + self.nodes[nodes[to]]) / 2.0;
                    self.nodes[*middle] = (self.nodes[*middle] + straight) / 2.0;
                }
            }
        }
        None
    }

    /// Whether it fills a solid, with its faces numbered as that solid's are.
    pub fn matches(&self, solid: &AnalysisSolid) -> bool {
        /// Even a coarse quadratic mesh holds the volume within this share.
        const VOLUME_ERROR: f64 = 0.01;
        /// Nodes within this of the clamp's plane, in mm, are on it.
        const ON_CLAMP: f64 = 1e-4;

        let is_clamp = |face: usize| {
            solid
                .face_roles
                .get(face)
                .is_some_and(|role| role.is_clamp())
        };
        let clamped = self.nodes_on(is_clamp);
        let is_on_clamp =
            |&node: &usize| (self.nodes[node].z - solid.wanted.clamp).abs() < ON_CLAMP;
        let fills = (self.volume() / solid.measures.volume - 1.0).abs() < VOLUME_ERROR;
        fills && !clamped.is_empty() && clamped.iter().all(is_on_clamp)
    }

    /// The nodes of the faces that `wanted` picks by their place, in rising order.
    pub fn nodes_on(&self, wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let triangles = self
            .triangles
            .iter()
            .filter(|triangle| wanted(triangle.face));
        let mut nodes: Vec<usize> = triangles.flat_map(|triangle| triangle.nodes).collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }
}

impl Triangle {
    /// The weight of each node at a point with these shares of the three corners.
    pub fn weights([a, b, c]: [f64; 3]) -> [f64; 6] {
        let corner = |share: f64| share * (2.0 * share - 1.0);
        [
            corner(a),
            corner(b),
            corner(c),
            4.0 * a * b,
            4.0 * b * c,
            4.0 * c * a,
        ]
    }
}
