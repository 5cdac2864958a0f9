//! A design's `[grinding]`: the machine, the wheels and the process.
//!
//! The process defaults are cautious starting values, which have not been proven on a grinder. They
//! shrink with the tool, since a thin bar bends away from the wheel.

use crate::design::{End, Grinding, Material, Method, Process};
use crate::input::document::{Table, Value};
use crate::input::keys::choices::{DIALECTS, METHODS};
use crate::input::library::{Shelf, find_machine};
use crate::input::wheel_file::read_wheel;
use crate::machine::Machine;
use crate::units::LengthUnit;
use crate::wheel::Wheel;

/// In mm. It is a quarter of the tolerance on form, which leaves room for the rounding of words.
const PATH_TOLERANCE: f64 = 5e-4;

/// A default that grows with the tool's radius, up to a limit.
struct ByRadius {
    per_radius: f64,
    most: f64,
}

/// In mm.
const DEPTH_PER_PASS: ByRadius = ByRadius {
    per_radius: 0.4,
    most: 1.5,
};
/// In mm.
const FINISH_DEPTH: ByRadius = ByRadius {
    per_radius: 0.02,
    most: 0.05,
};
/// In mm/min.
const MAX_FEED: ByRadius = ByRadius {
    per_radius: 150.0,
    most: 400.0,
};

/// The defaults that depend on what is ground, in the units of [`Process`].
struct Speeds {
    removal_rate: f64,
    surface_speed: f64,
}

const CARBIDE_SPEEDS: Speeds = Speeds {
    removal_rate: 3.0,
    surface_speed: 18.0,
};
/// Steel is ground faster than carbide, with CBN.
const STEEL_SPEEDS: Speeds = Speeds {
    removal_rate: 6.0,
    surface_speed: 35.0,
};
/// In GPa. A material that is less stiff is taken for a steel (210), and not a carbide (690).
const LEAST_CARBIDE_MODULUS: f64 = 350.0;

/// The default stock beyond the tip is this share of the radius, plus [`LEAST_TIP_STOCK`].
const TIP_STOCK_PER_RADIUS: f64 = 0.04;
/// In mm.
const LEAST_TIP_STOCK: f64 = 0.05;

impl ByRadius {
    fn at(&self, radius: f64) -> f64 {
        (self.per_radius * radius).min(self.most)
    }
}

/// The grinding of a tool of this radius, or `None` once a fault in its machine is noted.
pub fn read_grinding(
    table: &Table,
    radius: f64,
    material: Material,
    end: Option<&End>,
) -> Option<Grinding> {
    let method = table.choice("method", &METHODS);
    let folder = table.optional_path("wheel_folder");
    let shelf = table.noted("wheel_folder", Shelf::new(folder.as_deref()));
    let shelf = shelf.unwrap_or(Shelf { wheels: Vec::new() });

    let flute_wheel = read_wheel_key(table, "flute_wheel", &shelf);
    let relief_wheel = read_wheel_key(table, "relief_wheel", &shelf);
    let gash_wheel = read_wheel_key(table, "gash_wheel", &shelf);
    let end_wheel = read_wheel_key(table, "end_wheel", &shelf);
    let serration_wheel = read_wheel_key(table, "serration_wheel", &shelf);
    let ribs = table.optional_whole("ribs");
    if ribs.is_some() && table.has("serration_wheel") {
        let what = "is for a form wheel that is computed";
        table.fault("ribs", what, "remove it, or `serration_wheel`");
    }

    let process = read_process(table, radius, material);
    let tip_stock = read_tip_stock(table, radius, end);
    let stickout = table.optional_number("stickout");

    // This comes last, so that every other key is read even if it fails.
    let machine = read_machine_keys(table, method, &shelf)?;
    Some(Grinding {
        method,
        shelf: if machine.packs.is_empty() {
            shelf.wheels
        } else {
            machine.packed_wheels()
        },
        machine,
        barred: Vec::new(),
        flute_wheel,
        relief_wheel,
        gash_wheel,
        end_wheel,
        serration_wheel,
        ribs,
        process,
        tip_stock,
        stickout,
    })
}

/// A wheel that is given by its name, by its path or as a table.
fn read_wheel_key(table: &Table, key: &str, shelf: &Shelf) -> Option<Wheel> {
    if let Value::Table(entries) = table.get(key)? {
        return read_wheel(table.child(key, entries), None);
    }
    let name = table.optional_text(key)?;
    table.noted(key, shelf.find_from(name, table.file.folder))
}

fn read_process(table: &Table, radius: f64, material: Material) -> Process {
    let speeds = if material.modulus < LEAST_CARBIDE_MODULUS {
        STEEL_SPEEDS
    } else {
        CARBIDE_SPEEDS
    };
    let given_or = |name, default| table.optional_number(name).unwrap_or(default);

    Process {
        depth_per_pass: given_or("depth_per_pass", DEPTH_PER_PASS.at(radius)),
        path_tolerance: given_or("path_tolerance", PATH_TOLERANCE),
        finish_depth: given_or("finish_depth", FINISH_DEPTH.at(radius)),
        removal_rate: given_or("removal_rate", speeds.removal_rate),
        surface_speed: given_or("surface_speed", speeds.surface_speed),
        max_feed: given_or("max_feed", MAX_FEED.at(radius)),
        air_feed: table.number("air_feed"),
    }
}

/// Only the grinding of end teeth takes the stock off again.
fn read_tip_stock(table: &Table, radius: f64, end: Option<&End>) -> f64 {
    let given = table.optional_number("tip_stock");
    if end.is_some() {
        return given.unwrap_or(TIP_STOCK_PER_RADIUS * radius + LEAST_TIP_STOCK);
    }

    if given.is_some() {
        let remedy = "add [end], or remove the key";
        table.fault(
            "tip_stock",
            "would stay on a tool with no end teeth",
            remedy,
        );
    }
    0.0
}

/// The machine, with the design's own dialect and units laid over it.
fn read_machine_keys(table: &Table, method: Method, shelf: &Shelf) -> Option<Machine> {
    let dialect = table.optional_choice("dialect", &DIALECTS);
    let nc_unit = table.optional_choice("nc_units", &LengthUnit::NAMES);
    let name = table.optional_text("machine").unwrap_or(match method {
        Method::FiveAxis => "generic-5axis",
        Method::TwoAxis => "generic-2axis",
    });

    let mut machine = table.noted("machine", find_machine(name, table.file.folder, shelf))?;
    if let Some(dialect) = dialect {
        machine.dialect = dialect;
    }
    if let Some(unit) = nc_unit {
        machine.inch = unit == LengthUnit::Inch;
    }
    Some(machine)
}
