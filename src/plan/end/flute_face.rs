//! The flute's own rake face, where it comes down to the end.
//!
//! A rake face is hooked: under the side it lies behind its edge, and nearer the core it swings
//! ahead. So where it meets an end or a nose is found on the flute's true sweep.

use crate::design::{Spot, Teeth};
use crate::envelope::Sweep;
use crate::numeric::{V3, root, spaced, turned};

/// The face is looked for from this many radians behind the side edge to this many ahead of it, in
/// so many steps. A rake of 30° hooks by less, and farther ahead lies the bottom of the flute.
const MOST_BEHIND: f64 = 0.6;
const MOST_AHEAD: f64 = 0.6;
const STEPS: usize = 24;

/// How closely it is found, in radians. Paths are laid through these points, and would dither if
/// they were rough.
const TOLERANCE: f64 = 1e-11;

/// The rake is that of a chord this deep, as a share of the tool's radius.
const RAKE_CHORD: f64 = 1e-3;

/// One flute's rake face, in the right-cut frame.
#[derive(Clone, Copy)]
pub struct FluteFace<'a> {
    pub teeth: &'a Teeth,
    pub tooth: usize,
    pub sweep: &'a Sweep,
}

impl FluteFace<'_> {
    /// The turn about the axis that puts a point on the face. `None` in the core.
    pub fn bearing_of(&self, point: V3) -> Option<f64> {
        let edge = self.teeth.edge_radians(self.tooth, point.z);
        let step = (MOST_BEHIND + MOST_AHEAD) / STEPS as f64;
        let in_flute = spaced(edge + MOST_BEHIND, edge - MOST_AHEAD, STEPS)
            .find(|&bearing| self.sweep.removes(turned(point, bearing)))?;

        let distance = |bearing| {
            self.sweep
                .distance(turned(point, bearing), self.teeth.radius)
        };
        root(in_flute, in_flute + step, TOLERANCE, distance)
    }

    /// The polar angle at which the face passes through a spot of the outline.
    pub fn bearing_at(&self, spot: Spot) -> Option<f64> {
        self.bearing_of(spot.at(0.0))
    }

    /// The rake there, in radians, in the plane of the outline's normal and the cutting direction.
    pub fn rake_at(&self, spot: Spot) -> Option<f64> {
        let depth = RAKE_CHORD * self.teeth.radius;
        let turn = self.bearing_at(spot.raised(-depth))? - self.bearing_at(spot)?;
        Some((turn * spot.radius / depth).atan())
    }
}
