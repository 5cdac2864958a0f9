//! The machine's axes, with their directions and their zeros, from above and from the tip.

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::machine::{ACROSS, ALONG, Kinematics, Machine, ROTARY, SWIVEL, UP};
use crate::numeric::{V2, spaced};
use crate::output::plot::{BLUE, GREEN, GREY, ORANGE, Plot, RED, Style};
use crate::units::LengthUnit;

/// The length of an arrow, in mm. Every other size of the drawing follows from it.
const ARROW: f64 = 40.0;
/// An arrow's head, and the gap from its point to its label, as shares of that.
const HEAD: f64 = 0.12;
const LABEL_GAP: f64 = 0.25;

/// The radius of the bar that stands for any, in mm.
const BAR_RADIUS: f64 = 5.0;
/// The steps in a drawn arc.
const ARC_STEPS: usize = 48;

/// Both views, in mm.
pub fn machine(machine: &Machine, stickout: f64) -> Vec<String> {
    machine_in(LengthUnit::Millimetre, machine, stickout)
}

/// Both views. The machine holds a bar that stands out by `stickout` mm.
pub fn machine_in(unit: LengthUnit, machine: &Machine, stickout: f64) -> Vec<String> {
    vec![from_above(machine, stickout, unit), from_tip(machine, unit)]
}

/// The spindle is shown drawn back along the bar, since at zero its nose would hide the tip.
fn from_above(machine: &Machine, stickout: f64, unit: LengthUnit) -> String {
    let chuck = machine
        .chuck
        .iter()
        .map(|point| point + V2::new(stickout, BAR_RADIUS));
    let bar = [0.0, stickout].map(|z| V2::new(z, BAR_RADIUS));
    let nose = V2::new(-1.5 * ARROW, 0.0);
    let spindle = [-ARROW, 0.0].map(|h| nose + V2::new(h, 0.4 * ARROW));

    let (pivot, sense) = match machine.kinematics {
        Kinematics::WheelSwivel => (nose + machine.pivot, 1.0),
        Kinematics::WorkheadSwivel => (machine.pivot, -1.0),
    };
    let low = V2::new(-3.0 * ARROW, -1.6 * ARROW).inf(&pivot.add_scalar(-1.2 * ARROW));
    let high = V2::new(stickout + 2.0 * ARROW, 1.6 * ARROW).sup(&pivot.add_scalar(1.2 * ARROW));

    let plot = Plot::new(
        "The axes, from above",
        unit.axis("along the bar"),
        unit.axis(""),
    )
    .equal_axes()
    .within(low, high)
    .draw("the bar", Style::Area(0.4), GREY, vec![both_sides(bar)])
    .draw("the chuck", Style::Area(0.3), RED, vec![both_sides(chuck)])
    .draw(
        "the spindle, with the swivel at 0",
        Style::Area(0.3),
        GREEN,
        vec![both_sides(spindle)],
    )
    .draw("work zero", Style::Dots, BLUE, vec![vec![V2::zeros()]])
    .draw(
        "the swivel's centre",
        Style::Dots,
        ORANGE,
        vec![vec![pivot]],
    );

    let plot = with_slide(plot, machine, ALONG, V2::x());
    let plot = with_slide(plot, machine, ACROSS, V2::y());
    with_turn(plot, machine, SWIVEL, pivot, sense).svg()
}

fn from_tip(machine: &Machine, unit: LengthUnit) -> String {
    let bar = Vec::from_iter(spaced(0.0, TAU, ARC_STEPS).map(|angle| BAR_RADIUS * heading(angle)));
    let corner = V2::new(3.0, 1.6) * ARROW;
    let plot = Plot::new(
        "The axes, looking from the tip to the chuck",
        unit.axis(""),
        unit.axis(""),
    )
    .equal_axes()
    .within(-corner, corner)
    .draw("the bar", Style::Area(0.4), GREY, vec![bar])
    .draw("work zero", Style::Dots, BLUE, vec![vec![V2::zeros()]]);

    let plot = with_slide(plot, machine, ACROSS, -V2::x());
    let plot = with_slide(plot, machine, UP, V2::y());
    with_turn(plot, machine, ROTARY, V2::zeros(), -1.0).svg()
}

/// An arrow from work zero. `way` is that of the reference machine's axis, in the picture.
fn with_slide(plot: Plot, machine: &Machine, axis: usize, way: V2) -> Plot {
    let shaft = vec![V2::zeros(), way * machine.axes[axis].sign * ARROW];
    with_arrow(plot, machine, axis, shaft, BLUE)
}

/// A quarter turn under a centre. `sense` is 1 if the reference machine's axis turns anticlockwise in
/// the picture.
fn with_turn(plot: Plot, machine: &Machine, axis: usize, centre: V2, sense: f64) -> Plot {
    let half = sense * machine.axes[axis].sign * FRAC_PI_2 / 2.0;
    let angles = spaced(-FRAC_PI_2 - half, -FRAC_PI_2 + half, ARC_STEPS);
    let shaft = angles.map(|angle| centre + 0.7 * ARROW * heading(angle));
    with_arrow(plot, machine, axis, shaft.collect(), ORANGE)
}

fn with_arrow(plot: Plot, machine: &Machine, axis: usize, shaft: Vec<V2>, colour: usize) -> Plot {
    let point = shaft[shaft.len() - 1];
    let ahead = (point - shaft[shaft.len() - 2]).normalize() * ARROW;
    let [back, side] = [-ahead, V2::new(-ahead.y, ahead.x) / 2.0].map(|way| way * HEAD);
    let head = vec![point + back + side, point, point + back - side];

    plot.draw("", Style::Bold, colour, vec![shaft, head]).label(
        point + ahead * LABEL_GAP,
        format!("+{}", machine.axes[axis].letter),
    )
}

/// A round body's whole section, from its outline on one side of the axis y = 0.
pub(super) fn both_sides(outline: impl IntoIterator<Item = V2>) -> Vec<V2> {
    let mut points = Vec::from_iter(outline);
    let far_side = Vec::from_iter(points.iter().rev().map(|point| V2::new(point.x, -point.y)));
    points.extend(far_side);
    points
}

fn heading(angle: f64) -> V2 {
    V2::new(angle.cos(), angle.sin())
}
