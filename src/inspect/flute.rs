//! Flutes, measured in a cross-section.
//!
//! The gauge sees only the fluting moves, so each flute still meets the bar's full radius at its
//! edge and at its heel. A probe that runs round that circle finds both. Angles are polar angles of
//! the right-cut frame, in radians, and a flute lies at smaller angles than its own edge.

use std::f64::consts::TAU;

use super::gauge::{Gauge, Workpiece};
use super::row::{Item, Row};
use crate::design::Cutter;
use crate::numeric::{V3, least_by, polar, spaced, wrapped};
use crate::plan::Kind;

/// Edges are looked for in this many steps round the bar. A tooth narrower than one may be missed.
const EDGE_STEPS: usize = 180;

/// That search starts at this angle. It is not 0, because a straight flute has an edge exactly
/// there, which rounding could put at both ends of the search or at neither.
const EDGE_SEARCH_START: f64 = 0.1;

/// A probe that must start in a flute starts this far ahead of the edge, which is far more than the
/// error of the edge's angle.
const INTO_FLUTE: f64 = 1e-3;

/// The heel is looked for in steps of at most this angle. A longer one could pass a narrow tooth.
const HEEL_STEP: f64 = 0.03;

/// The rake face is looked for to each side of the edge, as far as a face of this slope from the
/// radius would lie (about 56° of rake), and [`RAKE_WINDOW_MARGIN`] farther.
const STEEPEST_RAKE_SLOPE: f64 = 1.5;
const RAKE_WINDOW_MARGIN: f64 = 0.004;

/// The steps in which that window is searched: each half for air, and from there on for metal.
const RAKE_AIR_STEPS: usize = 8;
const RAKE_TOUCH_STEPS: usize = 16;

/// The rake at the edge itself comes from chords of this depth and of twice it, as a share of the
/// radius. Deeper chords feel more of the face's curve, and shallower ones magnify a touch's error.
const SHORT_CHORD: f64 = 0.001;
/// A path's blocks leave ripples across the rake face, and a chord must be deep enough to span them.
const SHORT_CHORD_ON_PATH: f64 = 0.004;

/// The helix is measured over this share of the radius, or a quarter of the flute length if that
/// is less.
const HELIX_RISE: f64 = 0.2;

/// The edge is followed to these shares of that rise in turn. Each time it stays within
/// [`HELIX_WINDOW`] radians of where it is expected, even if its helix is far from the designed one.
const HELIX_SHARES: [f64; 3] = [0.01, 0.2, 1.0];
const HELIX_WINDOW: f64 = 0.008;

/// A section is above any nose by this share of the nose's length, where its lands have run out.
const CLEAR_OF_NOSE: f64 = 0.4;

/// The fluted bar at one height, and the edges that are found there.
pub struct CrossSection<'a> {
    cutter: &'a Cutter,
    /// Sees the flutes alone.
    pub fluted: Gauge<'a>,
    pub z: f64,
    /// The angle of each edge, from the first tooth's onward in the order of the teeth.
    pub edges: Vec<f64>,
    /// How far above `z` the helix is measured, in mm.
    helix_rise: f64,
}

impl<'a> CrossSection<'a> {
    /// The section at a share of the flute length. The last leaves room above it for the helix.
    pub fn at(workpiece: &'a Workpiece, share: f64) -> Self {
        let cutter = workpiece.cutter;
        let length = cutter.flute_length;
        let nose = cutter.teeth.silhouette();
        let above_nose = nose.height + CLEAR_OF_NOSE * nose.span()[1];
        let z = (share * length).max(above_nose.min((nose.height + length) / 2.0));
        let helix_rise =
            (HELIX_RISE * cutter.teeth.side().radius_at(z)).min((length - nose.height) / 4.0);
        let z = z.min(length - helix_rise);
        let fluted = workpiece.gauge(&[Kind::Flute], z);

        // The first tooth is the one nearest to where the design puts it.
        let mut edges = edges(&fluted, z);
        let designed = cutter.teeth.edge_radians(0, z);
        if let Some(first) = least_by(0..edges.len(), |&i| wrapped(edges[i] - designed).abs()) {
            edges.rotate_left(first);
        }

        Self {
            cutter,
            fluted,
            z,
            edges,
            helix_rise,
        }
    }

    /// The sizes of one flute. The section must have as many edges as the design.
    pub fn rows(&self, tooth: usize) -> Vec<Row> {
        let teeth = &self.cutter.teeth;
        let wanted = self.cutter.flute_at(tooth, self.z);
        let wanted_pitch = teeth.pitch_radians(tooth, self.z).to_degrees();

        let edge = self.edges[tooth];
        let pitch = TAU - (self.edges[teeth.next(tooth)] - edge).rem_euclid(TAU);
        let flute_angle = self.flute_angle_deg(edge, pitch);
        // The design gives the helix without a sign, so one of the wrong hand reads negative.
        let hand = teeth.twist_at(tooth, self.z).signum();
        let helix = self
            .turn_over_rise(edge)
            .map(|turn| self.as_helix_deg(turn) * hand);
        let wanted_turn =
            teeth.turn_to(tooth, self.z + self.helix_rise) - teeth.turn_to(tooth, self.z);
        let wanted_helix = if teeth.are_screws() {
            teeth.helix[tooth]
        } else {
            self.as_helix_deg(wanted_turn) * hand
        };
        let pitch_item = if self.z == self.cutter.flute_length / 2.0 {
            Item::Pitch
        } else {
            Item::PitchAlong
        };

        let row = |item, wanted, measured| {
            Row::of_tooth(item, tooth, wanted, measured)
                .in_section(self.z, self.cutter.flutes_are_screws())
        };
        vec![
            row(Item::Rake, wanted.rake, self.rake_deg(edge)),
            row(Item::CoreRadius, wanted.core_radius, Some(self.core(edge))),
            row(Item::FluteAngle, wanted.flute_angle, flute_angle),
            row(Item::Helix, wanted_helix, helix),
            row(pitch_item, wanted_pitch, Some(pitch.to_degrees())),
        ]
    }

