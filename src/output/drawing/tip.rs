//! The tip from the side, enlarged, with the size of its corner.

use std::f64::consts::PI;

use super::dimension::{leader, thin};
use super::view::{CENTRE_OVERRUN, LOWER_AXIS_Y, LOWER_CAPTION_Y, LOWER_RADIUS, View, round_scale};
use crate::design::{Cutter, Nose};
use crate::numeric::{V2, spaced};
use crate::output::marks::{Layer, Mark};
use crate::output::polyline::Polyline;
use crate::output::summary::short;

// The layout, in mm on the sheet.
const TIP_X: f64 = 34.0;
const LENGTH_SHOWN: f64 = 60.0;
const LEADER_LENGTH: f64 = 7.0;
/// The line at which the view is broken off swings this far to each side, in this many waves.
const BREAK_SWING: f64 = 0.6;
const BREAK_WAVES: f64 = 2.0;
const BREAK_STEPS: usize = 32;

pub fn marks(cutter: &Cutter, side_lines: &[Vec<V2>]) -> Vec<Mark> {
    // Behind the flutes the tool may widen out of the view, so that is not shown.
    let teeth = &cutter.teeth;
    let most_length = (teeth.radius * LENGTH_SHOWN / LOWER_RADIUS).min(cutter.flute_length);
    let radius = teeth.side().radius_at(most_length).max(teeth.radius);
    let view = View {
        origin: V2::new(TIP_X, LOWER_AXIS_Y),
        scale: round_scale(LOWER_RADIUS / radius),
        unit: cutter.unit,
    };

    let mut marks = Vec::new();
    for line in side_lines {
        let parts = parts_below(line, most_length);
        marks.extend(parts.iter().filter_map(|part| view.outline(part)));
    }

    let broken_at = view.at_xy(most_length, 0.0);
    let overrun = V2::x() * CENTRE_OVERRUN;
    let caption_at = V2::new((TIP_X + broken_at.x) / 2.0, LOWER_CAPTION_Y);
    marks.extend([
        break_line(broken_at, view.scale * radius + CENTRE_OVERRUN),
        Mark::line(Layer::Centre, [view.origin - overrun, broken_at + overrun]),
        view.caption("TIP", caption_at),
    ]);
    marks.extend(corner(cutter, view));
    marks
}

/// The parts of a line of the side view that lie below a height.
fn parts_below(line: &[V2], z: f64) -> Vec<Vec<V2>> {
    let is_below = |point: &V2| point.x < z;

    let mut parts = Vec::new();
    let mut part = Vec::from_iter(line.first().copied().filter(is_below));
    for pair in line.windows(2) {
        let [from, to] = [pair[0], pair[1]];
        if is_below(&from) != is_below(&to) {
            part.push(from.lerp(&to, (z - from.x) / (to.x - from.x)));
        }
        if is_below(&to) {
            part.push(to);
        } else if is_below(&from) {
            parts.push(std::mem::take(&mut part));
        }
    }
    parts.push(part);
    parts
}

fn break_line(middle: V2, reach: f64) -> Mark {
    thin(spaced(-1.0, 1.0, BREAK_STEPS).map(|share| {
        middle
            + V2::new(
                BREAK_SWING * (BREAK_WAVES * PI * share).sin(),
                reach * share,
            )
    }))
}

/// The size of the nose, on the outline that the tool sweeps. That outline is drawn as a chain
/// line, as a tooth of a helix touches it only here and there.
fn corner(cutter: &Cutter, view: View) -> Vec<Mark> {
    let nose = cutter.silhouette();
    let at = |along: f64| {
        let spot = nose.on_nose(along);
        view.at_xy(spot.z, spot.radius)
    };
    let [first, last] = nose.span();
    let middle = at(last / 2.0);
    let mut swept = Polyline::through([at(first), at(last)]);

    let mut marks = match nose.nose {
        Nose::Square => return Vec::new(),
        Nose::Chamfer { width, angle } => {
            let words = format!("{} x {}°", cutter.unit.short(width), short(angle));
            leader(words, middle, middle + V2::new(-0.5, 1.0) * LEADER_LENGTH).into()
        }
        Nose::Radius(_) | Nose::Ball => {
            swept.vertices[0].bulge = -((last - first) / nose.arc / 4.0).tan();
            vec![view.radius(view.at_xy(nose.arc, nose.flat), middle, LEADER_LENGTH)]
        }
    };
    marks.push(Mark::Line(Layer::Centre, swept));
    marks
}
