//! The linear edge-force model over one turn of a rigid cutter.
//!
//! Each piece of edge that takes a chip bears a force of (K_c · chip + K_e) times its length, in
//! each of three directions: along the cutting speed, square to the edge's outline, and along that
//! outline. The chip is the least stock that any earlier tooth has left. For a plain tool it is the
//! feed per tooth times the sine of the immersion angle.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::edges::{EdgePoint, Edges, Forerunner, Window};
use crate::design::{Coefficients, Cut};
use crate::numeric::{V3, greatest, least, polar, turned};

/// The angle of one step, in radians.
const STEP: f64 = TAU / Forces::STEPS as f64;
/// Slices are pooled into at most this many bands of height. That is ample for bending the tool,
/// and keeps the table of loads small when there are thousands of slices.
const BANDS: usize = 200;

/// Forces on the tool in the cut's frame, in N.
#[derive(Clone, Debug)]
pub struct Forces {
    /// The height of the middle of each band, in mm.
    pub heights: Vec<f64>,
    /// The height of the top of each band, in mm.
    pub tops: Vec<f64>,
    /// By step of the turn, in N·mm.
    pub torques: Vec<f64>,
    /// By band, the share of the mean torque that is borne up to its top.
    pub torque_shares: Vec<f64>,
    /// By step of the turn, and then by band.
    pub loads: Vec<Vec<V3>>,
    /// By step of the turn, over all bands.
    pub totals: Vec<V3>,
    /// The greatest resultant on each tooth alone.
    pub tooth_peaks: Vec<f64>,
    left_cut: bool,
}

/// The force on one piece of an edge.
#[derive(Clone, Copy, Debug)]
pub struct EdgeForce {
    /// In mm.
    pub place: V3,
    /// In N.
    pub force: V3,
}

impl Forces {
    /// Steps in a turn. A peak at a sharp exit is then within a part in a thousand.
    pub const STEPS: usize = 1440;

    pub fn of(edges: &Edges, cut: &Cut) -> Self {
        let slices = edges.slices.len();
        let per_band = slices.div_ceil(BANDS);
        let spindle: Vec<Direction> = (0..Self::STEPS)
            .map(|step| Direction::at(step as f64 * STEP))
            .collect();

        let mut loads = vec![vec![V3::zeros(); slices.div_ceil(per_band)]; Self::STEPS];
        let mut torques = vec![0.0; Self::STEPS];
        let mut torque_sums = Vec::new();
        let mut on_teeth = vec![vec![V3::zeros(); Self::STEPS]; edges.flutes()];
        for (band, first) in (0..slices).step_by(per_band).enumerate() {
            // A band is summed apart, since its loads lie far from each other in the table.
            let mut on_band = vec![V3::zeros(); Self::STEPS];
            for slice in first..(first + per_band).min(slices) {
                for (flute, on_tooth) in on_teeth.iter_mut().enumerate() {
                    let piece = Piece::new(edges, cut, slice, flute);
                    piece.each_load(&spindle, |step, load| {
                        on_band[step] += load.force;
                        on_tooth[step] += load.force;
                        torques[step] += load.torque;
                    });
                }
            }
            for (bands, force) in loads.iter_mut().zip(on_band) {
                bands[band] = force;
            }
            torque_sums.push(torques.iter().sum::<f64>());
        }

        let mut heights = Vec::new();
        let mut tops = Vec::new();
        for first in (0..slices).step_by(per_band) {
            let end = (first + per_band).min(slices);
            heights.push((edges.height(first) + edges.height(end - 1)) / 2.0);
            tops.push(end as f64 * edges.thickness);
        }

        let whole: f64 = torques.iter().sum();
        let share = |sum: f64| if whole > 0.0 { sum / whole } else { 0.0 };
        Self {
            heights,
            tops,
            torque_shares: torque_sums.into_iter().map(share).collect(),
            torques,
            totals: loads.iter().map(|bands| bands.iter().sum()).collect(),
            loads,
            tooth_peaks: on_teeth.iter().map(|forces| peak(forces)).collect(),
            left_cut: edges.left_cut,
        }
    }

