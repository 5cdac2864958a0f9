//! The side view of the whole tool, with its diameters, its lengths and its helix.
//!
//! A helix rises toward the shank on one side of the axis, so its angle is marked there. The
//! lengths stand on the other side.

use std::f64::consts::FRAC_PI_2;

use super::Subject;
use super::dimension::{Span, Wedge, arrowhead, leader, thin};
use super::outlines::in_tool_frame;
use super::view::{CENTRE_OVERRUN, SHEET, View, round_scale};
use crate::design::Cutter;
use crate::numeric::{V2, least_by, spaced};
use crate::output::marks::{Layer, Mark, Text};
use crate::output::summary::short;

// The layout, in mm on the sheet.

/// The most that the tool's length and its radius may take.
const ROOM: V2 = V2::new(232.0, 17.0);
/// The middle of the view's band, and how far the axis lies from it, away from the lengths.
const MIDDLE_Y: f64 = 159.0;
const AXIS_SHIFT: f64 = 6.0;
/// The caption's place across the sheet, and its distance from the axis on that same side.
const CAPTION: V2 = V2::new(263.0, 24.0);
/// From the tool's ends to the lines of its diameters.
const DIAMETER_OFFSET: f64 = 9.0;
/// From the tool's side to the first row of lengths, and from each row to the next.
const FIRST_ROW: f64 = 11.0;
const ROW_PITCH: f64 = 6.0;
/// From the tool's side to the arrows of the cutting plane, and their length.
const PLANE_OVERRUN: f64 = 4.0;
const PLANE_ARROW: f64 = 5.0;
/// From the tool's side to the vertex of the helix's angle, and the radius of its arc.
const HELIX_OFFSET: f64 = 1.5;
const HELIX_ARC: f64 = 13.0;
/// The helix's line is at most this long, or else only the table gives the angle.
const LONGEST_HELIX_LINE: f64 = 70.0;
/// From the tool's side to the note on its taper.
const TAPER_OFFSET: f64 = 5.0;

/// The neck's diameter is marked this share of the way along it, clear of the flutes' run-out.
const NECK_SHARE: f64 = 0.8;
/// The helix is marked as near as may be to this share of the flute length, past the cutting plane.
const HELIX_SHARE: f64 = 0.75;
/// The steps in which an edge is searched for the place where it crosses the axis.
const EDGE_STEPS: usize = 400;

pub fn view(subject: &Subject) -> View {
    let cutter = subject.cutter;
    let size = V2::new(cutter.overall_length, widest(subject));
    let scale = round_scale(ROOM.component_div(&size).min());
    View {
        origin: V2::new(
            (SHEET.x - scale * size.x) / 2.0,
            MIDDLE_Y + AXIS_SHIFT * helix_side(cutter),
        ),
        scale,
        unit: cutter.unit,
    }
}

pub fn marks(subject: &Subject, view: View, lines: &[Vec<V2>]) -> Vec<Mark> {
    let cutter = subject.cutter;
    let overrun = V2::x() * CENTRE_OVERRUN;
    let axis = [
        view.origin - overrun,
        view.at_xy(cutter.overall_length, 0.0) + overrun,
    ];

    let mut marks = Vec::from_iter(lines.iter().filter_map(|line| view.outline(line)));
    marks.push(Mark::line(Layer::Centre, axis));
    let caption_y = view.origin.y + helix_side(cutter) * CAPTION.y;
    marks.push(view.caption("SIDE VIEW", V2::new(CAPTION.x, caption_y)));
    marks.extend(diameters(subject, view));
    marks.extend(lengths(subject, view));
    marks.extend(cutting_plane(subject, view));
    marks.extend(helix(subject, view).into_iter().flatten());
    marks.extend(taper(subject, view).into_iter().flatten());
    marks
}

fn widest(subject: &Subject) -> f64 {
    let cutting = subject.cutter.greatest_cutting_radius();
    subject.blank.greatest_radius().max(cutting)
}

/// 1 if the near side of an edge rises toward the shank, and −1 if it falls.
fn helix_side(cutter: &Cutter) -> f64 {
    if cutter.teeth.left_helix { 1.0 } else { -1.0 }
}

/// The joints `(z, radius)` at which the neck starts and ends.
fn neck(subject: &Subject) -> Option<[V2; 2]> {
    let radius = subject.cutter.neck_radius?;
    let mut parts = subject.blank.frusta();
    parts.find(|ends| ends.iter().all(|end| end.y == radius))
}

fn diameters(subject: &Subject, view: View) -> Vec<Mark> {
    let cutter = subject.cutter;
    let towards_lengths = -helix_side(cutter);
    let across = |z: f64, radius: f64| {
        [-towards_lengths, towards_lengths].map(|side| view.at_xy(z, side * radius))
    };

    // A ball's diameter is that of its equator, and any other is that of the sharp corner.
    let nose = cutter.teeth.silhouette();
    let z = if nose.flat == 0.0 { nose.arc } else { 0.0 };
    let cutting = across(z, cutter.teeth.radius);
    let shank = across(cutter.overall_length, cutter.shank_radius);

    let mut spans = vec![
        Span::diameter(cutting, view.origin.x - DIAMETER_OFFSET),
        Span::diameter(shank, shank[0].x + DIAMETER_OFFSET),
    ];
    if let Some([start, end]) = neck(subject) {
        let ends = across(start.lerp(&end, NECK_SHARE).x, end.y);
        spans.push(Span {
            text_outside: true,
            ..Span::diameter([ends[1], ends[0]], ends[0].x)
        });
    }
    spans.into_iter().map(|span| view.length(span)).collect()
}

