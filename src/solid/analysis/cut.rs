//! Cutting the wireframe off at the clamp.
//!
//! Each edge that passes the clamp's plane is split there. A face's loop then *exits* where it goes
//! above the plane, and *enters* where it comes back. A new edge runs level across the face from
//! each exit to an entry, and together those edges bound the clamped face.

use super::rim::{Anchor, Rank, Rim, Sample};
use super::wireframe::{Half, Wireframe};
use crate::ground::Lost;
use crate::numeric::{V3, least_by};
use crate::solid::chart::Chart;
use crate::solid::face::Face;

/// The cut is made this far below the clamp, in mm, and then lifted to it. So a joint of the blank
/// that lies just at the clamp is wholly cut off.
const BELOW_CLAMP: f64 = 2e-5;

/// A level edge ends at an entry that is within this many steps.
const ARRIVAL_STEPS: f64 = 1.5;
/// A level edge that has met no entry after this many steps has lost its way.
const MOST_STEPS: usize = 100_000;
/// Each step is brought back to the level this many times. It starts close, so few are needed.
const CORRECTIONS: usize = 3;

/// Cuts at the height `clamp`. The new face has the place `faces.len()`, and the chart (x, y).
pub fn cut(frame: &mut Wireframe, faces: &[Face], clamp: f64, spacing: f64) -> Result<(), Lost> {
    let level = clamp - BELOW_CLAMP;
    let is_above = split_at(frame, level);

    let below = || frame.halves().into_iter().filter(|h| !is_above[h.edge()]);
    let exits: Vec<Half> = below()
        .filter(|&half| is_above[frame.next(half).edge()])
        .collect();
    let entries: Vec<Half> = below()
        .filter(|&half| is_above[frame.previous(half).edge()])
        .collect();

    let mut levels = Vec::new();
    for &exit in &exits {
        let face = frame.face(exit);
        let ends: Vec<(Half, Anchor)> = entries
            .iter()
            .filter(|&&entry| frame.face(entry) == face)
            .map(|&entry| (entry, frame.first_sample(entry).anchors[0]))
            .collect();
        let start = frame.first_sample(exit.twin()).anchors[1];
        let (entry, anchors) = march(&faces[face].chart, start, &ends, level, spacing)
            .ok_or(Lost::new(start.point, "the clamp's plane grazes a face"))?;

        let samples = anchors
            .into_iter()
            .map(|own| on_clamp(own, clamp))
            .collect();
        let across = frame.add(Rim::new(samples, Rank::Clamp), [face, faces.len()]);
        frame.join(exit, across);
        frame.join(across, entry);
        levels.push(across);
    }

    for (&exit, &across) in exits.iter().zip(&levels) {
        frame.join(across.twin(), frame.previous(exit.twin()).twin());
    }
    for edge in (0..is_above.len()).filter(|&edge| is_above[edge]) {
        frame.remove(Half::forward(edge));
    }
    levels.into_iter().for_each(|across| frame.settle(across));
    Ok(())
}

/// Splits every edge where it passes a level, and says for each edge whether it is then above.
fn split_at(frame: &mut Wireframe, level: f64) -> Vec<bool> {
    let mut is_above = vec![false; frame.edge_count()];
    for mut half in frame.halves().into_iter().filter(|half| half.is_forward()) {
        let mut above = frame.start(half).z > level;
        is_above[half.edge()] = above;

        while let Some(along) = next_crossing(frame, half, level, above) {
            half = frame.split(half, along);
            above = !above;
            is_above.push(above);
        }
    }
    is_above
}

/// The distance along a forward half at which it first leaves the side of the level that it is on.
fn next_crossing(frame: &Wireframe, half: Half, level: f64, above: bool) -> Option<f64> {
    let shape = &frame.rim(half).shape;
    let after = (1..shape.points.len()).find(|&i| (shape.points[i].z > level) != above)?;

    let [from, to] = [after - 1, after].map(|i| shape.points[i].z);
    let chord = shape.distances[after] - shape.distances[after - 1];
    Some(shape.distances[after - 1] + chord * ((level - from) / (to - from)).clamp(0.0, 1.0))
}

/// Follows a level across a face, with the part below on the left, to the first of some entries.
fn march(
    chart: &Chart,
    start: Anchor,
    entries: &[(Half, Anchor)],
    level: f64,
    spacing: f64,
) -> Option<(Half, Vec<Anchor>)> {
    let mut anchors = vec![start];
    for _ in 0..MOST_STEPS {
        let here = anchors[anchors.len() - 1];
        let ahead = here.outward.cross(&V3::z()).try_normalize(0.0)?;

        let way_to = |anchor: &Anchor| anchor.point - here.point;
        let in_reach = entries.iter().filter(|(_, entry)| {
            way_to(entry).dot(&ahead) > 0.0 && way_to(entry).norm() < ARRIVAL_STEPS * spacing
        });
        if let Some(&(half, entry)) = least_by(in_reach, |(_, entry)| way_to(entry).norm()) {
            anchors.push(entry);
            return Some((half, anchors));
        }

        let mut uv = here.uv + chart.at(here.uv).step_for(ahead * spacing);
        for _ in 0..CORRECTIONS {
            let there = chart.at(uv);
            let normal = there.outward().normalize();
            let uphill = V3::z() - normal * normal.z;
            uv += there.step_for(uphill * ((level - there.point.z) / uphill.z));
        }
        anchors.push(Anchor::on(chart, uv));
    }
    None
}

fn on_clamp(on_face: Anchor, clamp: f64) -> Sample {
    let point = V3::new(on_face.point.x, on_face.point.y, clamp);
    let on_plane = Anchor {
        uv: point.xy(),
        point,
        outward: V3::z(),
    };
    Sample {
        point,
        anchors: [on_face, on_plane],
    }
}
