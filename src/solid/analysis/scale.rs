//! Every size of the simplified solid, from the least length of an edge.

use super::simplify::Sizes;
use crate::numeric::V3;

#[derive(Clone, Copy)]
pub struct Scale {
    /// The least length of an edge, in mm.
    pub least_length: f64,
    /// The cutting diameter at the tip, in mm.
    pub diameter: f64,
    /// It is 1 at the first attempt. Less makes the facets finer, so that they fall elsewhere.
    pub fineness: f64,
}

impl Scale {
    /// A narrow face meshes well if its ends do, so it is kept down to less than an edge's length.
    /// That spares the narrow lands along the flutes, which carry load.
    pub fn sizes(self) -> Sizes {
        Sizes {
            length: self.least_length,
            width: 0.7 * self.least_length,
        }
    }

    /// Between the samples of an edge. Their chords then stray by under a fifth of [`Self::gap`].
    pub fn spacing(self) -> f64 {
        0.4 * self.least_length
    }

    /// The shift of a corner fades over this length of its edges. That turns each edge by a few
    /// degrees, which is what keeps a blunted point from being thin again.
    pub fn fade(self) -> f64 {
        4.5 * self.sizes().width
    }

    /// On a curved face, the shift of an edge fades over about this much of its faces.
    pub fn reach(self) -> f64 {
        2.0 * self.least_length
    }

    /// The gap between an edge and its faces that a fit aims at.
    pub fn gap(self) -> f64 {
        0.005 * self.least_length
    }

    /// No corner is looked for farther than this from where it was. None moves nearly as far.
    pub fn farthest_move(self) -> f64 {
        10.0 * self.least_length
    }

    /// How far a facet may stray from the surface, before the corners are shifted.
    pub fn chord_error(self) -> f64 {
        0.004 * self.diameter * self.fineness.max(0.5)
    }

    /// No side of a facet is made shorter than this. It leaves room for the shift of its corners.
    pub fn shortest_side(self) -> f64 {
        1.1 * self.least_length
    }

    /// Nor is one left longer than this near a point. A thick shank gets larger facets.
    pub fn longest_side(self, near: V3) -> f64 {
        0.2 * self.diameter.max(2.0 * near.xy().norm())
    }

    /// A face that is no larger than this is only spanned between its edges.
    pub fn widest_speck(self) -> f64 {
        2.0 * self.least_length
    }

    /// A corner radius that is kept, but is no wider than this, becomes a chamfer. An element that
    /// spanned it would be bent too far.
    pub fn widest_chamfer(self) -> f64 {
        4.0 * self.least_length
    }
}
