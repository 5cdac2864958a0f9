//! The results of the jobs that grind a whole design, and of the job that writes one.

use serde::Serialize;

use super::{
    AnalysisSolid, Body, Cam, Deflection, Fallbacks, Forces, Inspection, Program, Section,
    Serration, Setup, Solid, Stability, Stiffness,
};
use crate::setup::Measured;

/// Everything that [`jobs::build`](crate::jobs::build()) finds. This is `report.json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Build {
    /// See [`FORMAT`](super::FORMAT).
    pub format: u32,
    /// The design's name.
    pub name: String,
    /// The fluting set-ups and all the wheels. Its keys stand at the top level of the JSON.
    #[serde(flatten)]
    pub setup: Setup,
    /// The packs that the program may mount. The key is left out if the machine has none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub packs: Vec<super::Pack>,
    /// The measurements that the fluting set-up was corrected by.
    pub measured: Option<Measured>,
    /// The outline of the bar before grinding, as `[z, radius]` in rising z.
    pub blank: Vec<[f64; 2]>,
    /// How the serrations are ground, if the design has any.
    pub serration: Option<Serration>,
    /// The grinding program.
    pub program: Program,
    /// What the replay of that program measures.
    pub inspection: Inspection,
    /// The cross-section at half the flute length.
    pub section: Section,
    /// The mass and balance of the whole tool.
    pub body: Body,
    /// The solid of `tool.step` and `tool.stl`.
    pub solid: Solid,
    /// The solid of `analysis.step`. If it is missing, `solid` or a warning says why.
    pub analysis: Option<AnalysisSolid>,
    /// Where the cross-sections or the solid could not be traced in the usual way.
    pub fallbacks: Fallbacks,
    /// The height up to which the solid was asked for.
    pub cut_at: Option<f64>,
    /// How stiff the tool is in its holder.
    pub stiffness: Stiffness,
    /// The forces of the design's `[cut]`. Without one, the JSON has no such key.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forces: Option<Forces>,
    /// How the tool bends under those forces.
    pub deflection: Option<Deflection>,
    /// The limits of chatter, if the design has a `[stability]`.
    pub stability: Option<Stability>,
    /// The files for CAM, and what each could not hold.
    pub cam: Cam,
    /// What is doubtful, although the tool can be ground.
    pub warnings: Vec<String>,
}

/// The fluting set-ups that [`jobs::solve`](crate::jobs::solve()) finds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Solution {
    /// See [`FORMAT`](super::FORMAT).
    pub format: u32,
    /// The design's name.
    pub name: String,
    /// The set-ups, with the fluting wheels only. Its keys stand at the top level of the JSON.
    #[serde(flatten)]
    pub setup: Setup,
    /// What is doubtful in the set-ups.
    pub warnings: Vec<String>,
}

/// What [`jobs::verify`](crate::jobs::verify()) measures on the replay of a program.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// See [`FORMAT`](super::FORMAT).
    pub format: u32,
    /// The design's name.
    pub name: String,
    /// The measurements and the verdict.
    pub inspection: Inspection,
    /// What is doubtful in the program's text.
    pub warnings: Vec<String>,
}

/// The stiffness and deflection that [`jobs::deflect`](crate::jobs::deflect()) finds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bending {
    /// See [`FORMAT`](super::FORMAT).
    pub format: u32,
    /// The design's name.
    pub name: String,
    /// How stiff the tool is in its holder.
    pub stiffness: Stiffness,
    /// The forces of the design's `[cut]`. Without one, the JSON has no such key.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forces: Option<Forces>,
    /// How the tool bends under those forces.
    pub deflection: Option<Deflection>,
    /// What is doubtful in the grinding of the tool.
    pub warnings: Vec<String>,
}

/// The design that [`jobs::new_design`](crate::jobs::new_design()) wrote.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NewDesign {
    /// See [`FORMAT`](super::FORMAT).
    pub format: u32,
    /// The path of the new file.
    pub file: String,
    /// The text of the new file.
    pub design: String,
    /// What the design had to leave out.
    pub warnings: Vec<String>,
}
