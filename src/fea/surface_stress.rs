//! The peak of stress on the surface, at each height.
//!
//! The stress at a sharp inner corner grows without end as a mesh is refined. Its mean over a small
//! patch of the surface does not, so that mean is what is reported.

use rayon::prelude::*;

use super::calculix::{Stress, greatest_principal};
use super::mesh::{Mesh, Triangle};
use crate::numeric::{V3, greatest, greatest_by, sides};

/// In each band of height, the patches round this many of the most stressed nodes are tried.
const CANDIDATES: usize = 12;
/// A patch is sampled at about this many steps along its radius.
const STEPS_IN_RADIUS: f64 = 4.0;

/// The greatest principal stress in a band of height.
#[derive(Clone, Copy)]
pub struct Peak {
    pub point: V3,
    /// In N/mm².
    pub stress: f64,
}

/// One peak for each band of `band` mm that holds a node, in rising z. `radius` is that of a patch.
pub fn peaks(mesh: &Mesh, stresses: &[Stress], band: f64, radius: f64) -> Vec<Peak> {
    let mut nodes: Vec<Peak> = mesh
        .nodes_on(|_| true)
        .into_iter()
        .map(|node| Peak {
            point: mesh.nodes[node],
            stress: greatest_principal(&stresses[node]),
        })
        .collect();
    let own_band = |peak: &Peak| band_of(peak.point.z, band);
    nodes.sort_by(|a, b| {
        own_band(a)
            .cmp(&own_band(b))
            .then(b.stress.total_cmp(&a.stress))
    });

    let bands: Vec<&[Peak]> = nodes.chunk_by(|a, b| own_band(a) == own_band(b)).collect();
    bands
        .into_par_iter()
        .filter_map(|band| {
            let patches = band.iter().take(CANDIDATES).map(|node| Peak {
                point: node.point,
                stress: greatest_principal(&mean_near(mesh, stresses, node.point, radius)),
            });
            greatest_by(patches, |peak| peak.stress)
        })
        .collect()
}

/// The number of the band of `band` mm that a height is in.
pub fn band_of(z: f64, band: f64) -> i64 {
    (z / band).floor() as i64
}

/// The mean over the surface within `radius` of a point of it, weighted by a parabola.
fn mean_near(mesh: &Mesh, stresses: &[Stress], centre: V3, radius: f64) -> Stress {
    let mut sum = Stress::zeros();
    let mut total_weight = 0.0;
    for triangle in &mesh.triangles {
        let corners = [0, 1, 2].map(|i| mesh.nodes[triangle.nodes[i]]);
        let longest = greatest(sides(&corners).map(|(a, b)| (b - a).norm_squared())).sqrt();
        if (corners[0] - centre).norm() > radius + longest {
            continue;
        }

        let steps = (STEPS_IN_RADIUS * longest / radius).ceil() as usize;
        let area = (corners[1] - corners[0])
            .cross(&(corners[2] - corners[0]))
            .norm();
        for shares in cell_centres(steps) {
            let nodes = || triangle.nodes.into_iter().zip(Triangle::weights(shares));
            let point: V3 = nodes()
                .map(|(node, weight)| mesh.nodes[node] * weight)
                .sum();
            let nearness = 1.0 - (point - centre).norm_squared() / (radius * radius);
            if nearness > 0.0 {
                let weight = nearness * area / (steps * steps) as f64;
                sum += nodes()
                    .map(|(node, own)| stresses[node] * own)
                    .sum::<Stress>()
                    * weight;
                total_weight += weight;
            }
        }
    }
    sum / total_weight.max(f64::MIN_POSITIVE)
}

/// The centres of the equal triangles that `steps` along each side make, as shares of the corners.
fn cell_centres(steps: usize) -> impl Iterator<Item = [f64; 3]> {
    let cells = (0..steps).flat_map(move |i| (0..steps - i).map(move |j| (i, j)));
    cells.flat_map(move |(i, j)| {
        let offsets: &[f64] = if i + j + 1 < steps {
            &[1.0 / 3.0, 2.0 / 3.0]
        } else {
            &[1.0 / 3.0]
        };
        offsets.iter().map(move |offset| {
            let [a, b] = [i, j].map(|index| (index as f64 + offset) / steps as f64);
            [a, b, 1.0 - a - b]
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Over a disc of radius r that is weighted by a parabola, the mean of x² is r² / 6.
    #[test]
    fn a_patch_averages_a_parabola_as_the_closed_form_says() {
        let corners = [
            V3::new(-3.0, -2.0, 0.0),
            V3::new(3.0, -2.0, 0.0),
            V3::new(0.0, 3.0, 0.0),
        ];
        let middles = sides(&corners).map(|(a, b)| (a + b) / 2.0);
        let mesh = Mesh {
            nodes: corners.into_iter().chain(middles).collect(),
            tetrahedra: Vec::new(),
            triangles: vec![Triangle {
                nodes: [0, 1, 2, 3, 4, 5],
                face: 0,
            }],
        };
        let stresses: Vec<Stress> = mesh
            .nodes
            .iter()
            .map(|at| Stress::x() * (5.0 + at.x * at.x))
            .collect();

        let mean = mean_near(&mesh, &stresses, V3::zeros(), 0.9);
        assert!((mean.x - (5.0 + 0.81 / 6.0)).abs() < 2e-3, "{mean}");
    }
}
