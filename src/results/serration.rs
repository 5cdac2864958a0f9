//! Serrations: how a design's are ground, and which profile fits a measured edge.

use serde::Serialize;

use crate::design::Cutter;
use crate::identify;
use crate::plan::Plan;

/// How a design's serrations are ground.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Serration {
    /// The name of the profile, such as `trapezoidal`.
    pub profile: String,
    /// The length of one wave along the edge, mm.
    pub wavelength: f64,
    /// The depth from crest to valley, mm.
    pub amplitude: f64,
    /// The least angle between the flank and the cutting direction on a serrated edge, degrees.
    pub least_clearance: f64,
    /// The tightest radius of the valley as the wheel sees it, mm.
    pub valley_radius: f64,
    /// The grooves that each stroke grinds, which are the ribs of the form wheel.
    pub ribs: usize,
    /// The shelf wheels that could trace the profile in place of a form wheel.
    pub tracing_wheels: Vec<TracingWheel>,
}

/// A shelf wheel that can trace a serration, stroke by stroke.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TracingWheel {
    /// The wheel's name.
    pub wheel: String,
    /// The number of strokes that it needs for one wave.
    pub strokes_per_wave: usize,
}

/// The profiles that [`jobs::fit_serration`](crate::jobs::fit_serration()) fits to an edge.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SerrationFit {
    /// See [`FORMAT`](super::FORMAT).
    pub format: u32,
    /// One fit for each profile, the best first. The ranking charges for each fitted dimension.
    pub fits: Vec<ProfileFit>,
}

/// One profile, fitted to a measured edge.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ProfileFit {
    /// The name of the profile.
    pub profile: String,
    /// The length of one wave along the edge, mm.
    pub wavelength: f64,
    /// The depth from crest to valley, mm.
    pub amplitude: f64,
    /// Where a crest lies, in degrees of one wave from the start of the edge.
    pub phase: f64,
    /// The root mean square of the points' misses, mm.
    pub rms: f64,
    /// The `[serration]` table that puts this profile in a design.
    pub table: String,
}

impl Serration {
    /// `None` for a tool with smooth edges.
    pub(crate) fn of(cutter: &Cutter, plan: &Plan) -> Option<Self> {
        let designed = cutter.teeth.serration.as_ref()?;
        let planned = plan.serrating.as_ref()?;

        let mut tracing_wheels = Vec::new();
        for (wheel, strokes) in &planned.tracing_wheels {
            tracing_wheels.push(TracingWheel {
                wheel: wheel.clone(),
                strokes_per_wave: *strokes,
            });
        }

        Some(Self {
            profile: designed.name.into(),
            ribs: planned.ribs,
            wavelength: designed.profile.wavelength,
            amplitude: designed.profile.amplitude,
            least_clearance: planned.least_clearance,
            valley_radius: planned.valley_radius,
            tracing_wheels,
        })
    }
}

impl ProfileFit {
    pub(crate) fn of(fit: identify::Fit) -> Self {
        Self {
            profile: fit.profile.into(),
            wavelength: fit.wavelength,
            amplitude: fit.amplitude,
            phase: fit.phase,
            rms: fit.rms,
            table: fit.table,
        }
    }
}
