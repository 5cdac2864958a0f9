//! The job of checking a machine's file, before any design is ground by it.

use std::path::Path;

use maud::html;

use super::Outcome;
use crate::error::{Result, printable};
use crate::input::{Shelf, find_machine};
use crate::machine::Machine;
use crate::nc::{Tooling, proving_program};
use crate::output::page::{drawing, figures, frame};
use crate::output::{file, machine_sheet};
use crate::results::MachineCheck;

/// The stick-out of the bar that stands for any in the drawings, mm.
const DRAWN_STICKOUT: f64 = 50.0;

/// Reads a machine by its name or its path, with the wheels of its packs from a shelf.
///
/// Its files are `proving.nc`, which moves each axis a little in the air to show its direction, and
/// `machine.html`, which draws the axes and the packs.
pub fn check_machine(machine: &str, shelf: &Shelf) -> Result<Outcome<MachineCheck>> {
    let machine = find_machine(machine, Path::new(""), shelf)?;
    let tooling = Tooling::new(&machine, &[])?;

    let result = MachineCheck::of(&machine, &tooling);

    let files = vec![
        file("proving.nc", proving_program(&machine)),
        file("machine.html", page(&machine, &tooling, &result.warnings)),
    ];
    Ok(Outcome::new(result).with_files(files))
}

fn page(machine: &Machine, tooling: &Tooling, warnings: &[String]) -> String {
    let mut svgs = drawing::machine(&machine.holding(DRAWN_STICKOUT), DRAWN_STICKOUT);
    svgs.extend(tooling.packs().map(drawing::pack));

    let mut paragraphs = vec![
        machine_sheet::axes(machine),
        machine_sheet::control(machine),
    ];
    if !machine.packs.is_empty() {
        paragraphs.push(machine_sheet::wheels(machine, tooling.packs(), |_| true));
    }
    paragraphs.push(Vec::from_iter(
        warnings.iter().map(|own| format!("Warning: {own}")),
    ));
    let lines = paragraphs.join(&String::new());

    let body = html! {
        (figures(&svgs))
        pre { @for line in &lines { (printable(line)) "\n" } }
    };
    frame(&machine.name, &machine_sheet::pivot(machine), body)
}
