//! The fluted part seen from the tip, with the pitch of its teeth.

use std::f64::consts::FRAC_PI_2;

use super::dimension::Wedge;
use super::view::{LOWER_AXIS_Y, LOWER_CAPTION_Y, LOWER_RADIUS, View, round_scale};
use crate::design::Cutter;
use crate::numeric::V2;
use crate::output::marks::{Layer, Mark};
use crate::output::polyline::Polyline;

// The layout, in mm on the sheet.
const AXIS_X: f64 = 148.0;
/// From the tool to the arcs of the pitch, and to the start of their legs.
const PITCH_ARC_OFFSET: f64 = 4.0;
const PITCH_LEG_OFFSET: f64 = 0.9;

pub fn marks(cutter: &Cutter, lines: &[Vec<V2>]) -> Vec<Mark> {
    let radius = cutter.greatest_cutting_radius();
    let view = View {
        origin: V2::new(AXIS_X, LOWER_AXIS_Y),
        scale: round_scale(LOWER_RADIUS / radius),
        unit: cutter.unit,
    };

    let mut marks = Vec::from_iter(lines.iter().filter_map(|line| view.outline(line)));
    let swept = Polyline::circle(view.origin, view.scale * radius);
    marks.push(Mark::Line(Layer::Centre, swept));
    marks.extend(view.centre_cross(radius));
    marks.push(view.caption("END VIEW", V2::new(AXIS_X, LOWER_CAPTION_Y)));
    marks.extend(pitches(cutter, view, view.scale * radius));
    marks
}

/// The angle from flute 1's corner to the next, and each other one that differs from those before.
fn pitches(cutter: &Cutter, view: View, drawn_radius: f64) -> Vec<Mark> {
    let teeth = &cutter.teeth;
    if teeth.count() == 1 {
        return Vec::new();
    }

    // Seen from the tip, a right-hand tool turns anticlockwise, and so its flutes are counted.
    let sense = if teeth.left_cut { -1.0 } else { 1.0 };
    let mut corner = FRAC_PI_2;
    let mut marks = Vec::new();
    for (flute, pitch) in teeth.pitch.iter().enumerate() {
        let next = corner + sense * pitch.to_radians();
        if !teeth.pitch[..flute].contains(pitch) {
            marks.push(view.angle(Wedge {
                vertex: view.origin,
                headings: [corner, next],
                legs_from: drawn_radius + PITCH_LEG_OFFSET,
                arc_radius: drawn_radius + PITCH_ARC_OFFSET,
            }));
        }
        corner = next;
    }
    marks
}