/// The flute length, the reach to any cone in front of the shank, and the overall length.
fn lengths(subject: &Subject, view: View) -> Vec<Mark> {
    let cutter = subject.cutter;
    let side = -helix_side(cutter);
    let mut ends = vec![V2::new(
        cutter.flute_length,
        subject.blank.radius_at(cutter.flute_length),
    )];
    ends.extend(reach(subject));
    ends.push(V2::new(cutter.overall_length, cutter.shank_radius));

    let tip = view.at_xy(0.0, side * cutter.teeth.silhouette().flat);
    let mut offset = view.scale * widest(subject) + FIRST_ROW;
    let mut marks = Vec::new();
    for end in ends {
        let end = view.at_xy(end.x, side * end.y);
        marks.push(view.length(Span::level([tip, end], view.origin.y + side * offset)));
        offset += ROW_PITCH;
    }
    marks
}

/// The joint at which the neck ends, or else the one at which the side does.
fn reach(subject: &Subject) -> Option<V2> {
    let cutter = subject.cutter;
    let behind_flutes =
        |joint: &V2| joint.x > cutter.flute_length && joint.x < cutter.overall_length;
    match neck(subject) {
        Some([_, end]) => Some(end),
        None => subject.blank.outline.iter().copied().find(behind_flutes),
    }
}

/// The two ends of the plane of section A-A, which looks toward the shank.
fn cutting_plane(subject: &Subject, view: View) -> Vec<Mark> {
    let z = subject.section.inertia.z;
    let radius = subject.blank.radius_at(z);

    let mut marks = Vec::new();
    for side in [-1.0, 1.0] {
        let rim = view.at_xy(z, side * radius);
        let [near, far] = [1.0, PLANE_OVERRUN + 1.0].map(|off| rim + V2::y() * side * off);
        let root = rim + V2::y() * side * PLANE_OVERRUN;
        let point = root + V2::x() * PLANE_ARROW;
        marks.extend([
            Mark::line(Layer::Frame, [near, far]),
            thin([root, point]),
            arrowhead(point, V2::x()),
            Mark::Text(
                Layer::Text,
                Text::centred("A", root - V2::x() * PLANE_ARROW / 2.0),
            ),
        ]);
    }
    marks
}

/// The tangent to an edge where it crosses the axis, and its angle once it has left the tool.
fn helix(subject: &Subject, view: View) -> Option<[Mark; 2]> {
    let cutter = subject.cutter;
    let (flute, z) = crossing(cutter)?;
    let side = helix_side(cutter);
    let angle = cutter.teeth.helix_at(flute, z).to_radians();

    let rise = view.scale * widest(subject) + HELIX_OFFSET;
    if angle >= FRAC_PI_2 || rise > LONGEST_HELIX_LINE * angle.sin() {
        return None;
    }
    let start = view.at_xy(z, 0.0);
    let vertex = start + V2::new(rise / angle.tan(), side * rise);
    let wedge = Wedge {
        vertex,
        headings: [0.0, side * angle],
        legs_from: 0.0,
        arc_radius: HELIX_ARC,
    };
    Some([thin([start, vertex]), view.angle(wedge)])
}

/// A flute, and a height at which its edge passes in front of the axis.
fn crossing(cutter: &Cutter) -> Option<(usize, f64)> {
    let teeth = &cutter.teeth;
    let mut crossings = Vec::new();
    for flute in 0..teeth.count() {
        let heights = spaced(teeth.silhouette().height, cutter.flute_length, EDGE_STEPS);
        let edge = Vec::from_iter(heights.map(|z| in_tool_frame(cutter, teeth.edge_at(flute, z))));
        for pair in edge.windows(2) {
            let [from, to] = [pair[0], pair[1]];
            if from.y > 0.0 && (from.x > 0.0) != (to.x > 0.0) {
                crossings.push((flute, from.lerp(&to, from.x / (from.x - to.x)).z));
            }
        }
    }

    // Where the helix changes, the table gives its two ends, and no one place would tell it.
    let is_steady = |&(flute, z): &(usize, f64)| {
        short(teeth.helix_at(flute, z)) == short(teeth.helix_at(flute, 0.0))
    };
    let steady = crossings.into_iter().filter(is_steady);
    least_by(steady, |&(_, z)| {
        (z - HELIX_SHARE * cutter.flute_length).abs()
    })
}

/// The note on a taper. It points at the end of the flutes, on the side of the lengths.
fn taper(subject: &Subject, view: View) -> Option<[Mark; 3]> {
    let cutter = subject.cutter;
    let degrees = cutter.teeth.taper;
    if degrees == 0.0 {
        return None;
    }
    let kind = if degrees > 0.0 { "TAPER" } else { "BACK TAPER" };
    let words = format!("{kind} {}° A SIDE", short(degrees.abs()));

    let side = -helix_side(cutter);
    let z = cutter.flute_length;
    let point = view.at_xy(z, side * cutter.teeth.side().radius_at(z));

    // The note starts behind the next extension line, if that would run through it.
    let note_end = point.x + TAPER_OFFSET + Text::centred(&words, point).width();
    let next_line = reach(subject).map(|joint| view.at(joint).x);
    let start = next_line.filter(|&x| x < note_end).unwrap_or(point.x);
    let rise = view.scale * widest(subject) + TAPER_OFFSET;
    let elbow = V2::new(start + TAPER_OFFSET, view.origin.y + side * rise);
    Some(leader(words, point, elbow))
}
