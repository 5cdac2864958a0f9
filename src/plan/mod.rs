//! The plan: a blank, and a list of operations. Each operation is a wheel and its motion in the
//! tool frame, so a plan knows nothing of a machine's axes.
//!
//! | Module | What it grinds | Motion |
//! |---|---|---|
//! | [`flute`] | The flutes, in the poses that `setup` has solved | A screw or a path |
//! | [`land`] | The relief lands behind each side edge | A screw or a path |
//! | [`end`] | The gash and the reliefs of each end tooth, and any nose | Straight, or a path |
//! | [`serration`] | The grooves across a rougher's edges | Straight |
//!
//! # Frames
//!
//! In the tool frame, z runs along the axis from the finished tip (z = 0) toward the shank.
//! Every operation is laid out in the *right-cut frame*, which is the tool frame of a right-hand
//! cutter. There a tooth cuts toward falling polar angles, so "ahead of" an edge means a smaller
//! angle, and "behind" it a greater one. The operations of a left-hand cutter are mirrored in
//! the plane y = 0 as the last step.
//!
//! Lengths are in mm. Angles are in radians, except those that are read from the design.

mod blank;
mod clearance;
mod end;
mod flute;
mod land;
mod operation;
mod order;
mod preform;
mod removal;
mod screw;
mod serration;
#[cfg(test)]
mod tests;

pub use blank::Blank;
pub use clearance::{Cuboid, Frustum, Rider, gap};
pub use end::EndTooth;
pub use operation::Surface;
pub use operation::{Kind, Operation, Role};
pub use serration::Serrating;

use crate::design::{Cutter, Places};
use crate::envelope::Sweep;
use crate::error::Result;
use crate::setup::Setup;
use crate::wheel::Wheel;
use flute::Groove;

/// Everything that is ground, and the bar that it is ground from.
#[derive(Clone, Debug)]
pub struct Plan {
    pub blank: Blank,
    /// In the order of grinding.
    pub operations: Vec<Operation>,
    /// In the order of first use.
    pub wheels: Vec<Wheel>,
    /// Empty if the end stays flat.
    pub end_teeth: Vec<EndTooth>,
    /// `None` if the edges are smooth.
    pub serrating: Option<Serrating>,
    pub warnings: Vec<String>,
}

impl Plan {
    /// Plans a cutter whose flutes are solved. A refusal points into the design's file by `places`.
    pub fn new(cutter: &Cutter, setup: &Setup, places: &Places) -> Result<Self> {
        let mut warnings = Vec::new();

        let grooves = Groove::all(cutter, setup)?;
        let mut operations = flute::operations(&grooves)?;
        let lands = land::operations(cutter, &grooves, &mut warnings)
            .map_err(|error| error.at(places.of("relief")))?;
        operations.extend(lands);

        // The blank comes after the sides, because its neck must clear the run-out of their wheels.
        let blank = Blank::new(cutter, &operations)
            .map_err(|error| error.at(places.of("tool.overall_length")))?;

        let (ends, end_teeth) = end::operations(cutter, &blank, &operations, &mut warnings)
            .map_err(|error| error.at(places.of("end")))?;
        operations.extend(ends);

        let (serrations, serrating) = serration::operations(cutter, &grooves, &blank)
            .map_err(|error| error.at(places.of("serration")))?;
        operations.extend(serrations);

        let operations = operations
            .into_iter()
            .map(|operation| ready_to_grind(operation, cutter, &blank))
            .collect();
        let operations = order::for_grinding(operations, &cutter.grinding.machine);

        Ok(Self {
            blank,
            wheels: order::wheels_used(&operations),
            operations,
            end_teeth,
            serrating,
            warnings,
        })
    }

    /// The space that each operation's finishing pass sweeps.
    pub fn sweeps(&self) -> Vec<Sweep> {
        self.operations.iter().map(Operation::sweep).collect()
    }
}

/// Puts the wheel above the bar, starts its stroke in the air, and gives it the cutter's hand.
fn ready_to_grind(operation: Operation, cutter: &Cutter, blank: &Blank) -> Operation {
    let operation = blank.started_in_air(operation.upright(), cutter.grinding.machine.clearance);

    if cutter.teeth.left_cut {
        operation.mirrored()
    } else {
        operation
    }
}
