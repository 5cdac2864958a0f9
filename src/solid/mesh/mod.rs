//! A watertight triangle mesh of the solid.
//!
//! Each edge is divided into chords once, and the two faces beside it share those points, so the
//! mesh has no cracks. Each face is then filled with triangles in its own chart.

mod chords;
mod sampling;
mod triangulation;

use rayon::prelude::*;
use truck_meshalgo::prelude::{
    CalcVolume, Faces, PolygonMesh, ShellCondition, StandardAttributes, Topology,
};
use truck_meshalgo::rexport_polymesh::stl;

use super::face::Face;
use super::fitted_edge::FittedEdge;
use super::placement::{from_truck, to_truck};
use crate::error::Error;
use crate::ground::Lost;
use crate::numeric::{V2, V3};
use chords::{Chords, Limits};
use triangulation::FaceMesh;
pub(super) use triangulation::fenced_triangles;

/// How many times the faces are tried. Each failure halves the chords round that face, so the last
/// try has up to 64 times as many.
const MOST_TRIES: usize = 7;

/// The solid's surface as triangles.
pub struct Mesh {
    polygons: PolygonMesh,
    /// The triangles come face by face, and this is how many each face has.
    pub face_sizes: Vec<usize>,
}

impl Mesh {
    /// The mesh, and for each face some places in its chart that are well inside it.
    ///
    /// A chord may stray `tolerance` mm from the surface, and should be no longer than `longest`.
    pub(super) fn of(
        corners: &[V3],
        edges: &[Option<FittedEdge>],
        faces: &[Face],
        tolerance: f64,
        longest: f64,
    ) -> Result<(Self, Vec<Vec<V2>>), Lost> {
        let limits = Limits { tolerance, longest };
        let mut fineness = vec![1.0; edges.len()];
        let mut failed_at = V3::zeros();

        for _ in 0..MOST_TRIES {
            let chords = Chords::of(corners, edges, &fineness, limits);
            let meshes: Vec<Option<FaceMesh>> = faces
                .par_iter()
                .map(|face| FaceMesh::of(face, &chords, limits))
                .collect();

            if meshes.iter().all(Option::is_some) {
                let meshes: Vec<FaceMesh> = meshes.into_iter().flatten().collect();
                let places = faces
                    .par_iter()
                    .zip(&meshes)
                    .map(|(face, mesh)| sampling::places(&face.chart, mesh))
                    .collect();
                return Ok((Self::join(chords.points, &meshes)?, places));
            }

            // A face fails where it is so thin that the chords of its two sides have crossed.
            for (face, mesh) in faces.iter().zip(&meshes) {
                if mesh.is_none() {
                    for step in face.loops.iter().flatten() {
                        fineness[step.edge] *= 2.0;
                    }
                    failed_at = face.some_point();
                }
            }
        }
        Err(Lost::new(failed_at, "a face cannot be meshed"))
    }

    /// One mesh from those of the faces. `points` are the ones that they share, along the edges.
    fn join(mut points: Vec<V3>, meshes: &[FaceMesh]) -> Result<Self, Lost> {
        let mut triangles = Vec::new();
        for mesh in meshes {
            // The place in the whole mesh of each of this face's vertices.
            let mut places = mesh.shared.clone();
            for inner in &mesh.vertices[mesh.shared.len()..] {
                places.push(points.len());
                points.push(inner.point);
            }
            for triangle in &mesh.triangles {
                triangles.push(triangle.map(|vertex| places[vertex]));
            }
        }

        let attributes = StandardAttributes {
            positions: points.into_iter().map(to_truck).collect(),
            ..Default::default()
        };
        match PolygonMesh::try_new(attributes, Faces::from_iter(&triangles)) {
            Ok(polygons) if polygons.shell_condition() == ShellCondition::Closed => Ok(Self {
                polygons,
                face_sizes: meshes.iter().map(|mesh| mesh.triangles.len()).collect(),
            }),
            _ => {
                let why = "the mesh is not watertight, with the origin";
                Err(Lost::new(V3::zeros(), why))
            }
        }
    }

    /// In mm³ and mm².
    pub fn volume_and_area(&self) -> (f64, f64) {
        let positions = self.polygons.positions();
        let mut area = 0.0;
        for triangle in self.polygons.tri_faces() {
            let [a, b, c] = triangle.map(|vertex| from_truck(positions[vertex.pos]));
            area += (b - a).cross(&(c - a)).norm() / 2.0;
        }
        (self.polygons.volume(), area)
    }

    pub fn triangle_count(&self) -> usize {
        self.polygons.tri_faces().len()
    }

    /// The vertices, in mm.
    pub fn points(&self) -> Vec<[f64; 3]> {
        let positions = self.polygons.positions();
        positions.iter().map(|&point| point.into()).collect()
    }

    /// Three indices into [`Self::points`] for each triangle, anticlockwise from outside.
    pub fn corners(&self) -> impl Iterator<Item = usize> {
        let triangles = self.polygons.tri_faces();
        triangles.iter().flatten().map(|vertex| vertex.pos)
    }

    /// Binary STL, in mm.
    pub fn stl(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        stl::write(&self.polygons, &mut bytes, stl::StlType::Binary).map_err(|cause| {
            Error::refused(
                format!("the STL cannot be made: {cause}"),
                "give a larger --stl-tolerance",
            )
        })?;
        Ok(bytes)
    }
}