    /// What each piece of edge bears at one step of the turn, in the tool frame.
    pub fn on_edges(&self, edges: &Edges, cut: &Cut, step: usize) -> Vec<EdgeForce> {
        let spindle: Vec<Direction> = (0..Self::STEPS)
            .map(|step| Direction::at(step as f64 * STEP))
            .collect();
        let hand = if self.left_cut { -1.0 } else { 1.0 };

        let mut forces = Vec::new();
        for slice in 0..edges.slices.len() {
            for flute in 0..edges.flutes() {
                let piece = Piece::new(edges, cut, slice, flute);
                let EdgePoint { radius, angle, .. } = piece.point;
                let place = polar(radius, hand * angle, edges.height(slice));
                piece.each_load(&spindle, |own, load| {
                    if own == step {
                        let force = turned(load.force, -self.tool_turn(step));
                        forces.push(EdgeForce { place, force });
                    }
                });
            }
        }
        forces
    }

    /// The immersion angle of flute 1 at the tip, at a step.
    pub fn degrees(step: usize) -> f64 {
        step as f64 * 360.0 / Self::STEPS as f64
    }

    /// The step nearest to an angle of the spindle, in radians.
    pub fn step_at(angle: f64) -> usize {
        (angle.rem_euclid(TAU) / TAU * Self::STEPS as f64).round() as usize % Self::STEPS
    }

    /// The angle of the tool frame in the cut's frame, in radians.
    pub fn tool_turn(&self, step: usize) -> f64 {
        let turn = FRAC_PI_2 - Self::degrees(step).to_radians();
        if self.left_cut { -turn } else { turn }
    }

    pub fn mean(&self) -> V3 {
        self.totals.iter().sum::<V3>() / Self::STEPS as f64
    }

    /// The greatest force square to the tool's axis.
    pub fn peak_resultant(&self) -> f64 {
        peak(&self.totals)
    }

    /// The greatest tooth peak over the least. `None` if a tooth never cuts.
    pub fn tooth_peak_ratio(&self) -> Option<f64> {
        let lightest = least(self.tooth_peaks.iter().copied());
        let heaviest = greatest(self.tooth_peaks.iter().copied());
        (lightest > 0.0).then(|| heaviest / lightest)
    }
}

fn peak(forces: &[V3]) -> f64 {
    greatest(forces.iter().map(|force| force.xy().norm()))
}

/// An angle as its sine and cosine, which spares the inner loop from working them out.
#[derive(Clone, Copy)]
struct Direction {
    sin: f64,
    cos: f64,
}

impl Direction {
    fn at(angle: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self { sin, cos }
    }

    fn minus(self, other: Self) -> Self {
        Self {
            sin: self.sin * other.cos - self.cos * other.sin,
            cos: self.cos * other.cos + self.sin * other.sin,
        }
    }
}

/// What one piece of edge bears in one step.
struct Load {
    /// In N.
    force: V3,
    /// In N·mm.
    torque: f64,
}

/// The piece of one edge that lies in one slice, with all that its force depends on.
struct Piece {
    point: EdgePoint,
    /// The point's angle and its lead angle.
    angle: Direction,
    lead: Direction,
    window: Window,
    forerunners: Vec<Forerunner>,
    /// In mm.
    feed_per_turn: f64,
    /// Along the tool's outline, in mm.
    length: f64,
    coefficients: Coefficients,
    left_cut: bool,
}

impl Piece {
    fn new(edges: &Edges, cut: &Cut, slice: usize, flute: usize) -> Self {
        let point = edges.slices[slice][flute];
        let lead = Direction::at(point.lead);
        Self {
            point,
            angle: Direction::at(point.angle),
            lead,
            window: edges.window(slice, cut),
            forerunners: edges.forerunners(slice, flute),
            feed_per_turn: edges.feed_per_turn(cut),
            length: edges.thickness / lead.sin,
            coefficients: cut.coefficients,
            left_cut: edges.left_cut,
        }
    }

