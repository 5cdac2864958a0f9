//! Cutting edges as radius and angle by height, in the frame of a right-hand cut.
//!
//! The depth of cut is divided into equal slices, and each flute is one point in each slice. All
//! that milling needs follows from those points: when a slice is in the work, and how each point
//! stands against the teeth that passed before it.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::design::serration::ProfilePoint;
use crate::design::{Cut, Silhouette, Teeth};
use crate::numeric::{greatest, least, wrapped};
use crate::scan::{Scan, Survey, Trace};

/// A slice spans half a degree of the helix, which is two steps of the rigid forces.
const SLICES_PER_DEGREE: f64 = 2.0;
/// Even a straight edge has this many slices, so that its load is spread along the tool.
const LEAST_SLICES: f64 = 24.0;
/// The helix alone never asks for more slices than a whole turn of it does.
const MOST_HELIX_SLICES: f64 = 720.0;
/// The limit on the slices for waves or a nose, which bounds time and memory.
const MOST_SLICES: f64 = 12_000.0;

/// A designed nose gets this share of a wave's slices, and the whole depth at most this many times
/// as many. A nose that is a smaller part of the cut bears little of its force.
const NOSE_SHARE: f64 = 0.4;
const MOST_NOSE_SHARES: f64 = 8.0;

/// A scanned nose is a ball if its radius is over this share of the tool's.
const LEAST_BALL: f64 = 0.9;

/// On a scanned serration, the chord that gives the lead angle reaches this many deviations of the
/// noise to each side. A shorter one reads noise as slope, and a longer one flattens the waves.
const CHORD_REACH_IN_NOISE: f64 = 15.0;
/// A height or a radius below this, in mm, is zero but for rounding, and nothing is divided by it.
const NO_LENGTH: f64 = 1e-9;
/// Teeth are alike if their radii in mm and their angles in radians differ by less than this in
/// all. It is above rounding, and far below any run-out or pitch that is meant.
const ALIKE: f64 = 1e-7;

/// Where one edge crosses the middle of one slice.
#[derive(Clone, Copy, Debug)]
pub struct EdgePoint {
    /// In mm.
    pub radius: f64,
    /// By how much it follows the spindle's angle, in radians.
    pub angle: f64,
    /// The lead angle κ in radians, with cot κ = dR/dz. It is a right angle on a cylinder.
    pub lead: f64,
}

/// The immersion angles at which a slice is in the work, in radians.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub middle: f64,
    pub span: f64,
}

impl Window {
    pub fn entry(self) -> f64 {
        self.middle - self.span / 2.0
    }

    pub fn exit(self) -> f64 {
        self.middle + self.span / 2.0
    }
}

/// A tooth that passed before a point of an edge, in the same slice.
#[derive(Clone, Copy, Debug)]
pub struct Forerunner {
    /// How far the point stands out beyond that tooth, in mm.
    pub protrusion: f64,
    /// The time since that tooth passed, in turns.
    pub delay: f64,
}

/// All the edges of a tool, from its tip up to some depth.
#[derive(Clone, Debug)]
pub struct Edges {
    /// The tool's radius, in mm.
    pub radius: f64,
    /// Whether the real tool is the mirror image of these edges.
    pub left_cut: bool,
    /// Of a slice, in mm.
    pub thickness: f64,
    /// Equal slices up from the tip, each with one point for every flute.
    pub slices: Vec<Vec<EdgePoint>>,
    /// By slice, the radius that the tool sweeps. A nose lessens it, and serrations do not.
    envelope: Vec<f64>,
    /// By slice, the radius that the radial depth is measured in from. On a design it is the
    /// envelope, as the last pass left that shape. So it is on a scanned ball, or a scan of a designed
    /// nose. On any other scan it is the side.
    last_pass: Vec<f64>,
}

impl Edges {
    /// Slices in a wave that hold forces to a part in a thousand, however short the cut.
    pub const FINE: f64 = 300.0;

    /// A design's edges up to `depth` mm, finely sliced.
    pub fn of(teeth: &Teeth, depth: f64) -> Self {
        Self::designed(teeth, depth, Self::FINE)
    }

