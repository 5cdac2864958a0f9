//! The faces and the mesh that follow from the edges found so far.

use rayon::prelude::*;

use super::face::Face;
use super::fitted_edge::FittedEdge;
use super::mesh::Mesh;
use super::offcuts::drop_offcuts;
use super::slivers::dissolve_slivers;
use super::stubs::collapse_stubs;
use super::surface::Surface;
use super::tolerances::EXACT_DEPTH;
use crate::ground::{Body, Graph, Lost};
use crate::numeric::{V2, V3};

/// A solid that has not been checked. Its corners and edges keep their places in the graph.
pub struct Draft {
    pub corners: Vec<V3>,
    /// `None` for an edge that was taken out, by the tracer or as a stub.
    pub edges: Vec<Option<FittedEdge>>,
    pub faces: Vec<Face>,
    /// Each face's surface as it is exported.
    pub surfaces: Vec<Surface>,
    pub mesh: Mesh,
    pub samples: Vec<FaceSample>,
    /// Whether a loose piece of the body is left out.
    pub has_offcut: bool,
}

/// A point of an exported face, well inside its boundary.
pub struct FaceSample {
    /// The face's place in the draft.
    pub face: usize,
    /// The point's place in that face's chart.
    pub uv: V2,
    pub point: V3,
    /// Its depth in the ground body in mm, which would ideally be 0.
    pub depth: f64,
}

impl Draft {
    /// `mesh_tolerance` is the mesh's chord error, in mm.
    pub fn of(body: &Body, graph: &Graph, mesh_tolerance: f64) -> Result<Self, Lost> {
        let mut corners: Vec<V3> = graph.corners.iter().map(|corner| corner.point).collect();
        let mut edges: Vec<Option<FittedEdge>> = graph
            .edges
            .par_iter()
            .map(|edge| edge.as_ref().map(FittedEdge::of))
            .collect();
        let mut faces = Face::all(body, graph)?;
        let has_offcut = drop_offcuts(&mut edges, &mut faces);
        collapse_stubs(&mut corners, &mut edges, &mut faces);
        dissolve_slivers(&corners, &mut edges, &mut faces);

        let surfaces: Vec<Surface> = faces
            .par_iter()
            .map(|face| Surface::of(body, face))
            .collect();
        let (mesh, places) = Mesh::of(&corners, &edges, &faces, mesh_tolerance, body.radius)?;
        let samples = sample_faces(body, &faces, &surfaces, &places);

        Ok(Self {
            corners,
            edges,
            faces,
            surfaces,
            mesh,
            samples,
            has_offcut,
        })
    }
}

/// `places` has, for each face, the places in its chart to sample.
fn sample_faces(
    body: &Body,
    faces: &[Face],
    surfaces: &[Surface],
    places: &[Vec<V2>],
) -> Vec<FaceSample> {
    (0..faces.len())
        .into_par_iter()
        .flat_map_iter(|face| {
            places[face].iter().map(move |&uv| {
                let point = surfaces[face].point(&faces[face].chart, uv);
                FaceSample {
                    face,
                    uv,
                    point,
                    depth: body.depth(point, EXACT_DEPTH),
                }
            })
        })
        .collect()
}
