//! The ground tool as a body: a cross-section, its mass, and the exported solid.

use serde::Serialize;

use crate::solid::AnalysisFaces;
use crate::{ground, solid};

/// The properties of one cross-section, in the tool frame.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Section {
    /// Its height, mm.
    pub z: f64,
    /// Its area, mm².
    pub area: f64,
    /// The x and y of its centroid, mm.
    pub centroid: [f64; 2],
    /// ∫y² about the centroid, mm⁴.
    pub ixx: f64,
    /// ∫x² about the centroid, mm⁴.
    pub iyy: f64,
    /// ∫xy about the centroid, mm⁴.
    pub ixy: f64,
}

/// The mass and balance of the whole tool.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Body {
    /// Its volume, mm³.
    pub volume: f64,
    /// Its mass, g.
    pub mass: f64,
    /// Its centre of mass in the tool frame, mm.
    pub centre_of_mass: [f64; 3],
    /// Its static unbalance, g·mm.
    pub unbalance: f64,
}

/// The exported solid, which may be missing from a build that is otherwise whole.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Solid {
    /// The solid was built, and passed its checks.
    Built(BuiltSolid),
    /// The solid could not be built, so there is no STEP or STL file.
    Missing(MissingSolid),
}

/// The size and accuracy of a solid.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BuiltSolid {
    /// The volume of the exported part, from its cross-sections, mm³.
    pub volume: f64,
    /// The number of faces in the STEP file.
    pub faces: usize,
    /// The farthest that a sampled point of a face or an edge lies from the ground surface, mm.
    pub deviation: f64,
    /// The STEP file's stated uncertainty: the widest gap between an edge and its faces, mm.
    pub uncertainty: f64,
    /// The length of the shortest edge, mm.
    pub shortest_edge: f64,
    /// The number of triangles in the STL file.
    pub triangles: usize,
}

/// What is known of a solid that could not be built.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MissingSolid {
    /// The volume that it would have, from its cross-sections, mm³.
    pub volume: f64,
    /// Why it is missing.
    pub missing: String,
}

/// The solid for CAE: the tool up to its holder, without the features that are too small to mesh.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AnalysisSolid {
    /// Whether its faces are flat or curved.
    pub kind: AnalysisFaces,
    /// The height of its clamped face, which is the stick-out, mm.
    pub length: f64,
    /// Its volume, mm³.
    pub volume: f64,
    /// The number of its faces.
    pub faces: usize,
    /// The length of its shortest edge, mm.
    pub shortest_edge: f64,
    /// The farthest that a sampled point of it, or a corner of the exact solid, lies from the other
    /// solid, mm.
    pub deviation: f64,
    /// The STEP file's stated uncertainty: the widest gap between an edge and its faces, mm.
    pub uncertainty: f64,
    /// Why any earlier attempts failed, each with another least size of feature.
    pub failures: Vec<String>,
}

impl AnalysisSolid {
    pub(crate) fn of(solid: &solid::AnalysisSolid) -> Self {
        Self {
            kind: solid.wanted.faces,
            length: solid.wanted.clamp,
            volume: solid.measures.volume,
            faces: solid.face_roles.len(),
            shortest_edge: solid.shortest_edge,
            deviation: solid.deviation,
            uncertainty: solid.uncertainty,
            failures: solid.failures.iter().map(ToString::to_string).collect(),
        }
    }
}

impl Section {
    pub(crate) fn of(slice: &ground::Slice) -> Self {
        let inertia = &slice.inertia;
        Self {
            z: inertia.z,
            area: inertia.area,
            centroid: inertia.centroid,
            ixx: inertia.ixx,
            iyy: inertia.iyy,
            ixy: inertia.ixy,
        }
    }
}

impl Body {
    pub(crate) fn of(mass: ground::Mass) -> Self {
        Self {
            volume: mass.volume,
            mass: mass.mass,
            centre_of_mass: mass.centre_of_mass,
            unbalance: mass.unbalance,
        }
    }
}

impl Solid {
    pub(crate) fn of(attempt: &crate::error::Result<solid::Solid>, volume: f64) -> Self {
        match attempt {
            Ok(solid) => Self::Built(BuiltSolid {
                volume,
                faces: solid.face_roles.len(),
                deviation: solid.deviation,
                uncertainty: solid.uncertainty,
                shortest_edge: solid.shortest_edge,
                triangles: solid.mesh.triangle_count(),
            }),
            Err(error) => Self::Missing(MissingSolid {
                volume,
                missing: error.cause().into(),
            }),
        }
    }
}
