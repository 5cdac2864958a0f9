//! The lines of the side view and of the end view, in mm of the tool.
//!
//! They come from the solid. Where there is none, they are sketched from the design: the outline
//! that the tool sweeps, and its cutting edges.

use super::Subject;
use super::hidden_lines::{Sight, Wireframe};
use crate::design::Cutter;
use crate::numeric::{V2, V3, polar, spaced};

/// A solid that ends within this of the overall length, in mm, is the whole tool.
const SAME_HEIGHT: f64 = 1e-3;

/// The steps in a sketched nose, and in a sketched edge. Arcs are fitted to both.
const NOSE_STEPS: usize = 48;
const EDGE_STEPS: usize = 1000;

pub struct Outlines {
    /// With the tip to the left, and flute 1's corner at the top.
    pub side: Vec<Vec<V2>>,
    /// The fluted part, seen from the tip with the same corner at the top.
    pub end: Vec<Vec<V2>>,
    /// The height from which the tool is only sketched, if any of it is.
    pub sketched_from: Option<f64>,
}

fn from_side(point: V3) -> V3 {
    V3::new(point.z, point.x, point.y)
}

pub fn from_tip(point: V3) -> V3 {
    V3::new(point.y, point.x, -point.z)
}

/// Takes a point from the right-cut frame to the tool frame.
pub fn in_tool_frame(cutter: &Cutter, point: V3) -> V3 {
    let hand = if cutter.teeth.left_cut { -1.0 } else { 1.0 };
    V3::new(point.x, hand * point.y, point.z)
}

impl Outlines {
    pub fn of(subject: &Subject) -> Self {
        let cutter = subject.cutter;
        let Some(solid) = subject.solid else {
            return Self {
                side: sketched_side(subject, 0.0),
                end: sketched_end(cutter),
                sketched_from: Some(0.0),
            };
        };

        let wireframe = Wireframe::of(solid);
        let top = wireframe.top();
        let sketched_from = (top < cutter.overall_length - SAME_HEIGHT).then_some(top);
        let sight = |project, below_z| Sight {
            project,
            below_z,
            radius: cutter.teeth.radius,
        };

        // The face at which a solid is cut short is no part of the tool.
        let side_below = sketched_from.map_or(f64::INFINITY, |z| z - SAME_HEIGHT);
        let (mut side, end) = rayon::join(
            || wireframe.seen(&sight(from_side, side_below)),
            || wireframe.seen(&sight(from_tip, cutter.flute_length)),
        );
        if let Some(z) = sketched_from {
            side.extend(sketched_side(subject, z));
        }
        Self {
            side,
            end,
            sketched_from,
        }
    }
}

/// The side view from a height to the end of the shank.
fn sketched_side(subject: &Subject, from_z: f64) -> Vec<Vec<V2>> {
    let cutter = subject.cutter;
    let nose = cutter.silhouette();
    let radius_at = |z: f64| match z < cutter.flute_length {
        true => nose.radius_at(z),
        false => subject.blank.radius_at(z),
    };
    let across = |z: f64| vec![V2::new(z, radius_at(z)), V2::new(z, -radius_at(z))];

    let joints = subject.blank.outline.iter().map(|joint| joint.x);
    let joints = Vec::from_iter(joints.filter(|&z| z >= cutter.flute_length && z > from_z));
    let round_nose = spaced(0.0, nose.span()[1], NOSE_STEPS).map(|along| nose.on_nose(along).z);
    let heights = round_nose
        .filter(|&z| z > from_z)
        .chain(joints.iter().copied());
    let upper = [from_z]
        .into_iter()
        .chain(heights)
        .map(|z| V2::new(z, radius_at(z)));

    let upper = Vec::from_iter(upper);
    let lower = upper.iter().map(|at| V2::new(at.x, -at.y)).collect();
    let mut lines = vec![upper, lower];
    lines.extend(joints.into_iter().map(across));
    if from_z == 0.0 {
        lines.push(across(0.0));
    }
    if from_z < cutter.flute_length {
        lines.extend(sketched_edges(cutter, from_z));
    }
    lines
}

/// The near half of each side edge, from a height on.
fn sketched_edges(cutter: &Cutter, from_z: f64) -> Vec<Vec<V2>> {
    let teeth = &cutter.teeth;
    let outline = teeth.silhouette();

    let mut lines = Vec::new();
    for flute in 0..teeth.count() {
        let edge = Vec::from_iter(spaced(from_z, cutter.flute_length, EDGE_STEPS).map(|z| {
            let point = polar(outline.radius_at(z), teeth.edge_radians(flute, z), z);
            from_side(in_tool_frame(cutter, point))
        }));
        let near = edge.split(|point| point.z < 0.0);
        lines.extend(near.map(|run| run.iter().map(V3::xy).collect()));
    }
    lines.retain(|line: &Vec<V2>| line.len() > 1);
    lines
}

/// A radius to each corner.
fn sketched_end(cutter: &Cutter) -> Vec<Vec<V2>> {
    let teeth = &cutter.teeth;
    let corner = |flute| from_tip(in_tool_frame(cutter, teeth.edge_at(flute, 0.0))).xy();
    let flutes = 0..teeth.count();
    flutes
        .map(|flute| vec![V2::zeros(), corner(flute)])
        .collect()
}
