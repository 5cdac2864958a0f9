//! Forces as loads on the nodes of a mesh.

use std::collections::BTreeMap;

use nalgebra::{Matrix3, Matrix6, Vector6};

use super::mesh::Mesh;
use crate::milling::EdgeForce;
use crate::numeric::{V3, least_by};

/// The force on each loaded node, in N.
#[derive(Clone, Default)]
pub struct NodalLoads(pub BTreeMap<usize, V3>);

impl NodalLoads {
    /// A force at the centre of the tip, spread over all the material below `height`.
    ///
    /// A force on one node would dent the tool, and end teeth leave no material at the centre. So
    /// the load varies linearly over that material, with the same resultant and the same moment.
    pub fn at_tip(mesh: &Mesh, height: f64, force: V3) -> Option<Self> {
        // An even load on a ten-node element falls almost wholly on its middle nodes.
        let mut weights: BTreeMap<usize, f64> = BTreeMap::new();
        for nodes in &mesh.tetrahedra {
            for &node in nodes[4..]
                .iter()
                .filter(|&&node| mesh.nodes[node].z < height)
            {
                *weights.entry(node).or_default() += mesh.shape_of(nodes).volume();
            }
        }

        // Each node takes its weight times a + b × its place, for the a and b that balance.
        let pattern = |node: usize| {
            let mut pattern = nalgebra::Matrix3x6::zeros();
            pattern
                .fixed_columns_mut::<3>(0)
                .copy_from(&Matrix3::identity());
            pattern
                .fixed_columns_mut::<3>(3)
                .copy_from(&-mesh.nodes[node].cross_matrix());
            pattern
        };
        let balance: Matrix6<f64> = weights
            .iter()
            .map(|(&node, weight)| pattern(node).transpose() * pattern(node) * *weight)
            .sum();
        let resultant = Vector6::new(force.x, force.y, force.z, 0.0, 0.0, 0.0);
        let factors = balance.cholesky()?.solve(&resultant);

        let loads = weights
            .into_iter()
            .map(|(node, weight)| (node, pattern(node) * factors * weight));
        Some(Self(loads.collect()))
    }

    /// Each force on the nearest node of the surface.
    pub fn on_surface(mesh: &Mesh, forces: &[EdgeForce]) -> Self {
        let surface = mesh.nodes_on(|_| true);
        let mut loads = BTreeMap::new();
        for &EdgeForce { place, force } in forces {
            if let Some(&node) =
                least_by(&surface, |&&node| (mesh.nodes[node] - place).norm_squared())
            {
                *loads.entry(node).or_default() += force;
            }
        }
        Self(loads)
    }

    /// For a unit load, this is the movement of its place along its direction, in mm.
    pub fn work(&self, displacements: &[V3]) -> f64 {
        self.0
            .iter()
            .map(|(&node, force)| force.dot(&displacements[node]))
            .sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fea::tetrahedron::tests::unit;

    #[test]
    fn a_spread_load_has_the_resultant_and_the_moment_of_one_at_the_tip() {
        let mesh = Mesh {
            nodes: unit().0.map(|node| node + V3::new(0.3, -2.0, 0.5)).to_vec(),
            tetrahedra: vec![std::array::from_fn(|node| node)],
            triangles: Vec::new(),
        };
        let force = V3::new(3.0, -1.0, 0.0);
        let NodalLoads(loads) = NodalLoads::at_tip(&mesh, 2.0, force).unwrap();

        let moment: V3 = loads
            .iter()
            .map(|(&node, load)| mesh.nodes[node].cross(load))
            .sum();
        assert!((loads.values().sum::<V3>() - force).norm() < 1e-9 && moment.norm() < 1e-9);
        assert!(NodalLoads::at_tip(&mesh, 0.1, force).is_none());
    }
}
