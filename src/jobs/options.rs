//! What the jobs that grind a design are told besides the design.

use crate::design::Cutter;
use crate::error::{Error, Result};
use crate::machine::{Machine, Position};
use crate::output::summary::rounded;
use crate::setup::Measured;
use crate::solid::AnalysisFaces;

/// The shortest tip that can be exported, as a share of the tool's radius.
const SHORTEST_TIP: f64 = 0.4;

// The chord error of the mesh, as shares of the tool's radius. The count of triangles grows as the
// error shrinks, which bounds it below; above, the mesh would lose the shape of the flutes.
const FINEST_MESH: f64 = 2e-5;
const USUAL_MESH: f64 = 0.002;
const COARSEST_MESH: f64 = 0.1;

/// No work zero is farther than this from another, in mm or degrees. It is the longest travel.
const FARTHEST_ORIGIN: f64 = 9999.0;

/// What a job is told besides the design. Start from `Options::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A first part's measurements, to correct the fluting set-up by.
    pub measured: Option<Measured>,
    /// Exports the solid only from the tip to this height, mm.
    pub cut_at: Option<f64>,
    /// The chord error of `tool.stl`, mm. The default is a thousandth of the diameter.
    pub stl_tolerance: Option<f64>,
    /// What the faces of `analysis.step` are.
    pub analysis_faces: AnalysisFaces,
    /// For [`verify`](super::verify()): where the program's work zero lies from the set-up sheet's.
    /// Each entry is an axis's letter on the control, and its value there in mm or degrees.
    pub origin: Vec<(char, f64)>,
}

impl Options {
    /// Refuses lengths that do not suit the size of this cutter.
    pub(super) fn check(&self, cutter: &Cutter) -> Result<()> {
        let radius = cutter.teeth.radius;
        if let Some(z) = self.cut_at {
            check_length("--cut-at", z, SHORTEST_TIP * radius, cutter.overall_length)?;
        }
        if let Some(error) = self.stl_tolerance {
            let finest = FINEST_MESH * radius;
            check_length("--stl-tolerance", error, finest, COARSEST_MESH * radius)?;
        }
        Ok(())
    }

    /// The program's work zero, on each axis of a machine.
    pub(super) fn origin_on(&self, machine: &Machine) -> Result<Position> {
        let mut origin = Position::default();
        for &(letter, value) in &self.origin {
            let letters = machine.axes.map(|axis| axis.letter.to_string()).join(", ");
            let Some(axis) = machine.axis_named(letter.to_ascii_uppercase()) else {
                let message = format!(
                    "--origin names {letter}, which machine {} lacks",
                    machine.name
                );
                return Err(Error::input(message, format!("name only {letters}")));
            };
            if !(-FARTHEST_ORIGIN..=FARTHEST_ORIGIN).contains(&value) {
                let remedy = format!("give {} to {FARTHEST_ORIGIN}", -FARTHEST_ORIGIN);
                return Err(Error::input(
                    format!("--origin cannot have {letter} at {value}"),
                    remedy,
                ));
            }
            origin[axis] = value;
        }
        Ok(origin)
    }

    /// The chord error of the mesh for a tool of this radius, mm.
    pub(super) fn mesh_tolerance(&self, radius: f64) -> f64 {
        self.stl_tolerance.unwrap_or(USUAL_MESH * radius)
    }
}

pub(super) fn check_length(flag: &str, length: f64, low: f64, high: f64) -> Result<()> {
    // The bounds are held as they are printed, so that a bound typed back in is accepted.
    let low = rounded(low, 6);
    let high = rounded(high, 6);
    if (low..=high).contains(&length) {
        return Ok(());
    }
    Err(Error::input(
        format!("{flag} cannot be {length} for this tool"),
        format!("give {low} to {high} mm"),
    ))
}
