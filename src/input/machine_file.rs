//! Machine files: a grinder's axes, its spindle, its chuck and its packs.

use std::path::Path;

use super::document::{File, Table};
use super::keys::MACHINE;
use super::keys::choices::{DIALECTS, KINEMATICS, SLIDE_LETTERS, TURNING_LETTERS, TURNINGS};
use super::packs::{WheelFinder, read_packs};
use super::shop::read_shop;
use super::text::stem;
use crate::error::Result;
use crate::machine::{
    Axis, Controlled, Kinematics, Machine, PivotDatum, ROLES, ROTARY, Resolution, SWIVEL, Steady,
};
use crate::numeric::V2;
use crate::units::LengthUnit;

/// Each axis's letter on the reference machine, in the order of [`ROLES`].
const REFERENCE_LETTERS: [char; 5] = ['X', 'Y', 'Z', 'A', 'C'];

/// A whole number of a control's steps must fill this many units, so that its words end.
const DECIMAL_STEPS: f64 = 1e6;
/// One over a resolution is whole to within this, which allows for binary fractions.
const WHOLE: f64 = 1e-6;

/// Reads the text of the machine file at `path`.
pub fn parse_machine(path: &Path, text: &str, find_wheel: WheelFinder) -> Result<Machine> {
    let file = File::parse(path, text)?;
    let machine = read_machine(&Table::root(&file, &MACHINE), &stem(path), find_wheel);
    file.finish()?;
    Ok(machine)
}

fn read_machine(table: &Table, default_name: &str, find_wheel: WheelFinder) -> Machine {
    let name = table.optional_text("name").unwrap_or(default_name);
    let kinematics = table.choice("kinematics", &KINEMATICS);
    let inch = table.choice("nc_units", &LengthUnit::NAMES) == LengthUnit::Inch;
    let turning = table.choice("direction", &TURNINGS);

    let axis_tables = ROLES.map(|role| table.table_or_empty(role));
    let axes = std::array::from_fn(|role| read_axis(&axis_tables[role], role));
    check_letters_differ(table, &axes);
    check_one_way_to_seat_wheels(table);
    let (pivot, pivot_datum) = read_pivot(table, kinematics);

    Machine {
        name: name.into(),
        kinematics,
        dialect: table.choice("dialect", &DIALECTS),
        inch,
        resolution: read_resolution(table, inch),
        controlled: read_controlled(table, &axis_tables[SWIVEL], kinematics),
        axes,
        wrapped: axis_tables[ROTARY].flag("wrapped"),
        pivot,
        pivot_datum,

        packs: read_packs(table, turning, find_wheel),
        wheel_offset: table.optional_number("wheel_offset"),
        wheel_offsets: table.numbers("wheel_offsets", None).unwrap_or_default(),
        turning,
        max_rpm: table.number("max_spindle_speed"),

        chuck: read_outline(
            table,
            "chuck",
            "[distance behind the chuck's face, height above the shank]",
        ),
        housing: read_housing(table),
        steady: table.table("steady").map(|steady| read_steady(&steady)),
        clearance: table.number("clearance"),

        shop: read_shop(table),
        warnings: warnings(table, name, kinematics),
    }
}

/// `role` is the axis's index in [`ROLES`], where the slides come before the axes that turn.
fn read_axis(table: &Table, role: usize) -> Axis {
    let travel @ [least, greatest] = table.pair("travel");
    if least >= greatest {
        table.fault("travel", format!("is {travel:?}"), "give [least, greatest]");
    }

    let letters: &[_] = if role < ROTARY {
        &SLIDE_LETTERS
    } else {
        &TURNING_LETTERS
    };
    Axis {
        letter: table
            .optional_choice("name", letters)
            .unwrap_or(REFERENCE_LETTERS[role]),
        sign: if table.flag("reversed") { -1.0 } else { 1.0 },
        travel,
        speed: table.number("speed"),
        acceleration: table.optional_number("acceleration"),
    }
}

/// Blames the first axis that has the letter of an earlier one.
fn check_letters_differ(table: &Table, axes: &[Axis; 5]) {
    for (role, axis) in axes.iter().enumerate() {
        if axes[..role]
            .iter()
            .any(|earlier| earlier.letter == axis.letter)
        {
            let what = format!("has the name {} of another axis", axis.letter);
            table.fault(ROLES[role], what, "give each axis its own name");
            return;
        }
    }
}

