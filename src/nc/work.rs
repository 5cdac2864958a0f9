//! An operation as one machine does it: with a wheel of a pack, in passes.

use std::sync::Arc;

use rayon::prelude::*;

use super::pass::Pass;
use super::passes::passes;
use super::stickout::{measurable, stickout_for};
use super::tooling::Mount;
use super::workspace::Workspace;
use crate::design::Cutter;
use crate::envelope::Stroke;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::numeric::greatest;
use crate::plan::{Blank, Operation, Plan};

pub struct Work<'a> {
    pub operation: &'a Operation,
    pub mount: Arc<Mount>,
    /// There is at least one, and the last finishes.
    pub passes: Vec<Pass>,
}

impl<'a> Work<'a> {
    /// Each operation of a plan, with the mount at its own index. The `machine` holds the bar.
    pub fn all(
        cutter: &Cutter,
        plan: &'a Plan,
        mounts: &[Arc<Mount>],
        machine: &Machine,
    ) -> Result<Vec<Self>> {
        let work = |(operation, mount): (&'a Operation, &Arc<Mount>)| {
            Ok(Self {
                operation,
                mount: mount.clone(),
                passes: passes(operation, mount, cutter, &plan.blank, machine)?,
            })
        };
        plan.operations.par_iter().zip(mounts).map(work).collect()
    }

    /// The deepest pass goes first, so that the others seldom need more room.
    fn strokes(&self) -> impl Iterator<Item = Stroke> {
        let legs = self.passes.iter().rev().flat_map(|pass| &pass.legs);
        legs.map(|leg| leg.stroke)
    }
}

/// The least stick-out at which every pass clears the workhead, and the chuck holds only the shank.
pub fn least_stickout(works: &[Work], machine: &Machine, blank: &Blank) -> f64 {
    let start = Workspace {
        machine,
        blank,
        stickout: blank.shank_start(),
    };
    let lengthened = |space, work: &Work| {
        work.strokes().fold(space, |space, stroke| Workspace {
            stickout: stickout_for(space, &work.mount, stroke),
            ..space
        })
    };

    // The first operation is a flute, which mostly needs the most.
    let for_first = works[..1].iter().fold(start, lengthened);
    let for_each: Vec<f64> = works
        .par_iter()
        .map(|work| lengthened(for_first, work).stickout)
        .collect();
    measurable(greatest(for_each))
}

/// Refuses an operation whose way in or out takes an idle wheel, the arbor or the housing to the bar.
pub fn require_idle_clear(works: &[Work], space: Workspace, gap: f64) -> Result<()> {
    let strike = |work: &Work| {
        let mut approaches = work
            .strokes()
            .map(|own| space.idle_nearest_to_bar(&work.mount, own));
        let approach = approaches.find(|approach| approach.gap <= gap)?;
        Some(format!("{}: {}", work.operation.name(), approach.strike()))
    };
    match works.par_iter().find_map_first(strike) {
        Some(message) => Err(Error::refused(
            message,
            "set the wheel farther from the spindle's nose and from the other wheels",
        )),
        None => Ok(()),
    }
}
