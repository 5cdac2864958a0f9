//! The job of choosing the fluting wheels and their poses.

use super::{Options, Outcome};
use crate::design::Design;
use crate::error::Result;
use crate::machine::{Machine, NumberedWheel};
use crate::nc::Tooling;
use crate::results::{self, FORMAT, Solution};
use crate::setup::Setup;
use crate::wheel::Wheel;

/// Solves the fluting set-ups, with their margins and sensitivities, and lists the wheels that
/// were passed over. It plans no other operation, and has no files.
pub fn solve(design: &Design, options: &Options) -> Result<Outcome<Solution>> {
    let (setup, cutter) = design.set_up(options)?;
    Ok(Outcome::new(Solution {
        format: FORMAT,
        name: design.name.clone(),
        setup: results::Setup::of(
            &cutter,
            &setup,
            &fluting_wheels(&setup, &cutter.grinding.machine)?,
        ),
        warnings: setup.warnings,
    }))
}

/// Each wheel once, in the order that the flutes first use them, with the first T word that mounts it.
fn fluting_wheels(setup: &Setup, machine: &Machine) -> Result<Vec<NumberedWheel>> {
    let mut wheels: Vec<Wheel> = Vec::new();
    for flute in &setup.flutes {
        if !wheels.iter().any(|wheel| wheel.same_as(&flute.wheel)) {
            wheels.push(flute.wheel.clone());
        }
    }

    let tooling = Tooling::new(machine, &wheels)?;
    let numbered = wheels.into_iter().filter_map(|wheel| {
        let mount = tooling
            .mounts
            .iter()
            .find(|own| own.wheel.same_as(&wheel))?;
        Some(NumberedWheel {
            tool_number: mount.seat.tool_number,
            wheel,
        })
    });
    Ok(numbered.collect())
}
