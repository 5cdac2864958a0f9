//! Grinding wheels: the standard shapes, and the outline that all later stages work from.
//!
//! A wheel is a body of revolution, so it is described in its meridian plane: any half plane
//! through its axis. There x is h, the distance along the axis, and y is the radius, both in mm.
//! The wheel's reference point is on its axis at h = 0.
//!
//! A [`Size`] is the wheel as a catalogue gives it. It becomes a list of [`Knot`]s, as on a
//! drawing, and those are joined into the lines and arcs of an [`Outline`].

mod drawing;
mod element;
mod fillet;
mod outline;
mod part;
mod shape;
mod tolerance;

use crate::units::LengthUnit;
pub(crate) use drawing::Knot;
pub(crate) use element::{
    Curve, Element, Insets, Offset, OutlinePoint, convex_turn, farthest_of, left_of,
};
pub(crate) use outline::{Nearest, Outline};
pub(crate) use part::Part;
pub(crate) use shape::{Shape, Size};

use tolerance::SAME_POINT;

/// A grinding wheel as dressed.
#[derive(Clone, Debug)]
pub struct Wheel {
    pub(crate) name: String,
    pub(crate) size: Size,
    pub(crate) outline: Outline,
    /// The rated surface speed, in m/s.
    pub(crate) max_speed: f64,
}

impl Wheel {
    /// `Err` says why the drawing makes no wheel.
    pub(crate) fn new(name: String, size: Size, max_speed: f64) -> Result<Self, String> {
        let mut knots = size.knots()?;
        knots.dedup_by(|later, earlier| (earlier.at - later.at).norm() < SAME_POINT);

        Ok(Self {
            name,
            outline: Outline::new(&knots)?,
            size,
            max_speed,
        })
    }

    /// The wheel's name in the library, or its file's stem.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether two wheels are one and the same on the spindle: alike in name and in dressing.
    pub(crate) fn same_as(&self, other: &Self) -> bool {
        let own_ends = self.outline.elements.iter().map(|element| element.ends);
        let other_ends = other.outline.elements.iter().map(|element| element.ends);
        self.name == other.name && own_ends.eq(other_ends)
    }

    /// The same wheel with its diameter and its corner radius grown by these amounts, in mm.
    /// It is `None` if that makes no wheel.
    pub(crate) fn worn(&self, diameter: f64, corner_radius: f64) -> Option<Self> {
        let size = self.size.grown(diameter, corner_radius);
        Self::new(self.name.clone(), size, self.max_speed).ok()
    }

    /// The drawing in one line, as an operator would dress it.
    pub(crate) fn dressing(&self) -> String {
        self.size.words(LengthUnit::Millimetre)
    }
}
