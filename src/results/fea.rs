//! The tool by three-dimensional finite elements, beside the fast model.

use serde::Serialize;

use crate::solid::AnalysisFaces;

/// What [`jobs::fea`](crate::jobs::fea()) finds. This is `fea.json`.
///
/// Both sides hold the tool rigidly at its stick-out, whatever the design's `[holder]` says.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fea {
    /// See [`FORMAT`](super::FORMAT).
    pub format: u32,
    /// The design's name.
    pub name: String,
    /// From the tip to the clamped face, mm.
    pub stickout: f64,
    /// The mesh that was solved.
    pub mesh: FeaMesh,
    /// The tip's movement in x and in y, for a force at the tip in the same direction, mm/N.
    pub tip_compliance: [Compared; 2],
    /// The lowest two natural frequencies, Hz.
    pub frequencies: [Compared; 2],
    /// The design's cut at the angle where its stress is worst, if there is a `[cut]`.
    pub cut: Option<FeaCut>,
    /// The stress under that cut, or else under 1 N along x at the tip.
    pub stress: FeaStress,
    /// What is doubtful.
    pub warnings: Vec<String>,
}

/// One figure, found both ways.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Compared {
    /// By CalculiX.
    pub fea: f64,
    /// By the fast model.
    pub model: f64,
}

/// A mesh of ten-node tetrahedra.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FeaMesh {
    /// The faces of the solid that was meshed.
    pub faces: AnalysisFaces,
    /// The greatest size of an element at the tip, mm. A thicker shank has larger ones.
    pub size: f64,
    /// The number of nodes.
    pub nodes: usize,
    /// The number of tetrahedra.
    pub tetrahedra: usize,
    /// How many of those came from Gmsh inverted, and were straightened.
    pub straightened: usize,
    /// Its volume, mm³.
    pub volume: f64,
}

/// The forces of a cut at one angle, and what they do to the tip.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FeaCut {
    /// The immersion angle of flute 1 at the tip, degrees.
    pub angle: f64,
    /// The sum of the forces, in the tool frame, N.
    pub force: [f64; 3],
    /// How far the tip moves sideways, mm.
    pub tip_deflection: Compared,
}

/// The greatest principal stress on the surface, N/mm².
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FeaStress {
    /// The FEA's stresses are means over patches of this radius, mm.
    pub patch_radius: f64,
    /// The heights that are clear of the load and of the clamp, mm.
    pub clear: [f64; 2],
    /// The greatest stress between those heights. `None` if they leave no room.
    pub peak: Option<Compared>,
    /// Where the FEA has that peak, mm.
    pub fea_at: Option<[f64; 3]>,
    /// The height at which the fast model has it, mm.
    pub model_z: Option<f64>,
    /// The greatest stress at each height of the whole tool.
    pub by_height: Vec<StressAtHeight>,
}

/// The greatest stress at one height.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct StressAtHeight {
    /// The height, mm.
    pub z: f64,
    /// The stress, N/mm².
    pub stress: Compared,
}

impl Compared {
    /// By what share the fast model's figure is above the FEA's. It is 0 if the FEA's is.
    pub fn difference(&self) -> f64 {
        if self.fea == 0.0 {
            0.0
        } else {
            self.model / self.fea - 1.0
        }
    }
}