    /// The distance from the axis to the flute ahead of an edge, in mm.
    ///
    /// A ball on the axis touches a conical core at another height than its centre's. So it is set
    /// where it would touch the designed core in this section.
    fn core(&self, edge: f64) -> f64 {
        let core = self.cutter.core(0);
        let in_flute = polar(self.fluted.radius, edge - INTO_FLUTE, self.z);
        let centre = V3::z() * (self.z + core.slope * core.radius_at(self.z));
        self.fluted.distance_to_groove(in_flute, centre) / core.slope.hypot(1.0)
    }

    /// The angle from an edge across its flute, to the heel of the tooth that is `pitch` ahead.
    fn flute_angle_deg(&self, edge: f64, pitch: f64) -> Option<f64> {
        let range = [edge - INTO_FLUTE, edge - pitch];
        let steps = (pitch / HEEL_STEP) as usize + 1;
        let on_rim = |angle| polar(self.fluted.radius, angle, self.z);

        let heel = self.fluted.touch(range, steps, on_rim)?;
        Some((edge - heel).to_degrees())
    }

    /// The rake of the chord to the design's `rake_depth`, or of the tangent if that is 0.
    fn rake_deg(&self, edge: f64) -> Option<f64> {
        if self.cutter.rake_depth > 0.0 {
            return self.chord_rake_deg(edge, self.cutter.rake_depth);
        }

        // A short chord's angle changes in step with its depth, so two of them give the tangent.
        let share = if self.cutter.flutes_are_screws() {
            SHORT_CHORD
        } else {
            SHORT_CHORD_ON_PATH
        };
        let depth = share * self.fluted.radius;
        Some(2.0 * self.chord_rake_deg(edge, depth)? - self.chord_rake_deg(edge, 2.0 * depth)?)
    }

    fn chord_rake_deg(&self, edge: f64, depth: f64) -> Option<f64> {
        let turn = rake_wall(&self.fluted, edge, self.z, depth)?;
        let radius = self.fluted.radius - depth;

        let behind = radius * turn.sin();
        let inward = self.fluted.radius - radius * turn.cos();
        Some(behind.atan2(inward).to_degrees())
    }

    /// How far the edge turns over the rise, in radians. It is followed up in steps, so that a wrong
    /// helix is measured and not lost.
    fn turn_over_rise(&self, edge: f64) -> Option<f64> {
        let side = self.cutter.teeth.side();
        let mut twist = 0.0;

        for rise in HELIX_SHARES.map(|share| share * self.helix_rise) {
            let expected = edge + twist * rise;
            let window = [expected - HELIX_WINDOW, expected + HELIX_WINDOW];
            let z = self.z + rise;
            twist = (self
                .fluted
                .touch(window, 1, |angle| polar(side.radius_at(z), angle, z))?
                - edge)
                / rise;
        }
        Some(twist * self.helix_rise)
    }

    /// The angle to the side's generator of an edge that turns this far over the rise.
    fn as_helix_deg(&self, turn: f64) -> f64 {
        let side = self.cutter.teeth.side();
        let round = turn * side.radius_at(self.z + self.helix_rise / 2.0);
        round
            .atan2(self.helix_rise * side.slope.hypot(1.0))
            .to_degrees()
    }
}

/// The angle of every cutting edge, falling. An edge is where air gives way to metal as the angle
/// rises.
fn edges(fluted: &Gauge, z: f64) -> Vec<f64> {
    let on_rim = |angle| polar(fluted.radius, angle, z);
    let angles: Vec<f64> = spaced(EDGE_SEARCH_START, EDGE_SEARCH_START + TAU, EDGE_STEPS).collect();
    let in_air: Vec<bool> = angles.iter().map(|&a| fluted.in_air(on_rim(a))).collect();

    (0..EDGE_STEPS)
        .rev()
        .filter(|&step| in_air[step] && !in_air[step + 1])
        .filter_map(|step| fluted.touch([angles[step], angles[step + 1]], 1, on_rim))
        .collect()
}

/// The angle from an edge back to its rake face, at `depth` mm below the tool's radius.
pub fn rake_wall(fluted: &Gauge, edge: f64, z: f64, depth: f64) -> Option<f64> {
    let radius = fluted.radius - depth;
    let window = RAKE_WINDOW_MARGIN + STEEPEST_RAKE_SLOPE * depth / radius;
    let on_circle = |turn: f64| polar(radius, edge + turn, z);

    // The flute lies ahead of the edge, unless a strong hook has carried it all behind.
    let ahead = spaced(0.0, -window, RAKE_AIR_STEPS);
    let behind = spaced(0.0, window, RAKE_AIR_STEPS);
    let mut turns = ahead.chain(behind);
    let start = turns.find(|&turn| fluted.in_air(on_circle(turn)))?;

    fluted.touch([start, window], RAKE_TOUCH_STEPS, on_circle)
}
