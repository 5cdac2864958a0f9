//! Where along the tool its first cross-sections are taken.
//!
//! Simpson's rule needs a smooth function, so a panel ends wherever the shape changes abruptly.
//! Between those breaks, the rows are close enough to follow the helix and any serrations.

use rayon::prelude::*;

use super::body::Body;
use super::repeat::Repeat;
use super::slice::Pieces;
use super::winding::Winding;
use crate::numeric::{greatest, spaced};

/// Rows come in groups of four intervals, so that a panel can be compared with its two halves.
const INTERVALS_PER_GROUP: usize = 4;

// A group's length is the least of these three. With more, a group could agree with its halves by
// chance, and hide what lies between its rows.

/// The length over which the steepest helix turns this many radians.
const MOST_TWIST: f64 = 1.6;
/// This many of the tool's radii.
const MOST_RADII: f64 = 4.0;
/// This share of a serration's wave.
const MOST_OF_WAVE: f64 = 0.7;

/// Where the waves repeat, so many rows span so many waves, and later rows are copies of those.
/// The two share no factor, so that the rows fall evenly over a wave. Fewer rows would save time,
/// but their error would no longer average out.
pub const WAVES_PER_CYCLE: usize = 4;
const ROWS_PER_CYCLE: usize = 23;

/// The most groups between two breaks, which bounds the time that a very fine serration takes.
const MOST_GROUPS: f64 = 1000.0;

/// With end teeth, the area changes fast near the tip. Further breaks at these heights, in radii,
/// crowd the rows there.
const END_TEETH_BREAKS: [f64; 2] = [0.2, 1.2];

/// Below this height, in radii, end teeth may stand apart from the core.
const TEETH_APART_BELOW: f64 = 0.3;

/// Breaks closer together than this, in mm, count as one.
const SAME_BREAK: f64 = 1e-3;

/// A twist counts as at least this, in radians a millimetre, so that it can be divided by.
const LEAST_TWIST: f64 = 1e-9;

/// The stretches of a tool that need different treatment.
pub struct Layout<'a> {
    body: &'a Body,
    winding: &'a Winding,
    /// No wheel reaches past this height.
    run_out: f64,
    /// The height of the blank's far end.
    end: f64,
    /// The blank has stock in front of z = 0 only if end teeth are ground there.
    has_end_teeth: bool,
    pub repeat: Option<Repeat>,
}

impl<'a> Layout<'a> {
    pub fn new(body: &'a Body, winding: &'a Winding) -> Self {
        let [tip, end] = body.blank.z_range();
        let reached: Vec<Option<[f64; 2]>> = body
            .sweeps()
            .par_iter()
            .map(|sweep| body.blank.heights_reached(&sweep.outline, &sweep.motion))
            .collect();
        let highest_reached = reached.iter().flatten().map(|&[_, highest]| highest);

        Self {
            body,
            winding,
            run_out: greatest(highest_reached).max(winding.flute_length).min(end),
            end,
            has_end_teeth: tip < 0.0,
            repeat: Repeat::of(body, winding, &reached),
        }
    }

    /// Whether the section at `z` is known to be the blank's own.
    pub fn is_unground(&self, z: f64) -> bool {
        z >= self.run_out && self.run_out < self.end
    }

    /// Which pieces the section at `z` may have.
    pub fn pieces_at(&self, z: f64) -> Pieces {
        if self.has_end_teeth && z < TEETH_APART_BELOW * self.body.radius {
            Pieces::All
        } else {
            Pieces::Core
        }
    }

    /// The heights of the rows before any panel is halved, in rising order from 0 to the far end.
    pub fn first_heights(&self) -> Vec<f64> {
        let mut heights = vec![0.0];
        for stretch in self.breaks().windows(2) {
            heights.extend(self.heights_in_step(stretch[0], stretch[1]));

            let from = heights[heights.len() - 1];
            let groups = ((stretch[1] - from) / self.longest_group(from)).ceil();
            let intervals = INTERVALS_PER_GROUP * groups.min(MOST_GROUPS) as usize;
            heights.extend(spaced(from, stretch[1], intervals).skip(1));
        }
        heights
    }

    /// Whole groups of rows above `from` that keep in step with waves that repeat. They stop at
    /// least one group short of `to`, so that what is left is no sliver.
    fn heights_in_step(&self, from: f64, to: f64) -> Vec<f64> {
        let Some(repeat) = &self.repeat else {
            return Vec::new();
        };
        let cycle = repeat.rise() * WAVES_PER_CYCLE as f64;
        let interval = cycle / ROWS_PER_CYCLE as f64;
        let group = interval * INTERVALS_PER_GROUP as f64;
        let groups = ((to - from) / group).floor() - 1.0;

        let has_copies = from < self.winding.flute_length && groups * group > cycle;
        if !has_copies || group > self.longest_group(from) || groups > MOST_GROUPS {
            return Vec::new();
        }
        let rows = 1..=INTERVALS_PER_GROUP * groups as usize;
        rows.map(|row| from + interval * row as f64).collect()
    }

    /// The heights at which a panel must end, in rising order.
    fn breaks(&self) -> Vec<f64> {
        let mut breaks = vec![0.0, self.winding.flute_length, self.run_out, self.end];
        breaks.extend(self.body.blank.outline.iter().map(|joint| joint.x));
        if self.has_end_teeth {
            let [near, far] = END_TEETH_BREAKS.map(|radii| radii * self.body.radius);
            breaks.push(near);

            // Short waves crowd the rows anyway, and no row is copied across a break.
            let is_crowded = self.repeat.is_some() && self.longest_group(near) < far - near;
            if !is_crowded {
                breaks.push(far);
            }
        }

        breaks.retain(|z| (0.0..=self.end).contains(z));
        breaks.sort_by(f64::total_cmp);
        breaks.dedup_by(|next, kept| *next - *kept < SAME_BREAK);
        breaks
    }

    /// The greatest length of a group of rows, in the stretch that starts at the height `from`.
    fn longest_group(&self, from: f64) -> f64 {
        let steepest = self.winding.steepest.max(LEAST_TWIST);
        let longest = (MOST_TWIST / steepest).min(MOST_RADII * self.body.size_at(from));
        match self.winding.period {
            Some(period) if from < self.winding.flute_length => longest.min(MOST_OF_WAVE * period),
            _ => longest,
        }
    }
}
