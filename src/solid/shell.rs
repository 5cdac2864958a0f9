//! Sewing the faces into one closed shell, whose topology the truck crate checks.

use truck_topology::compress::CompressedSolid;
use truck_topology::{Edge, Shell, Solid, Vertex, Wire};

use super::curve::Curve;
use super::fitted_edge::FittedEdge;
use super::placement::Point;
use super::surface::Surface;
use crate::ground::{DirectedEdge, Direction, Lost};
use crate::numeric::V3;

/// The solid's topology, with its exported geometry.
pub type Shape = CompressedSolid<Point, Curve, Surface>;

/// Fails unless the faces make one closed, oriented and manifold shell. Each face is its loops,
/// with the outer one first, and its surface.
pub fn sew(
    corners: &[V3],
    edges: &[Option<FittedEdge>],
    faces: impl Iterator<Item = (Vec<Vec<DirectedEdge>>, Surface)>,
) -> Result<Shape, Lost> {
    let vertices: Vec<_> = corners.iter().map(|&p| Vertex::new(Point(p))).collect();
    let some_corner = |step: DirectedEdge| edges[step.edge].as_ref().map(|edge| corners[edge.from]);
    let edges: Vec<_> = edges
        .iter()
        .map(|edge| shared_edge(edge.as_ref()?, &vertices))
        .collect();

    let mut shell = Shell::new();
    for (loops, surface) in faces {
        let place = some_corner(loops[0][0]).unwrap_or_default();
        let boundaries = loops.iter().map(|steps| boundary(steps, &edges));
        let sewn = truck_topology::Face::try_new(boundaries.collect(), surface)
            .map_err(|_| Lost::new(place, "a face touches itself"))?;
        shell.push(sewn);
    }

    let open = "the faces do not make one closed shell, with the origin";
    let solid = Solid::try_new(vec![shell]).map_err(|_| Lost::new(V3::zeros(), open))?;
    Ok(solid.compress())
}

/// The edge that two faces share. `None` if both its ends are the same corner.
fn shared_edge(edge: &FittedEdge, vertices: &[Vertex<Point>]) -> Option<Edge<Point, Curve>> {
    let curve = Curve::of(&edge.spline);
    Edge::try_new(&vertices[edge.from], &vertices[edge.to], curve).ok()
}

fn boundary(steps: &[DirectedEdge], edges: &[Option<Edge<Point, Curve>>]) -> Wire<Point, Curve> {
    let mut wire = Wire::new();
    for step in steps {
        if let Some(edge) = &edges[step.edge] {
            wire.push_back(match step.direction {
                Direction::Forward => edge.clone(),
                Direction::Backward => edge.inverse(),
            });
        }
    }
    wire
}
