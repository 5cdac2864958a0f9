//! Faces: the closed boundaries of each patch, with their holes.
//!
//! Every loop has its patch on the left. So in the patch's chart an outer boundary runs
//! anticlockwise, and the boundary of a hole runs clockwise.

use rayon::prelude::*;

use super::boundary::BoundaryPoint;
use super::chart::Chart;
use super::fitted_edge::FittedEdge;
use crate::ground::{Body, DirectedEdge, Direction, Graph, Lost, Node, Patch};
use crate::numeric::{V2, V3, double_area, encloses};

/// The part of one patch that lies within a loop of edges, less any holes.
pub struct Face {
    pub patch: Patch,
    pub chart: Chart,
    /// The outer boundary, and then any holes.
    pub loops: Vec<Vec<DirectedEdge>>,
    /// The nodes of the outer boundary.
    pub boundary: Vec<BoundaryPoint>,
}

impl Face {
    /// Every face that a graph's edges bound, in the order of their patches.
    pub fn all(body: &Body, graph: &Graph) -> Result<Vec<Self>, Lost> {
        let one_per_loop: Vec<Self> = graph
            .loops()?
            .into_par_iter()
            .map(|steps| Self::within(body, graph, steps))
            .collect::<Result<_, _>>()?;
        let (mut faces, holes): (Vec<Self>, Vec<Self>) = one_per_loop
            .into_par_iter()
            .partition(|face| double_area(&face.outline()) > 0.0);

        for hole in holes {
            let Some(face) = faces.iter_mut().find(|face| face.surrounds(&hole)) else {
                return Err(Lost::new(hole.some_point(), "a hole lies in no face"));
            };
            face.loops.extend(hole.loops);
        }

        faces.sort_by_key(|face| face.patch.key());
        Ok(faces)
    }

    /// The face on the left of one loop.
    fn within(body: &Body, graph: &Graph, steps: Vec<DirectedEdge>) -> Result<Self, Lost> {
        let mut patch = None;
        let mut boundary = Vec::new();
        for &step in &steps {
            let left = step.direction.left_patch();
            for node in nodes_after_first(graph, step) {
                patch.get_or_insert(node.patches[left]);
                boundary.push(BoundaryPoint {
                    point: node.point,
                    inward: node.feet[left].normal,
                    t: node.feet[left].t,
                });
            }
        }
        let patch = patch.expect("a loop has an edge, and an edge has two nodes");

        let chart = Chart::through(body, &patch, &boundary)
            .ok_or(Lost::new(boundary[0].point, "no surface fits a face"))?;
        Ok(Self {
            patch,
            chart,
            loops: vec![steps],
            boundary,
        })
    }

    /// An exact point of the outer boundary.
    pub fn some_point(&self) -> V3 {
        self.boundary[0].point
    }

    /// The edges round it and round its holes, out of all the solid's.
    pub fn edges<'a>(
        &'a self,
        all: &'a [Option<FittedEdge>],
    ) -> impl Iterator<Item = &'a FittedEdge> {
        self.loops.iter().flatten().flat_map(|step| &all[step.edge])
    }

    /// The distance from its surface to a point that is near it, in mm.
    pub fn gap(&self, point: V3) -> f64 {
        self.chart.gap(self.chart.locate(point), point)
    }

    fn surrounds(&self, hole: &Self) -> bool {
        self.patch.key() == hole.patch.key()
            && encloses(&self.outline(), self.chart.locate(hole.some_point()))
    }

    /// The outer boundary as a polygon in the chart.
    fn outline(&self) -> Vec<V2> {
        let boundary = self.boundary.iter();
        boundary.map(|node| self.chart.locate(node.point)).collect()
    }
}

/// An edge's nodes in the order of travel, without the one that it shares with the edge before.
fn nodes_after_first<'a>(graph: &'a Graph, step: DirectedEdge) -> Vec<&'a Node> {
    let nodes = graph.edge_of(step).nodes.iter();
    match step.direction {
        Direction::Forward => nodes.skip(1).collect(),
        Direction::Backward => nodes.rev().skip(1).collect(),
    }
}
