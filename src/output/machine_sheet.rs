//! The parts of a set-up sheet that describe the machine: its axes, its packs and its control.

use std::sync::Arc;

use super::summary::rounded;
use crate::machine::{
    ALONG, AXIS_COUNT, Dialect, Kinematics, Machine, Occasion, PivotDatum, ROTARY, SWIVEL,
};
use crate::nc::{Mount, positive_way};
use crate::units::LengthUnit;

/// Where the swivel's centre lies, in mm.
pub fn pivot(machine: &Machine) -> String {
    pivot_in(LengthUnit::Millimetre, machine)
}

/// Where the swivel's centre lies, as the machine's file gives it.
pub fn pivot_in(unit: LengthUnit, machine: &Machine) -> String {
    let datum = match (machine.kinematics, machine.pivot_datum) {
        (Kinematics::WheelSwivel, _) => "the spindle's nose",
        (_, PivotDatum::NoseOrTip) => "work zero",
        (_, PivotDatum::Chuck) => "the chuck's face",
    };
    format!(
        "pivot {} along the bar and {} across it, from {datum}",
        unit.short(machine.pivot.x),
        unit.short(machine.pivot.y)
    )
}

/// What the machine's file leaves out of the check for collisions.
pub fn unchecked(machine: &Machine) -> Vec<String> {
    let bodies = [
        (!machine.has_arbors(), "arbors, "),
        (machine.housing.is_empty(), "spindle's housing, "),
    ];
    let missing = String::from_iter(bodies.into_iter().filter(|body| body.0).map(|body| body.1));
    vec![format!(
        "Not checked for collisions: the {missing}guards and nozzles."
    )]
}

pub fn axes(machine: &Machine) -> Vec<String> {
    let mut lines = vec!["Axes, with the swivel at 0".to_string()];
    for axis in 0..AXIS_COUNT {
        let by_hand = if machine.is_controlled(axis) {
            ""
        } else {
            "; set by hand"
        };
        let letter = machine.axes[axis].letter;
        lines.push(format!(
            "  {letter}+  {}{by_hand}",
            positive_way(machine, axis)
        ));
    }

    let [rotary, swivel] = [ROTARY, SWIVEL].map(|axis| machine.axes[axis].letter);
    lines.extend([
        "  The slides are at 0 when the centre of the spindle's nose is on work zero.".into(),
        format!("  {swivel} is at 0 when the spindle points along the bar, toward the chuck."),
        format!(
            "  {rotary} may be at 0 anywhere on a round blank, but must not be set anew in mid-job."
        ),
    ]);
    lines
}

/// The wheels of each tool number, in mm.
pub fn wheels<'a>(
    machine: &Machine,
    packs: impl Iterator<Item = &'a [Arc<Mount>]>,
    grinds: impl Fn(&Mount) -> bool,
) -> Vec<String> {
    wheels_in(LengthUnit::Millimetre, machine, packs, grinds)
}

/// The wheels of each tool number. `grinds` says which of them are used.
pub fn wheels_in<'a>(
    unit: LengthUnit,
    machine: &Machine,
    packs: impl Iterator<Item = &'a [Arc<Mount>]>,
    grinds: impl Fn(&Mount) -> bool,
) -> Vec<String> {
    let has_arbors = machine.has_arbors();
    let face = if has_arbors {
        "nearer face"
    } else {
        "face h = 0"
    };
    let mut lines = vec![
        format!(
            "Wheels. An offset runs from the spindle's nose to the centre of the wheel's {face},"
        ),
        "and is already in the program: leave the control's own tool offsets at 0.".into(),
    ];

    for mount in packs.flatten() {
        let offset = if has_arbors {
            mount.nearer_face()
        } else {
            mount.seat.offset
        };
        let flipped = if mount.seat.flipped { "; flipped" } else { "" };
        let idle = if grinds(mount) { "" } else { "; idle" };
        lines.push(format!(
            "  T{}  {}: dress to {}; offset {}{flipped}{idle}",
            mount.seat.tool_number,
            mount.wheel.name,
            mount.wheel.size.words(unit),
            unit.rounded(offset, 4)
        ));
    }
    lines
}

/// How the control must be set for a program to do what its replay does.
pub fn control(machine: &Machine) -> Vec<String> {
    let unit = if machine.inch { "in" } else { "mm" };
    let slide_step = rounded(machine.step(ALONG) / machine.unit(ALONG), 8);
    let steps = format!(
        "It resolves {slide_step} {unit} and {}°, or finer",
        machine.step(ROTARY)
    );
    let rotary = machine.axes[ROTARY].letter;
    let counting = if machine.wrapped {
        "starts again at 360°"
    } else {
        "counts on past 360°"
    };
    let wrapped = u8::from(machine.wrapped);

    let mut points = match machine.dialect {
        Dialect::LinuxCnc => vec![
            format!("{steps}."),
            format!("{rotary} {counting}: WRAPPED_ROTARY = {wrapped} in its axis's section."),
            "The tool table lists each T word, and no G92 or G52 offset is in force.".into(),
        ],
        Dialect::Fanuc => vec![
            format!("{steps}: its increment system."),
            format!("{rotary} {counting}: parameter 1008, ROAx = {wrapped} and RABx = 0."),
            "Rapid moves are straight: parameter 1401, LRP = 1.".into(),
            "It has inverse-time feed, G93, and no G52 or G92 offset is in force.".into(),
        ],
        Dialect::Sinumerik => vec![
            format!("{steps}: MD10200 and MD10210."),
            format!("{rotary} {counting}: MD30310 = {wrapped}."),
            "D0 cancels the offset that MD20270 selects after M6, and no frame is in force but the work offset.".into(),
        ],
    };
    if machine.can_lift() {
        points.push("A wheel change leaves the wheel where it can go straight up.".into());
    }

    let mut lines = vec!["The program relies on the control for these".to_string()];
    lines.extend(points.into_iter().map(|point| format!("  {point}")));
    for occasion in Occasion::ALL {
        let blocks = machine.shop.blocks(occasion);
        if !blocks.is_empty() {
            lines.push(format!(
                "  The machine file's {} blocks are copied as they stand, and are NOT CHECKED:",
                occasion.name()
            ));
            lines.extend(blocks.iter().map(|block| format!("    {block}")));
        }
    }
    lines
}
