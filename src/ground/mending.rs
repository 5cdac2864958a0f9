//! The ends of edges whose last nodes cannot be trusted, because their two patches touch there.

use super::curve::Node;

/// Mends the end of an edge that fades out, and says whether it was one.
///
/// The nodes that crowd such an end have poor tangents, so they are dropped.
pub fn mend_faded_end(nodes: &mut Vec<Node>) -> bool {
    let last = nodes[nodes.len() - 1];
    if !last.fades() {
        return false;
    }
    let Some(good) = nodes.iter().rposition(|node| !node.fades()) else {
        return false;
    };
    end_on_arc(nodes, good);
    true
}

/// Drops the nodes within `reach` of where a rim has stalled at a fold. The rim's inset is singular
/// there, so they crawl by the thousand, with poor tangents.
pub fn mend_folded_rim(nodes: &mut Vec<Node>, reach: f64) {
    let end = nodes[nodes.len() - 1].point;
    if let Some(good) = nodes
        .iter()
        .rposition(|node| (node.point - end).norm() > reach)
    {
        end_on_arc(nodes, good);
    }
}

/// Drops the nodes between a `good` one and the end. The end takes the tangent of the arc that
/// leaves the good node and passes through it.
fn end_on_arc(nodes: &mut Vec<Node>, good: usize) {
    let last = nodes[nodes.len() - 1];
    let chord = (last.point - nodes[good].point).normalize();
    let before = nodes[good].tangent;
    let tangent = chord * (2.0 * chord.dot(&before)) - before;

    nodes.truncate(good + 1);
    nodes.push(Node { tangent, ..last });
}
