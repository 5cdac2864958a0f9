//! The forces on a rigid tool over one turn, in the cut's frame.

use std::f64::consts::TAU;

use serde::Serialize;

use super::Scan;
use crate::design::{Cut, Silhouette};
use crate::milling;
use crate::numeric::greatest;
use crate::units::METRES_PER_MM;

/// The forces that [`jobs::forces`](crate::jobs::forces()) finds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CuttingForces {
    /// See [`FORMAT`](super::FORMAT).
    pub format: u32,
    /// The design's name.
    pub name: String,
    /// The sizes of the edges, if they are scanned. Otherwise the JSON has no such key.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scan: Option<Scan>,
    /// The forces of the design's `[cut]`.
    pub forces: Forces,
    /// What is doubtful in the design's scan or tap tests.
    pub warnings: Vec<String>,
}

/// The load of a cut on the tool and the spindle.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Forces {
    /// The forces on the tool as it is. Its keys stand beside the others in the JSON.
    #[serde(flatten)]
    pub figures: ForceFigures,
    /// For designed serrations, the forces of the same cut with smooth edges.
    pub unserrated: Option<ForceFigures>,
    /// The torque on the spindle.
    pub torque: Torque,
    /// The cut's spindle speed, rpm, if the design gives it.
    pub spindle_speed: Option<f64>,
    /// The mean power at that speed, W.
    pub power: Option<f64>,
    /// What a designed nose does in this cut. Without one, the JSON has no such key.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nose: Option<NoseCut>,
}

/// The size at which a nose cuts, and the finish that it leaves.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NoseCut {
    /// The tool's diameter at the axial depth, mm. The cutting speed is greatest there.
    pub cutting_diameter: f64,
    /// The height of the ridge between two passes that are the radial depth apart, mm.
    pub scallop_height: f64,
}

impl NoseCut {
    /// `None` for a square end.
    pub(crate) fn of(outline: &Silhouette, cut: &Cut) -> Option<Self> {
        outline.has_nose().then(|| Self {
            cutting_diameter: 2.0 * outline.radius_at(cut.axial_depth),
            scallop_height: outline.scallop(cut.radial_depth).min(cut.axial_depth),
        })
    }
}

/// The mean and the peaks of the force on the tool.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ForceFigures {
    /// The mean force along the feed, across it and along the axis, N.
    pub mean: [f64; 3],
    /// The greatest force square to the axis, N.
    pub peak_resultant: f64,
    /// The same for each tooth alone, N.
    pub tooth_peaks: Vec<f64>,
    /// The greatest tooth peak over the least; `None` if a tooth never cuts.
    pub tooth_peak_ratio: Option<f64>,
}

/// The torque on the spindle over one turn.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Torque {
    /// The mean, N·mm.
    pub mean: f64,
    /// The greatest, N·mm.
    pub peak: f64,
}

impl Forces {
    pub(crate) fn of(
        forces: &milling::Forces,
        unserrated: Option<&milling::Forces>,
        spindle_speed: Option<f64>,
    ) -> Self {
        let torque = Torque {
            mean: forces.torques.iter().sum::<f64>() / forces.torques.len() as f64,
            peak: greatest(forces.torques.iter().copied()),
        };

        Self {
            figures: ForceFigures::of(forces),
            unserrated: unserrated.map(ForceFigures::of),
            torque,
            spindle_speed,
            nose: None,
            power: spindle_speed.map(|rpm| torque.mean * METRES_PER_MM * rpm * TAU / 60.0),
        }
    }
}

impl ForceFigures {
    pub(crate) fn of(forces: &milling::Forces) -> Self {
        Self {
            mean: forces.mean().into(),
            peak_resultant: forces.peak_resultant(),
            tooth_peaks: forces.tooth_peaks.clone(),
            tooth_peak_ratio: forces.tooth_peak_ratio(),
        }
    }
}
