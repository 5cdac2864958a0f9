//! Where a build could not trace the tool in the usual way, and what it did instead.
//!
//! `docs/methods.md` describes each fallback, and what it costs in accuracy.

use serde::Serialize;

use crate::ground;

/// Every cross-section that was not simply traced where it was asked for, and the solid's attempts.
///
/// The lists cover the whole tool, the exported part if that is shorter, and the section at half
/// the flute length. Each is in rising z.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fallbacks {
    /// The sections that were summed along rays.
    pub slices_by_rays: Vec<SliceByRays>,
    /// The sections that were moved. Nearly every tool has one at a joint of the blank.
    pub moved_slices: Vec<MovedSlice>,
    /// Which attempt built the solid. `None` if the solid is missing.
    pub solid: Option<Attempts>,
}

/// A cross-section that no attempt could trace, and that was summed along rays from the axis.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SliceByRays {
    /// Its height, mm.
    pub z: f64,
    /// What stopped the last attempt, and where.
    pub why: String,
}

/// A cross-section that was traced at another height than was asked for.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MovedSlice {
    /// The height that was asked for, mm.
    pub asked_z: f64,
    /// The height that was traced, mm.
    pub z: f64,
    /// If the first attempt succeeded, the section was moved off a joint of the blank. In the JSON
    /// these keys stand beside `z`.
    #[serde(flatten)]
    pub attempts: Attempts,
}

/// Which of the tracer's attempts succeeded.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Attempts {
    /// The attempt that succeeded, counted from 1.
    pub attempt: usize,
    /// What stopped each earlier attempt, and where, in order.
    pub failures: Vec<String>,
}

impl Fallbacks {
    pub(crate) fn of(slices: &ground::Fallbacks, solid: Option<&ground::Attempts>) -> Self {
        let mut slices_by_rays: Vec<_> =
            slices.slices_by_rays.iter().map(SliceByRays::of).collect();
        let mut moved_slices: Vec<_> = slices.moved_slices.iter().map(MovedSlice::of).collect();

        // The whole tool and the exported part may have asked for the same section.
        slices_by_rays.dedup();
        moved_slices.dedup();

        Self {
            slices_by_rays,
            moved_slices,
            solid: solid.map(Attempts::of),
        }
    }
}

impl SliceByRays {
    fn of(slice: &ground::SliceByRays) -> Self {
        Self {
            z: slice.z,
            why: slice.why.to_string(),
        }
    }
}

impl MovedSlice {
    fn of(slice: &ground::MovedSlice) -> Self {
        Self {
            asked_z: slice.asked_z,
            z: slice.z,
            attempts: Attempts::of(&slice.attempts),
        }
    }
}

impl Attempts {
    fn of(attempts: &ground::Attempts) -> Self {
        Self {
            attempt: attempts.attempt,
            failures: attempts.failures.iter().map(ToString::to_string).collect(),
        }
    }
}
