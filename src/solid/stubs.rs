//! Taking out edges that are too short for another program to mesh.

use super::face::Face;
use super::fitted_edge::FittedEdge;
use super::tolerances::STUB;
use crate::ground::DirectedEdge;
use crate::numeric::{V3, greatest};

/// A loop must keep at least this many edges.
const FEWEST_EDGES: usize = 3;

/// The parts of a draft that shrinking changes.
struct Shrinker<'a> {
    corners: &'a mut [V3],
    edges: &'a mut [Option<FittedEdge>],
    faces: &'a mut Vec<Face>,
    /// For each corner, the traced points that it stands for.
    origins: Vec<Vec<V3>>,
}

/// Shrinks to a point each face that has only stubs, and then each stub, the shortest first. None is
/// shrunk unless that leaves every face sound.
pub fn collapse_stubs(corners: &mut [V3], edges: &mut [Option<FittedEdge>], faces: &mut Vec<Face>) {
    let length =
        |edge: &Option<FittedEdge>| edge.as_ref().map_or(f64::INFINITY, FittedEdge::length);
    let mut stubs: Vec<usize> = (0..edges.len())
        .filter(|&i| length(&edges[i]) < STUB)
        .collect();
    stubs.sort_by(|&a, &b| length(&edges[a]).total_cmp(&length(&edges[b])));

    let specks: Vec<Vec<usize>> = faces
        .iter()
        .map(|face| face.loops.iter().flatten().map(|step| step.edge).collect())
        .filter(|own: &Vec<usize>| own.iter().all(|edge| stubs.contains(edge)))
        .collect();

    let mut shrinker = Shrinker {
        origins: corners.iter().map(|&corner| vec![corner]).collect(),
        corners,
        edges,
        faces,
    };
    for speck in specks {
        shrinker.shrink(&speck);
    }
    for stub in stubs {
        shrinker.shrink(&[stub]);
    }
}

impl Shrinker<'_> {
    /// Joins all the corners of these edges into one.
    fn shrink(&mut self, stubs: &[usize]) {
        let mut ends: Vec<usize> = Vec::new();
        for edge in stubs.iter().flat_map(|&stub| &self.edges[stub]) {
            ends.extend([edge.from, edge.to]);
        }
        ends.sort_unstable();
        ends.dedup();
        let Some(&kept) = ends.first() else {
            return;
        };

        // A corner that moved farther than half a stub could be too far from its faces.
        let origins: Vec<V3> = ends
            .iter()
            .flat_map(|&end| self.origins[end].clone())
            .collect();
        let middle = origins.iter().sum::<V3>() / origins.len() as f64;
        let farthest = greatest(origins.iter().map(|origin| (origin - middle).norm()));
        let mut loops = self.faces.iter().flat_map(|face| &face.loops);
        if farthest > STUB / 2.0 || loops.any(|steps| would_spoil(steps, self.edges, stubs, &ends))
        {
            return;
        }

        self.corners[kept] = middle;
        self.origins[kept] = origins;
        for &stub in stubs {
            self.edges[stub] = None;
        }
        for steps in self.faces.iter_mut().flat_map(|face| &mut face.loops) {
            steps.retain(|step| !stubs.contains(&step.edge));
        }
        self.faces.retain(|face| !face.loops[0].is_empty());
        for edge in self.edges.iter_mut().flatten() {
            ends.iter()
                .for_each(|&end| edge.move_end(end, kept, middle));
        }
    }
}

/// Whether joining the `ends` of some stubs would leave a loop too few edges, or pinch it shut.
fn would_spoil(
    steps: &[DirectedEdge],
    edges: &[Option<FittedEdge>],
    stubs: &[usize],
    ends: &[usize],
) -> bool {
    let is_passed = |&&corner: &&usize| {
        let mut own_edges = steps.iter().flat_map(|step| &edges[step.edge]);
        own_edges.any(|edge| edge.ends_at(corner))
    };
    let passed = ends.iter().filter(is_passed).count();
    let lost = steps
        .iter()
        .filter(|step| stubs.contains(&step.edge))
        .count();

    let is_speck = lost == steps.len();
    let is_pinched = passed > lost + 1;
    !is_speck && (is_pinched || lost > 0 && steps.len() - lost < FEWEST_EDGES)
}
