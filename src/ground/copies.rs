//! Edges that are copied from wave to wave of a serrated tool, and not traced again.
//!
//! Each traced edge is copied up the tool for as long as the [`Repeat`] holds, with the corners at
//! its ends. A departure that gets no copy stays open, and is traced like any other.

use super::edge::{Edge, EdgeEnd};
use super::graph::Graph;
use super::repeat::Repeat;

impl Graph<'_> {
    /// Copies an edge onto each wave above it. It stops at a wave that has the edge already, since
    /// that one has been copied in its turn.
    pub(super) fn copy_upward(&mut self, mut edge: usize, repeat: &Repeat) {
        while let Some(copy) = self.edge_above(edge, repeat) {
            edge = self.add_edge(copy);
            self.copied_edges += 1;
        }
    }

    fn edge_above(&mut self, edge: usize, repeat: &Repeat) -> Option<Edge> {
        let Edge { start, end, nodes } = self.edges[edge].as_ref()?;
        let mut copy = Edge {
            start: *start,
            end: *end,
            nodes: nodes
                .iter()
                .map(|node| repeat.node(node))
                .collect::<Option<_>>()?,
        };
        copy.start = self.open_end_above(copy.start, repeat)?;
        copy.end = self.open_end_above(copy.end, repeat)?;

        // A corner that was found by tracing may lie a little off the copy.
        let last = copy.nodes.len() - 1;
        copy.nodes[0].point = self.corners[copy.start.corner].point;
        copy.nodes[last].point = self.corners[copy.end.corner].point;
        Some(copy)
    }

    /// The departure one wave above this one, unless it has an edge. Its corner is added if new.
    fn open_end_above(&mut self, end: EdgeEnd, repeat: &Repeat) -> Option<EdgeEnd> {
        let below = &self.corners[end.corner];
        let Some(corner) = self.known_corner(repeat.point(below.point)?) else {
            let corner = self.add_corner(below.repeated(repeat)?);
            return Some(EdgeEnd { corner, ..end });
        };

        let known = &self.corners[corner];
        let departure = known.departure_above(below, end.departure, repeat)?;
        let is_open = known.departures[departure].edge.is_none();
        is_open.then_some(EdgeEnd { corner, departure })
    }
}
