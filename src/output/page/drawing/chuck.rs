//! The side view that shows why a wheel meets the grinder's chuck.
//!
//! The bar and the chuck are round, so all that matters of a wheel is how near it comes to their
//! axis at each height. That is drawn for the wheel at the end of its farthest stroke.

use std::f64::consts::TAU;

use crate::design::Cutter;
use crate::envelope::Station;
use crate::nc::least_grip;
use crate::numeric::{V2, V3, least_by, spaced};
use crate::output::dxf::closed_to_axis;
use crate::output::plot::{BLUE, GREEN, GREY, ORANGE, PINK, Plot, RED, SKY, Style};
use crate::plan::Plan;
use crate::wheel::{Element, Wheel};

/// The picture runs this far past the end of the bar, in mm, to show the chuck behind it.
const LENGTH_BEHIND_BAR: f64 = 20.0;
/// The picture's height over its length.
const ASPECT: f64 = 0.4;
/// The wheels take these in turn. Red is the chuck's, and grey the bar's.
pub(super) const WHEEL_COLOURS: [usize; 5] = [BLUE, GREEN, PINK, ORANGE, SKY];

/// A wheel's nearest approach is found in this many bands of height, each about four pixels wide.
const BANDS: usize = 150;
/// The samples round a wheel. They must lie closer than a band is wide, or the curve turns ragged.
const SAMPLES_IN_A_TURN: usize = 1500;

/// The bar in the chuck, and how near each wheel comes to the axis.
pub fn side(cutter: &Cutter, plan: &Plan) -> String {
    let grinding = &cutter.grinding;
    let unit = cutter.unit;
    let longest_stickout = cutter.overall_length - least_grip(cutter);
    let stickout = grinding.stickout.unwrap_or(longest_stickout);
    let jaw = V2::new(stickout, cutter.shank_radius);
    let chuck: Vec<V2> = grinding.machine.chuck.iter().map(|p| p + jaw).collect();

    let title = "The wheels and the chuck";
    let length = cutter.overall_length + LENGTH_BEHIND_BAR;
    let bar = vec![closed_to_axis(&plan.blank.outline)];
    let chuck = vec![closed_to_axis(&chuck)];
    let chuck_name = format!("the chuck, {} from the tip", unit.words(stickout));
    let mut plot = Plot::new(title, unit.axis("z"), unit.axis("distance from the axis"))
        .equal_axes()
        .within(V2::zeros(), V2::new(length, ASPECT * length))
        .draw("the bar", Style::Area(0.4), GREY, bar)
        .draw(&chuck_name, Style::Area(0.3), RED, chuck);

    for (wheel, colour) in plan.wheels.iter().zip(WHEEL_COLOURS.into_iter().cycle()) {
        if let Some(station) = farthest_station(plan, wheel) {
            let approach =
                nearest_approach(&outline_samples(&wheel.outline.elements), station, length);
            plot = plot.draw(&wheel.name, Style::Line, colour, vec![approach]);
        }
    }
    plot.svg()
}

/// Where a wheel stands when it is farthest from the tip.
fn farthest_station(plan: &Plan, wheel: &Wheel) -> Option<Station> {
    let stroke_ends = plan
        .operations
        .iter()
        .filter(|operation| operation.wheel.same_as(wheel))
        .map(|operation| operation.motion.ends())
        .flat_map(|stroke| [stroke.from, stroke.to]);
    least_by(stroke_ends, |station| -station.at.z)
}

/// The least distance from the axis of some circles `(h, radius)` on a wheel's axis, by height up to
/// `length`. It is infinite at heights that they do not reach.
pub(super) fn nearest_approach(circles: &[V2], station: Station, length: f64) -> Vec<V2> {
    let axis = station.axis();
    let sideways = V3::y().cross(&axis);

    let mut nearest = [f64::INFINITY; BANDS];
    for meridian in circles {
        for angle in spaced(0.0, TAU, SAMPLES_IN_A_TURN) {
            let outward = V3::y() * angle.sin() + sideways * angle.cos();
            let point = station.at + axis * meridian.x + outward * meridian.y;
            let band = (point.z / length * BANDS as f64) as usize;
            if point.z >= 0.0 && band < BANDS {
                nearest[band] = nearest[band].min(point.xy().norm());
            }
        }
    }

    (0..BANDS)
        .map(|band| V2::new((band as f64 + 0.5) * length / BANDS as f64, nearest[band]))
        .collect()
}

/// Points along an outline, under a millimetre apart.
pub(super) fn outline_samples(elements: &[Element]) -> Vec<V2> {
    let mut samples = Vec::new();
    for element in elements {
        for share in spaced(0.0, 1.0, 1 + element.length() as usize) {
            let point = element.point_at(share).at;
            samples.push(point);
        }
    }
    samples
}
