//! A machine file's `[[packs]]`.

use std::path::Path;

use super::document::Table;
use super::keys::choices::TURNINGS;
use crate::error::Result;
use crate::machine::{Pack, PackPlace, Turning};
use crate::numeric::greatest;
use crate::wheel::Wheel;

/// Finds a wheel by its name on the shelf, or by its path from a folder.
pub type WheelFinder<'a> = &'a dyn Fn(&str, &Path) -> Result<Wheel>;

/// What stands for a wheel's name on a spare arbor.
const SPARE: &str = "spare";

/// Two wheels may touch. They overlap if they share more than this, in mm, which allows for rounding.
const TOUCHING: f64 = 1e-6;

/// `turning` is the way that a wheel turns unless it says otherwise.
pub fn read_packs(machine: &Table, turning: Turning, find_wheel: WheelFinder) -> Vec<Pack> {
    let packs = machine.tables("packs");
    packs
        .iter()
        .map(|pack| read_pack(pack, turning, find_wheel))
        .collect()
}

fn read_pack(table: &Table, turning: Turning, find_wheel: WheelFinder) -> Pack {
    let faults_before = table.file.fault_count();
    let entries = table.tables("wheels");
    let pack = Pack {
        places: entries
            .iter()
            .map(|entry| read_place(entry, turning, find_wheel))
            .collect(),
        arbor_radius: table.number("arbor_diameter") / 2.0,
        arbor_length: table.optional_number("arbor_length"),
    };

    if table.file.fault_count() == faults_before {
        if entries.is_empty() {
            let remedy = "give such as wheels = [{ wheel = \"1A1-100x10\", offset = 20 }]";
            table.fault("wheels", "lists no wheel", remedy);
        }
        let outermost = greatest(pack.places.iter().map(|place| place.offset));
        if pack.arbor_length.is_some_and(|length| length <= outermost) {
            let remedy = format!(
                "measure it from the spindle's nose: give more than {}",
                table.unit.describe(outermost)
            );
            table.fault("arbor_length", "ends before the outermost wheel", remedy);
        }
        for (index, entry) in entries.iter().enumerate() {
            check_place(entry, &pack, index);
        }
    }
    pack
}

fn read_place(table: &Table, turning: Turning, find_wheel: WheelFinder) -> PackPlace {
    table.require("wheel");
    let wheel = table
        .optional_text("wheel")
        .filter(|name| !name.trim().eq_ignore_ascii_case(SPARE))
        .and_then(|name| table.noted("wheel", find_wheel(name, table.file.folder)));

    PackPlace {
        wheel,
        offset: table.number("offset"),
        flipped: table.flag("flipped"),
        turning: table
            .optional_choice("direction", &TURNINGS)
            .unwrap_or(turning),
    }
}

/// Notes a wheel that cannot be where its entry puts it.
fn check_place(entry: &Table, pack: &Pack, index: usize) {
    let place = &pack.places[index];
    let Some(wheel) = &place.wheel else {
        if pack.places.len() > 1 {
            let what = "is a spare, whose width is not known";
            entry.fault("wheel", what, "give it a pack of its own");
        }
        return;
    };

    if wheel.outline.radius <= pack.arbor_radius {
        let what = format!("{} is no larger than its arbor", wheel.name);
        entry.fault("wheel", what, "give the pack a smaller `arbor_diameter`");
    }

    let [near, far] = span(wheel, place.offset);
    for other in &pack.places[..index] {
        let Some(other_wheel) = &other.wheel else {
            continue;
        };
        let [other_near, other_far] = span(other_wheel, other.offset);
        if far.min(other_far) - near.max(other_near) > TOUCHING {
            let [offset, from, to] =
                [near, other_near, other_far].map(|mm| entry.unit.describe(mm));
            let what = format!(
                "of {offset} makes {} overlap {}, which runs from {from} to {to}",
                wheel.name, other_wheel.name
            );
            entry.fault("offset", what, format!("give at least {to}"));
            return;
        }
    }
}

/// From the spindle's nose to a wheel's two faces, in mm.
fn span(wheel: &Wheel, offset: f64) -> [f64; 2] {
    let [front, back] = wheel.outline.h_range;
    [offset, offset + back - front]
}
