//! Which wheel grinds each flute and in what pose, and the choices that were passed over.

use serde::Serialize;

use super::{FluteShape, Margin, MountedWheel};
use crate::design::{self, Cutter};
use crate::envelope::Pose;
use crate::machine::NumberedWheel;
use crate::setup;
use crate::wheel::Wheel;

/// The chord error of a fluting wheel's listed outline, mm. Rake is a tangent to what this outline
/// grinds, so a reader who grinds with the polygon needs it finer than any other.
const FLUTING_CHORD_ERROR: f64 = 1e-5;

/// The chord error of every other listed outline, mm. It is a fifth of the finest tolerance of the
/// inspection; a finer one only lengthens the report.
const OTHER_CHORD_ERROR: f64 = 2e-4;

/// The set-up of all the flutes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Setup {
    /// The method of fluting.
    pub method: Method,
    /// Each flute's set-up, from flute 1.
    pub flutes: Vec<Flute>,
    /// The wheels, in the order of their tool numbers.
    pub wheels: Vec<MountedWheel>,
    /// The fluting wheels that were tried. The first is the one that was chosen.
    pub candidates: Vec<Candidate>,
    /// For the 2-axis method, the dressings of the chosen wheel that grind flute 1.
    pub dressings: Vec<Dressing>,
}

/// How a wheel is made to grind the designed flute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub enum Method {
    /// The wheel is used as it is, and its pose is solved for.
    #[serde(rename = "5-axis")]
    FiveAxis,
    /// The wheel is dressed to a cone that suits the flute.
    #[serde(rename = "2-axis")]
    TwoAxis,
}

/// One flute's set-up.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Flute {
    /// The name of its wheel.
    pub wheel: String,
    /// The wheel's pose, for the tool's own hands of cut and helix.
    pub pose: Pose,
    /// What that pose grinds. Its keys stand beside the others in the JSON.
    #[serde(flatten)]
    pub shape: FluteShape,
    /// How far the set-up is from interference.
    pub margin: Margin,
    /// How the flute moves with errors in the set-up.
    pub sensitivity: Sensitivity,
}

/// The change in a flute for each mm or degree of change in its set-up.
///
/// A rate is `None` where the changed set-up grinds no flute.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Sensitivity {
    /// For each mm of the pose's `dx`.
    pub dx: Option<FluteShape>,
    /// For each mm of the pose's `dy`.
    pub dy: Option<FluteShape>,
    /// For each degree of the pose's `beta`.
    pub beta: Option<FluteShape>,
    /// For each mm of the wheel's diameter.
    pub wheel_diameter: Option<FluteShape>,
    /// For each mm of the wheel's corner radius.
    pub corner_radius: Option<FluteShape>,
}

/// A fluting wheel that was tried. Exactly one of `margin` and `fails` is present.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Candidate {
    /// The wheel's name.
    pub wheel: String,
    /// Its least margin as a share of what a shop would want; 1 and above is comfortable.
    pub margin: Option<f64>,
    /// Why it cannot grind the flutes.
    pub fails: Option<String>,
}

/// One way to dress a wheel for the 2-axis method.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Dressing {
    /// The width of the rim that is left cylindrical, mm.
    pub land: f64,
    /// The angle of the cone beside it, degrees.
    pub cone_angle: f64,
    /// The pose's `beta` for this dressing, degrees.
    pub beta: f64,
    /// The volume that is dressed off a plain cylinder of the wheel's size, mm³.
    pub removed: f64,
}

impl Setup {
    /// `wheels` are in the order of their tool numbers.
    pub(crate) fn of(cutter: &Cutter, setup: &setup::Setup, wheels: &[NumberedWheel]) -> Self {
        let flutes = setup.flutes.iter().enumerate();
        let candidates = setup.candidates.iter().map(|candidate| Candidate {
            wheel: candidate.wheel.clone(),
            margin: candidate.margin,
            fails: candidate.fails.clone(),
        });
        let dressings = setup.dressings.iter().map(|dressing| Dressing {
            land: dressing.land,
            cone_angle: dressing.cone_angle,
            beta: dressing.beta,
            removed: dressing.removed,
        });

        Self {
            method: Method::of(cutter.grinding.method),
            flutes: flutes
                .map(|(index, flute)| Flute::of(cutter, index, flute))
                .collect(),
            wheels: wheels.iter().map(|own| mounted(setup, own)).collect(),
            candidates: candidates.collect(),
            dressings: dressings.collect(),
        }
    }
}

fn mounted(
    setup: &setup::Setup,
    NumberedWheel { tool_number, wheel }: &NumberedWheel,
) -> MountedWheel {
    MountedWheel {
        tool_number: *tool_number,
        name: wheel.name.clone(),
        dressing: wheel.dressing(),
        outline: listed_outline(setup, wheel),
    }
}

/// A wheel's outline as a report lists it.
pub(super) fn listed_outline(setup: &setup::Setup, wheel: &Wheel) -> Vec<[f64; 2]> {
    let grinds_a_flute = setup.flutes.iter().any(|flute| flute.wheel.same_as(wheel));
    let chord_error = if grinds_a_flute {
        FLUTING_CHORD_ERROR
    } else {
        OTHER_CHORD_ERROR
    };
    wheel.outline.points(chord_error)
}

impl Flute {
    fn of(cutter: &Cutter, index: usize, flute: &setup::Flute) -> Self {
        // The solvers work on a right-hand cut, of which a left-hand cut is the mirror image.
        let left_cut = cutter.teeth.left_cut;
        let pose = if left_cut {
            flute.pose().mirrored()
        } else {
            flute.pose()
        };
        let rates = setup::Sensitivity::of(flute, cutter.bar(index), left_cut);

        Self {
            wheel: flute.wheel.name.clone(),
            pose,
            shape: FluteShape::of(flute.solution.shape),
            margin: Margin::of(flute.solution.margin),
            sensitivity: Sensitivity::of(rates),
        }
    }
}

impl Method {
    pub(crate) fn of(method: design::Method) -> Self {
        match method {
            design::Method::FiveAxis => Self::FiveAxis,
            design::Method::TwoAxis => Self::TwoAxis,
        }
    }
}

impl Sensitivity {
    pub(crate) fn of(rates: setup::Sensitivity) -> Self {
        Self {
            dx: rates.dx.map(FluteShape::of),
            dy: rates.dy.map(FluteShape::of),
            beta: rates.beta.map(FluteShape::of),
            wheel_diameter: rates.wheel_diameter.map(FluteShape::of),
            corner_radius: rates.corner_radius.map(FluteShape::of),
        }
    }
}