    /// A design's edges up to `depth` mm, with `per_wave` slices in a wave of any serration.
    pub fn designed(teeth: &Teeth, depth: f64, per_wave: f64) -> Self {
        let flutes = 0..teeth.count();
        let twists = |flute| [0.0, depth].map(|z| teeth.twist_at(flute, z).abs());
        let twist = greatest(flutes.clone().flat_map(twists));
        let wave = teeth.shortest_period().unwrap_or(f64::INFINITY);
        let outline = teeth.silhouette();
        let count =
            slice_count(depth, twist, wave, per_wave).max(nose_slices(&outline, depth, per_wave));
        let thickness = depth / count as f64;

        let mut slices = Vec::with_capacity(count);
        let mut envelope = Vec::with_capacity(count);
        for slice in 0..count {
            let z = middle_height(slice, thickness);
            let mut points: Vec<EdgePoint> =
                flutes.clone().map(|i| teeth.edge_point(i, z)).collect();

            // On a nose the lead is that of the slice's chord, so that the edge's lengths add up.
            let [bottom, top] = [z - thickness / 2.0, z + thickness / 2.0];
            if bottom < outline.height && outline.has_nose() {
                let lead = thickness.atan2(outline.radius_at(top) - outline.radius_at(bottom));
                points.iter_mut().for_each(|point| point.lead = lead);
            }
            slices.push(points);
            envelope.push(outline.radius_at(z));
        }

        Self {
            radius: teeth.radius,
            left_cut: teeth.left_cut,
            thickness,
            slices,
            last_pass: envelope.clone(),
            envelope,
        }
    }

    /// A scan's edges up to `depth` mm, with `per_wave` slices in a wave or in the nose.
    /// `teeth` give the hand, and say whether the design knows of a nose.
    pub fn scanned(scan: &Scan, teeth: &Teeth, depth: f64, per_wave: f64) -> Self {
        let survey = &scan.survey;
        let radius = survey.diameter / 2.0;
        let helices = survey.flutes.iter().map(|flute| flute.helix.to_radians());
        let twist = greatest(helices.map(f64::tan)) / radius;
        let count = slice_count(depth, twist, finest_detail(survey), per_wave);
        let thickness = depth / count as f64;

        // The lead angle is that of the slice's chord, so that edge lengths add up on a nose. The
        // chord is longer on a noisy serration, which cannot be smoothed as far.
        let mut reach = thickness / 2.0;
        if survey.is_serrated() {
            reach = reach.max(CHORD_REACH_IN_NOISE * survey.noise);
        }

        let mut slices = Vec::with_capacity(count);
        let mut envelope = Vec::with_capacity(count);
        for slice in 0..count {
            let z = middle_height(slice, thickness);
            let traces = scan.traces.iter();
            slices.push(traces.map(|trace| scanned_point(trace, z, reach)).collect());
            envelope.push(survey.envelope(z));
        }

        let steps_over = teeth.silhouette().has_nose() || survey.nose_radius > LEAST_BALL * radius;
        let last_pass = if steps_over {
            envelope.clone()
        } else {
            vec![radius; count]
        };
        Self {
            radius,
            left_cut: teeth.left_cut,
            thickness,
            slices,
            envelope,
            last_pass,
        }
    }

    pub fn flutes(&self) -> usize {
        self.slices[0].len()
    }

    /// The height of the top of the last slice, in mm.
    pub fn depth(&self) -> f64 {
        self.thickness * self.slices.len() as f64
    }

    /// The height of the middle of a slice, in mm.
    pub fn height(&self, slice: usize) -> f64 {
        middle_height(slice, self.thickness)
    }

    /// In mm.
    pub fn feed_per_turn(&self, cut: &Cut) -> f64 {
        cut.feed_per_tooth * self.flutes() as f64
    }

    /// When a slice is in the work. Up milling enters at 0, and down milling leaves at 180°.
    ///
    /// The radial depth is the step from the last pass of the same tool, so a taper or a nose takes that much
    /// at every height. A step of the whole diameter means a slot, which is full at every height.
    pub fn window(&self, slice: usize, cut: &Cut) -> Window {
        let side = self.last_pass[slice];
        let is_slot = cut.radial_depth >= 2.0 * self.radius;
        let axis_to_work = if is_slot {
            -side
        } else {
            side - cut.radial_depth
        };
        let cosine = axis_to_work / self.envelope[slice].max(NO_LENGTH);
        let span = cosine.clamp(-1.0, 1.0).acos();
        let middle = if cut.down {
            PI - span / 2.0
        } else {
            span / 2.0
        };
        Window { middle, span }
    }

