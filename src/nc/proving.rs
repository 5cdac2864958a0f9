//! A short program that shows, in the air, which way each axis of a machine counts.
//!
//! It moves by increments from wherever the operator has jogged to, with the spindle off, so it needs
//! no work zero and no wheel.

use super::dialect;
use crate::machine::{ACROSS, ALONG, AXIS_COUNT, Kinematics, Machine, ROTARY, UP, is_slide};

/// How far each axis moves. Both are easily seen, and need little room.
const SLIDE_MM: f64 = 10.0;
const TURN_DEG: f64 = 10.0;

/// Each move takes this long, so that there is time to stop it.
const MINUTES: f64 = 0.05;

/// What is seen to happen as an axis's value rises. The wheel moves as it is seen from the bar.
pub fn positive_way(machine: &Machine, axis: usize) -> &'static str {
    let workhead = machine.kinematics == Kinematics::WorkheadSwivel;
    let [as_reference, reversed] = match axis {
        ALONG => [
            "the wheel goes along the bar, toward the chuck",
            "the wheel goes along the bar, away from the chuck",
        ],
        ACROSS => [
            "the wheel goes left, seen from the tip",
            "the wheel goes right, seen from the tip",
        ],
        UP => ["the wheel goes up", "the wheel goes down"],
        ROTARY => [
            "the bar turns clockwise, seen from the tip",
            "the bar turns anticlockwise, seen from the tip",
        ],
        _ if workhead => [
            "the workhead swivels clockwise, seen from above",
            "the workhead swivels anticlockwise, seen from above",
        ],
        _ => [
            "the spindle swivels anticlockwise, seen from above",
            "the spindle swivels clockwise, seen from above",
        ],
    };
    if machine.axes[axis].sign > 0.0 {
        as_reference
    } else {
        reversed
    }
}

/// Each axis that is under control goes a little way up its scale, stops to be looked at, and returns.
pub fn proving_program(machine: &Machine) -> String {
    let comment = |label, text: &str| dialect::comment(machine, label, text);
    let mut lines = dialect::heading(machine);
    lines.push(comment("machine", &machine.name));
    lines.push(comment(
        "caution",
        "take out the wheel and the bar, and jog to mid-travel first",
    ));
    lines.push(comment("caution", "the ways are those at a swivel of 0"));
    lines.extend(dialect::modes(machine));
    lines.extend(["G91", "G93"].map(String::from));

    for axis in (0..AXIS_COUNT).filter(|&axis| machine.is_controlled(axis)) {
        let way = if is_slide(axis) { SLIDE_MM } else { TURN_DEG };
        let way = machine.rounded_value(axis, way);
        let block = |way: f64| {
            let word = dialect::plain_word(machine, axis, way);
            format!("G1 {word} {}", dialect::feed_word(MINUTES))
        };

        let letter = machine.axes[axis].letter;
        lines.push(comment(
            "next",
            &format!("{letter}+ - {}", positive_way(machine, axis)),
        ));
        lines.extend(["M0".into(), block(way)]);
        lines.push(comment("next", &format!("{letter} returns")));
        lines.extend(["M0".into(), block(-way)]);
    }

    lines.push("G90 G94".into());
    lines.extend(dialect::ending(machine));
    lines.join("\n") + "\n"
}
