//! The operator's set-up sheet: the machine and the bar, the wheels, and the order of work.

use super::machine_sheet;
use crate::design::Cutter;
use crate::error::printable;
use crate::machine::{ALONG, Machine, ROTARY};
use crate::nc::{Program, Step};
use crate::plan::Plan;
use crate::units::LengthUnit;

/// The sheet as plain text.
pub fn sheet(
    name: &str,
    cutter: &Cutter,
    plan: &Plan,
    program: &Program,
    warnings: &[String],
) -> String {
    let machine = &program.machine;
    let unit = cutter.unit;
    let paragraphs = [
        heading(name, machine, unit),
        machine_and_bar(cutter, plan, program),
        rounding(machine, unit),
        machine_sheet::wheels_in(unit, machine, program.packs(), |mount| {
            program.grinds_with(mount)
        }),
        machine_sheet::unchecked(machine),
        machine_sheet::axes(machine),
        machine_sheet::control(machine),
        order_of_work(machine, program),
    ];

    let mut lines = paragraphs.join(&String::new());
    lines.dedup();
    for warning in warnings {
        lines.push(format!("Warning: {warning}"));
    }
    lines.iter().map(|line| printable(line) + "\n").collect()
}

fn heading(name: &str, machine: &Machine, unit: LengthUnit) -> Vec<String> {
    let but_for_the_program = match (unit, machine.inch) {
        (LengthUnit::Millimetre, true) => ", but the program and its hand settings are in INCHES",
        (LengthUnit::Inch, false) => ", but the program and its hand settings are in MILLIMETRES",
        _ => "",
    };
    vec![
        format!("SET-UP SHEET: {name}"),
        format!(
            "Lengths in {}{but_for_the_program}. \
             The program is checked by simulation only: run it in air first.",
            unit.plural()
        ),
    ]
}

fn machine_and_bar(cutter: &Cutter, plan: &Plan, program: &Program) -> Vec<String> {
    let machine = &cutter.grinding.machine;
    let unit = cutter.unit;
    let blank: Vec<String> = plan
        .blank
        .outline
        .iter()
        .map(|point| {
            let [diameter, z] = [2.0 * point.y, point.x].map(|length| unit.fixed(length, 3));
            format!("diameter {diameter} at z {z}")
        })
        .collect();

    vec![
        format!(
            "Machine    {}; {}",
            machine.name,
            machine_sheet::pivot_in(unit, machine)
        ),
        format!("Blank      {}", blank.join(", ")),
        format!(
            "Work zero  G{} on the bar's axis, {} behind the blank's end face",
            machine.shop.work_offset,
            unit.fixed(cutter.grinding.tip_stock, 3)
        ),
        format!(
            "Stick-out  {} from work zero to the chuck's face; the least is {}",
            unit.short(program.stickout),
            unit.short(program.least_stickout)
        ),
        format!(
            "Cycle      {:.1} minutes{}",
            program.minutes(),
            left_out_of_cycle(machine)
        ),
    ]
}

fn left_out_of_cycle(machine: &Machine) -> String {
    let controlled = (0..machine.axes.len()).filter(|&axis| machine.is_controlled(axis));
    let lacks_acceleration = controlled
        .into_iter()
        .any(|axis| machine.axes[axis].acceleration.is_none());
    let parts = [
        (machine.shop.change_time.is_none(), "wheel changes"),
        (machine.has_hand_axes(), "hand settings"),
        (lacks_acceleration, "acceleration"),
    ];

    let left_out = Vec::from_iter(parts.into_iter().filter(|part| part.0).map(|part| part.1));
    if left_out.is_empty() {
        return String::new();
    }
    format!(", without {}", left_out.join(" or "))
}

/// What a coarse control costs.
fn rounding(machine: &Machine, unit: LengthUnit) -> Vec<String> {
    if machine.excess_step(ALONG) == 0.0 {
        return Vec::new();
    }
    vec![
        format!(
            "Tolerances are widened for the control's steps of {} {} and {}°: each length by {},",
            unit.rounded(machine.step(ALONG), 7),
            unit.symbol(),
            machine.step(ROTARY),
            unit.fine_words(machine.forced_shift(), 2)
        ),
        "and each angle by the tilt that such a shift gives it. report.html lists them.".into(),
    ]
}

fn order_of_work(machine: &Machine, program: &Program) -> Vec<String> {
    let mut lines = vec!["Order of work".into()];
    let mut hand_settings = 0;
    for step in &program.steps {
        match step {
            Step::Mount { tool_number } => lines.push(format!("  Mount T{tool_number}")),
            Step::HandSet(position) => {
                hand_settings += 1;
                let word = |&axis: &usize| axis_word(machine, axis, position[axis]);
                let words = Vec::from_iter(machine.hand_axes().iter().map(word)).join(" ");
                lines.push(format!("  Hand setting {hand_settings}, at M0: {words}"));
            }
            Step::Run {
                wheel,
                rpm,
                turning,
            } => {
                lines.push(format!(
                    "    {wheel}: {rpm} rpm, M{}, coolant on",
                    turning.code()
                ));
            }
            // Hand settings come between the passes, so each pass is listed.
            Step::Operation {
                surface,
                pass,
                passes,
            } if !machine.can_lift() => {
                lines.push(format!("    {surface}, pass {pass} of {passes}"));
            }
            // Otherwise the first pass stands for all of them.
            Step::Operation {
                surface,
                pass: 1,
                passes,
            } => {
                lines.push(format!("    {surface}, passes: {passes}"));
            }
            _ => {}
        }
    }
    lines
}

/// An axis's letter and position, in the machine's own unit.
fn axis_word(machine: &Machine, axis: usize, position: f64) -> String {
    let letter = &machine.axes[axis].letter;
    let decimals = machine.decimals(axis);
    format!("{letter}{:.decimals$}", position / machine.unit(axis))
}