    /// How many times the cut repeats in a turn: the flutes of a plain tool, and 1 for most others.
    pub fn repeats(&self) -> usize {
        let flutes = self.flutes();
        (2..=flutes)
            .rev()
            .filter(|&repeats| flutes.is_multiple_of(repeats))
            .find(|&repeats| self.slices.iter().all(|slice| repeats_in(slice, repeats)))
            .unwrap_or(1)
    }

    /// The teeth that passed before one flute's point in a slice, the latest first. The last is
    /// the point itself, a turn ago.
    pub fn forerunners(&self, slice: usize, flute: usize) -> Vec<Forerunner> {
        let points = &self.slices[slice];
        let own = points[flute];
        (1..=points.len())
            .map(|count| points[(flute + count) % points.len()])
            .map(|other| Forerunner {
                protrusion: own.radius - other.radius,
                delay: 1.0 - (other.angle - own.angle).rem_euclid(TAU) / TAU,
            })
            .collect()
    }
}

impl Teeth {
    /// A flute's designed edge at a height of `z` mm. Round a nose it keeps its lead, and its lead
    /// angle is left as the side's.
    pub(crate) fn edge_point(&self, flute: usize, z: f64) -> EdgePoint {
        let ProfilePoint { depth, slope } = match self.waves(flute) {
            Some(waves) => waves.point_at(z),
            None => ProfilePoint::default(),
        };
        let side = self.side();
        EdgePoint {
            radius: self.silhouette().radius_at(z) + self.runout[flute] - depth,
            angle: self.edge_radians(flute, z),
            lead: FRAC_PI_2 + (slope - side.slope).atan(),
        }
    }
}

/// Enough slices for a helix of `twist` radians a millimetre, and for `per_detail` of them in a
/// wave or a nose that is `detail` mm high.
fn slice_count(depth: f64, twist: f64, detail: f64, per_detail: f64) -> usize {
    let for_helix = SLICES_PER_DEGREE * (depth * twist).to_degrees();
    let for_helix = for_helix.clamp(LEAST_SLICES, MOST_HELIX_SLICES);
    let for_detail = (per_detail * depth / detail).min(MOST_SLICES);
    for_helix.max(for_detail).ceil() as usize
}

/// Enough slices for the part of a nose that is in the cut.
fn nose_slices(outline: &Silhouette, depth: f64, per_wave: f64) -> usize {
    if !outline.has_nose() {
        return 0;
    }
    let in_nose = NOSE_SHARE * per_wave;
    (in_nose * depth / outline.height.min(depth)).min(MOST_NOSE_SHARES * in_nose) as usize
}

fn middle_height(slice: usize, thickness: f64) -> f64 {
    (slice as f64 + 0.5) * thickness
}

/// The height of the shortest wave or of the nose, in mm. It is infinite if there is neither.
fn finest_detail(survey: &Survey) -> f64 {
    let wave = least(survey.flutes.iter().filter_map(|flute| {
        let wavelength = flute.serration?.wavelength;
        Some(wavelength * flute.helix.to_radians().cos())
    }));
    if survey.nose_radius > 0.0 {
        wave.min(survey.nose_radius)
    } else {
        wave
    }
}

/// A scanned edge at height `z`, with the lead of a chord that spans `reach` mm to each side.
fn scanned_point(trace: &Trace, z: f64, reach: f64) -> EdgePoint {
    let below = trace.at(z - reach);
    let above = trace.at(z + reach);
    let rise = above.z - below.z;
    let lead = if rise > NO_LENGTH {
        rise.atan2(above.radius - below.radius)
    } else {
        // Beyond its ends, an edge is continued on a cylinder.
        FRAC_PI_2
    };

    let point = trace.at(z);
    EdgePoint {
        radius: point.radius,
        angle: point.angle,
        lead,
    }
}

/// Whether a slice looks the same after each of `repeats` equal parts of a turn.
fn repeats_in(slice: &[EdgePoint], repeats: usize) -> bool {
    let turned = &slice[slice.len() / repeats..];
    slice.iter().zip(turned).all(|(a, b)| {
        let pitch_error = wrapped(a.angle - b.angle - TAU / repeats as f64);
        (a.radius - b.radius).abs() + (a.lead - b.lead).abs() + pitch_error.abs() < ALIKE
    })
}
