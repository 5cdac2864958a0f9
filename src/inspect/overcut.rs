//! Feed moves that cut into the finished tool, wherever that may be.
//!
//! The gauges look only where a size is defined, so a stray move could spoil the tool unseen. Here
//! points are spread through the part of the bar that a move reaches, and each is carried to the
//! nearest point of the move's swept surface, where even the thinnest cut shows. If such a point
//! lies inside the planned tool, the move cuts it. This is a search, and not a proof.

use std::collections::HashSet;
use std::f64::consts::TAU;

use rayon::prelude::*;

use super::row::Item;
use crate::envelope::{Station, Stroke, Sweep};
use crate::ground::{Body, Source};
use crate::nc::{Fault, Move};
use crate::numeric::{V3, greatest_by, lattice, least_by, polar};

/// The probes are shared among the moves that are not planned, which bounds the time for a program
/// that differs everywhere. One move gets no fewer and no more than the two limits that follow.
const PROBES_IN_ALL: usize = 200_000;
const FEWEST_PROBES: usize = 100;
const MOST_PROBES: usize = 4000;

/// A cut counts if it is deeper than the tolerance on form.
const ALLOWED_DEPTH_MM: f64 = Item::Form.tolerance();

/// A probe is carried to the sweep from no farther than this share of the tool's radius. A longer
/// reach uses more of the probes, but makes each slower to place.
const CARRY: f64 = 0.5;

/// The depth that is reported is the greatest among this many of the points that are cut. One is
/// enough to fail the move, so more would only refine the message.
const DEPTH_SAMPLES: usize = 200;

/// The moves of the `planned` program are passed over, as each is a finishing pass or lies within
/// one.
pub fn faults(moves: &[Move], planned: &[Move], body: &Body) -> Vec<Fault> {
    let planned: HashSet<_> = planned
        .iter()
        .filter(|own| !own.rapid)
        .map(fingerprint)
        .collect();
    let unplanned: Vec<&Move> = moves
        .iter()
        .filter(|step| !step.rapid && !planned.contains(&fingerprint(step)))
        .collect();
    let probes = (PROBES_IN_ALL / unplanned.len().max(1)).clamp(FEWEST_PROBES, MOST_PROBES);

    unplanned
        .par_iter()
        .filter_map(|step| overcut(step, body, probes))
        .collect()
}

/// Two moves have the same fingerprint if one wheel makes the very same stroke in both.
fn fingerprint(step: &Move) -> (usize, [[u64; 5]; 2]) {
    let Stroke { from, to } = step.stroke();
    let bits = |end: Station| [end.at.x, end.at.y, end.at.z, end.beta, end.turn].map(f64::to_bits);
    (step.mount.seat.tool_number, [bits(from), bits(to)])
}

fn overcut(step: &Move, body: &Body, probes: usize) -> Option<Fault> {
    let sweep = &step.sweep;
    let heights = body.blank.heights_reached(&sweep.outline, &sweep.motion)?;

    let cut_points = (0..probes)
        .map(|index| point_of_bar(body, heights, index))
        .flat_map(|probe| swept_points_near(sweep, probe, CARRY * body.radius))
        .filter(|&point| is_well_inside(body, point))
        .take(DEPTH_SAMPLES);
    let deepest = greatest_by(cut_points, |&point| body.depth(point, body.radius))?;

    let depth = body.depth(deepest, body.radius);
    let [x, y, z]: [f64; 3] = deepest.into();
    Some(Fault {
        line: step.line,
        message: format!(
            "the wheel cuts at least {depth:.3} mm into the finished tool, \
             at ({x:.3}, {y:.3}, {z:.3})"
        ),
    })
}

/// One of a sequence of points that fills the bar evenly between two heights.
fn point_of_bar(body: &Body, [low, high]: [f64; 2], index: usize) -> V3 {
    let unit = lattice(index);
    let z = low + unit.z * (high - low);
    polar(body.blank.radius_at(z) * unit.x.sqrt(), TAU * unit.y, z)
}

/// The nearest point of the swept surface, and the probe itself if that is swept too. There are
/// none if the wheel never comes within `reach` of the probe.
fn swept_points_near(sweep: &Sweep, probe: V3, reach: f64) -> Vec<V3> {
    let mut approaches = Vec::new();
    sweep.approaches(probe, reach, |time, distance| {
        approaches.push((time, distance));
    });
    let Some((time, distance)) = least_by(approaches, |&(_, distance)| distance) else {
        return Vec::new();
    };

    let track = sweep.track(probe, time);
    let outline_normal = sweep.outline.nearest(track.at).normal;
    let on_surface = probe - track.lift(outline_normal) * distance;

    if distance < 0.0 {
        vec![on_surface, probe]
    } else {
        vec![on_surface]
    }
}

/// Whether a point lies deeper in the planned tool than a cut may go.
fn is_well_inside(body: &Body, point: V3) -> bool {
    body.room(Source::Blank, point, ALLOWED_DEPTH_MM) > ALLOWED_DEPTH_MM
        && body
            .index
            .distance(point, ALLOWED_DEPTH_MM, ALLOWED_DEPTH_MM)
            > ALLOWED_DEPTH_MM
}