fn check_one_way_to_seat_wheels(table: &Table) {
    let keys = ["packs", "wheel_offset", "wheel_offsets"];
    let given = Vec::from_iter(keys.into_iter().filter(|key| table.has(key)));
    if let [first, second, ..] = given[..] {
        let what = format!("and `{first}` both say where the wheels sit");
        table.fault(second, what, format!("remove `{second}`"));
    }
}

fn read_controlled(table: &Table, swivel: &Table, kinematics: Kinematics) -> Controlled {
    let swivel_by_hand = swivel.flag("hand_set");
    if table.flag("hand_set") {
        if kinematics == Kinematics::WorkheadSwivel {
            let remedy = "use kinematics = \"wheel-swivel\"";
            table.fault("hand_set", "needs X to run along the bar", remedy);
        }
        Controlled::AlongAndRotary
    } else if swivel_by_hand {
        Controlled::AllButSwivel
    } else {
        Controlled::AllFive
    }
}

fn read_pivot(table: &Table, kinematics: Kinematics) -> (V2, PivotDatum) {
    let pivot = table.pair("pivot");
    let Some(from_chuck) = table.optional_pair("pivot_from_chuck") else {
        return (pivot.into(), PivotDatum::NoseOrTip);
    };

    if kinematics == Kinematics::WheelSwivel {
        let remedy = "give `pivot`, from the spindle's nose, or kinematics = \"workhead-swivel\"";
        table.fault("pivot_from_chuck", "is for a workhead that swivels", remedy);
    } else if table.has("pivot") {
        let what = "and `pivot_from_chuck` both place the swivel";
        table.fault("pivot", what, "remove `pivot`");
    }
    (from_chuck.into(), PivotDatum::Chuck)
}

fn read_resolution(table: &Table, inch: bool) -> Option<Resolution> {
    let for_angles = read_steps(table, "angle_resolution");
    if for_angles.is_some() {
        table.require("resolution");
    }
    let steps = read_steps(table, "resolution")?;
    Some(Resolution::new(steps, inch, for_angles.unwrap_or(steps)))
}

/// How many of a key's increments make one unit.
fn read_steps(table: &Table, key: &str) -> Option<f64> {
    let faults_before = table.file.fault_count();
    let increment = table.optional_number(key)?;
    let steps = increment.recip().round();

    let is_decimal = (steps * increment - 1.0).abs() <= WHOLE && DECIMAL_STEPS % steps == 0.0;
    if !is_decimal && table.file.fault_count() == faults_before {
        let what = format!("of {increment} does not divide a unit into decimal steps");
        table.fault(key, what, "give one such as 0.001, 0.0005 or 0.0001");
    }
    Some(steps)
}

/// A round body's points. `form` says what the two numbers of each are.
fn read_outline(table: &Table, key: &str, form: &str) -> Vec<V2> {
    let mut points = table.points(key).unwrap_or_default();
    let allowed = table.key(key).count();

    if !allowed.contains(points.len()) || !points.is_sorted_by_key(|point| point.x) {
        let remedy = format!("give {allowed} points as {form}, in rising distance");
        table.fault(key, "is not an outline", remedy);
    }

    // The body starts at the face that its distances are measured from.
    if let Some(&first) = points.first().filter(|first| first.x > 0.0) {
        points.insert(0, V2::new(0.0, first.y));
    }
    points
}

fn read_housing(table: &Table) -> Vec<V2> {
    if !table.has("housing") {
        return Vec::new();
    }
    read_outline(
        table,
        "housing",
        "[distance behind the spindle's nose, radius]",
    )
}

fn read_steady(table: &Table) -> Steady {
    let from_chuck @ [near, far] = table.pair("from_chuck");
    if near >= far && table.file.is_sound() {
        let what = format!("is {from_chuck:?}");
        table.fault("from_chuck", what, "give [nearer face, farther face]");
    }
    Steady {
        from_chuck,
        width: table.number("width"),
        top: table.number("top"),
    }
}

/// The keys that hold for one design only.
fn warnings(table: &Table, name: &str, kinematics: Kinematics) -> Vec<String> {
    let mut warnings = Vec::new();
    if kinematics == Kinematics::WorkheadSwivel && !table.has("pivot_from_chuck") {
        warnings.push(format!(
            "the `pivot` of machine {name} is measured from the tool's tip, so it holds for one \
             stick-out only; give `pivot_from_chuck` in its place"
        ));
    }
    if table.has("wheel_offsets") {
        warnings.push(format!(
            "the `wheel_offsets` of machine {name} go by tool number, which each design deals out \
             anew, and idle wheels are not checked; give `[[packs]]` in their place"
        ));
    }
    warnings
}