    /// The steps in which it may cut, with a few to spare around its window.
    fn steps(&self) -> impl Iterator<Item = usize> {
        let Window { middle, span } = self.window;
        let first = Forces::step_at(self.point.angle + middle - span / 2.0) + Forces::STEPS - 1;

        // A piece that takes no chip where the feed is greatest never takes one.
        let ever_cuts = self.radial_chip(1.0) > 0.0;
        let count = if ever_cuts {
            (span / STEP) as usize + 4
        } else {
            0
        };
        (first..first + count).map(|step| step % Forces::STEPS)
    }

    /// The chip along the radius at an immersion of this sine, in mm. Below zero there is none.
    #[inline(always)]
    fn radial_chip(&self, sine: f64) -> f64 {
        // A bare comparison is much quicker than `least`, and this is the innermost loop.
        let mut thinnest = f64::INFINITY;
        for tooth in &self.forerunners {
            let chip = tooth.protrusion + self.feed_per_turn * tooth.delay * sine;
            if chip < thinnest {
                thinnest = chip;
            }
        }
        thinnest
    }

    /// Calls `bear(step, load)` for each step in which it takes a chip. `spindle` has the spindle's
    /// angle at every step.
    #[inline(always)]
    fn each_load(&self, spindle: &[Direction], mut bear: impl FnMut(usize, Load)) {
        // The whole turns in the angle change once at most, and are slow to work out.
        let mut whole_turns = 0.0;
        for step in self.steps() {
            let angle = step as f64 * STEP - self.point.angle - self.window.middle;
            if (angle - whole_turns).abs() > PI {
                whole_turns = TAU * (angle / TAU).round();
            }
            if let Some(load) = self.load(angle - whole_turns, spindle[step]) {
                bear(step, load);
            }
        }
    }

    /// `None` if it takes no chip in the step that is `from_middle` radians from the middle of its
    /// window, at which the spindle's angle is `spindle`.
    #[inline(always)]
    fn load(&self, from_middle: f64, spindle: Direction) -> Option<Load> {
        let Window { middle, span } = self.window;
        let mut from = from_middle - STEP / 2.0;
        let mut to = from_middle + STEP / 2.0;

        let wholly_inside = from_middle.abs() + STEP / 2.0 < span / 2.0;
        let immersion = if wholly_inside {
            spindle.minus(self.angle)
        } else {
            // A step across the entry or the exit counts by its share, so the mean is exact.
            from = from.max(-span / 2.0);
            to = to.min(span / 2.0);
            if to <= from {
                return None;
            }
            Direction::at(middle + (from + to) / 2.0)
        };
        let chip = self.lead.sin * self.radial_chip(immersion.sin);
        (chip > 0.0).then(|| self.load_of_chip(chip, self.length * (to - from) / STEP, immersion))
    }

    /// The load of a chip that is `chip` mm thick, on `length` mm of edge.
    #[inline(always)]
    fn load_of_chip(&self, chip: f64, length: f64, immersion: Direction) -> Load {
        let k = &self.coefficients;
        let tangential = (k.ktc * chip + k.kte) * length;
        let radial = (k.krc * chip + k.kre) * length;
        let axial = (k.kac * chip + k.kae) * length;

        let inward = radial * self.lead.sin + axial * self.lead.cos;
        let x = -tangential * immersion.cos - inward * immersion.sin;
        let y = tangential * immersion.sin - inward * immersion.cos;
        let z = radial * self.lead.cos - axial * self.lead.sin;
        Load {
            force: V3::new(x, if self.left_cut { -y } else { y }, z),
            torque: tangential * self.point.radius,
        }
    }
}
