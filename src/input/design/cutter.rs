//! What grinding needs besides the edges: the flutes' section, the lands and the end teeth.

use super::Tables;
use super::grinding::read_grinding;
use super::proportions::check_proportions;
use super::shapes::check_shapes;
use super::teeth::FluteCount;
use crate::design::{Cutter, End, Give, Nose, Relief, Shaft, Teeth};
use crate::envelope::FluteShape;
use crate::error::{Error, ErrorKind, Result};
use crate::input::document::Table;
use crate::input::faults::together;
use crate::input::keys::choices::LAND_FORMS;

/// The tool to grind. Faulty keys are noted in the file, as everywhere. Missing keys are returned
/// as the error, since a design that is only for milling does not need them.
pub fn read_cutter(tables: &Tables, teeth: &Teeth, shaft: Shaft) -> Result<Cutter> {
    let Tables { root, tool, flute } = tables;
    let overall_length = tool.optional_number("overall_length");
    let neck_length = tool.optional_number("neck_length");
    let neck_radius = tool
        .optional_number("neck_diameter")
        .map(|diameter| diameter / 2.0);
    let core_taper = flute.optional_number("core_taper");
    let rake = flute.optional_number("rake");
    let rake_depth = flute.number("rake_depth");
    let flutes = read_flute_shapes(flute, teeth, rake);
    let relief = root.table("relief").map(|table| read_relief(&table));
    let end = root.table("end").map(|table| read_end(&table, teeth));
    let grinding = read_grinding(
        &root.table_or_empty("grinding"),
        teeth.radius,
        shaft.material,
        end.as_ref(),
    );

    let (Some(flute_length), Some(overall_length), Some(flutes)) =
        (teeth.length, overall_length, flutes)
    else {
        return Err(missing_sizes(tables));
    };
    check_scan_is_not_relied_on(tables)?;
    check_nose_has_lands(tables, teeth)?;
    let Some(grinding) = grinding else {
        // The machine's fault is noted already, so there is nothing to add.
        return Err(Error::all(ErrorKind::Input, Vec::new()));
    };

    let cutter = Cutter {
        teeth: teeth.clone(),
        flute_length,
        overall_length,
        shank_radius: shaft.shank_radius,
        neck_length,
        neck_radius,
        core_taper,
        give: Give::default(),
        material: shaft.material,
        holder: shaft.holder,
        flutes,
        rake_depth,
        relief,
        end,
        grinding,
        unit: root.unit,
    };
    if root.file.is_sound() {
        check_proportions(tables, &cutter);
    }
    if root.file.is_sound() {
        check_shapes(tables, &cutter);
    }
    Ok(cutter)
}

/// Each flute's cross-section, or `None` if one of its three sizes is left out.
fn read_flute_shapes(flute: &Table, teeth: &Teeth, rake: Option<f64>) -> Option<Vec<FluteShape>> {
    let core_radius = read_core_radius(flute);
    let flutes = FluteCount {
        count: teeth.count(),
        is_sound: flute.file.is_sound(),
    };

    let mut shapes = Vec::new();
    for flute_angle in flutes.each(flute, "flute_angle")? {
        shapes.push(FluteShape {
            rake: rake?,
            flute_angle,
            core_radius: core_radius?,
        });
    }
    Some(shapes)
}

fn read_core_radius(flute: &Table) -> Option<f64> {
    let radius = flute.optional_number("core_radius");
    let diameter = flute.optional_number("core_diameter");
    if radius.is_some() && diameter.is_some() {
        flute.fault(
            "core_diameter",
            "repeats `core_radius`",
            "give one of the two",
        );
    }
    radius.or(diameter.map(|diameter| diameter / 2.0))
}

fn read_relief(table: &Table) -> Relief {
    Relief {
        form: table.choice("form", &LAND_FORMS),
        primary_angle: table.number("primary_angle"),
        primary_width: table.number("primary_width"),
        secondary_angle: table.optional_number("secondary_angle"),
        secondary_width: table.optional_number("secondary_width"),
    }
}

fn read_end(table: &Table, teeth: &Teeth) -> End {
    let center_cutting = table.flag("center_cutting");
    if teeth.nose != Nose::Ball {
        table.require("dish");
    } else if !center_cutting {
        table.fault(
            "center_cutting",
            "is false, but a ball cuts to its centre",
            "remove the key",
        );
    }

    End {
        primary_angle: table.number("primary_angle"),
        primary_width: table.number("primary_width"),
        secondary_angle: table.number("secondary_angle"),
        dish: table.optional_number("dish").unwrap_or(0.0),
        gash_angle: table.number("gash_angle"),
        axial_rake: table.number("axial_rake"),
        center_cutting,
    }
}

/// The error that lists the sizes that grinding needs and the design leaves out.
fn missing_sizes(Tables { tool, flute, .. }: &Tables) -> Error {
    let mut needed = vec![
        (tool, "flute_length"),
        (tool, "overall_length"),
        (flute, "rake"),
        (flute, "flute_angle"),
    ];
    if !flute.has("core_diameter") {
        needed.push((flute, "core_radius"));
    }

    let mut problems = Vec::new();
    for (table, name) in needed {
        if !table.has(name) {
            problems.extend_from_slice(table.missing(name).problems());
        }
    }
    Error::all(ErrorKind::Input, problems)
}

/// A scan stands in for the edges' sizes in milling, but a tool is not ground to measured sizes.
fn check_scan_is_not_relied_on(Tables { root, tool, flute }: &Tables) -> Result<()> {
    if !root.has("scan") {
        return Ok(());
    }
    let sizes = [
        (tool, "diameter"),
        (tool, "flutes"),
        (tool, "flute_length"),
        (flute, "helix"),
    ];
    let left_out = sizes.iter().filter(|(table, name)| !table.has(name));
    together(left_out.map(|(table, name)| table.missing(name)))
}

/// A nose's lands run from the end's to the side's, so grinding one needs both tables.
fn check_nose_has_lands(Tables { root, .. }: &Tables, teeth: &Teeth) -> Result<()> {
    let needed = ["relief", "end"]
        .into_iter()
        .filter(|_| teeth.nose != Nose::Square);
    together(needed.filter(|name| !root.has(name)).map(|name| {
        let mut problem = root.missing(name).problems()[0].clone();
        problem.message = format!("a nose cannot be ground without `[{name}]`");
        problem.remedy = "add that table: see docs/files.md".into();
        Error::all(ErrorKind::Input, vec![problem])
    }))
}
