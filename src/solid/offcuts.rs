//! Leaving out *offcuts*: pieces of the bar that the wheels cut right off.
//!
//! Strokes that cross under the stock at the tip can free a splinter of it. The body still holds
//! that splinter, as no wheel passes through it, but it is no part of the tool.

use super::face::Face;
use super::fitted_edge::FittedEdge;
use crate::numeric::{greatest, greatest_by};

/// Takes out every face that is not joined to the shank, with its edges. It says whether any was.
pub fn drop_offcuts(edges: &mut [Option<FittedEdge>], faces: &mut Vec<Face>) -> bool {
    let own_edges = |face: &Face| Vec::from_iter(face.loops.iter().flatten().map(|step| step.edge));
    let mut faces_of_edge = vec![Vec::new(); edges.len()];
    for (index, face) in faces.iter().enumerate() {
        for edge in own_edges(face) {
            faces_of_edge[edge].push(index);
        }
    }

    let top = |&index: &usize| greatest(faces[index].boundary.iter().map(|node| node.point.z));
    let mut pending = Vec::from_iter(greatest_by(0..faces.len(), top));
    let mut is_joined = vec![false; faces.len()];
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut is_joined[index], true) {
            for edge in own_edges(&faces[index]) {
                pending.extend(&faces_of_edge[edge]);
            }
        }
    }

    for (edge, beside) in edges.iter_mut().zip(&faces_of_edge) {
        if beside.iter().any(|&face| !is_joined[face]) {
            *edge = None;
        }
    }
    let mut kept = is_joined.iter();
    faces.retain(|_| kept.next() == Some(&true));
    is_joined.contains(&false)
}
