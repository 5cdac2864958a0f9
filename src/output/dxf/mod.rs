//! DXF files. Outlines are of release 12 ([`release_12`]), and drawings of AutoCAD 2000, which is the
//! oldest version that can state its unit.
//!
//! [`groups`] writes the format's pairs of lines, [`entities`] a drawing's marks, and [`tables`] all
//! that a drawing must hold besides.

mod entities;
mod groups;
mod release_12;
mod tables;

use super::marks::{Layer, Mark};
use super::polyline::{Polyline, Vertex};
use crate::ground::Slice;
use crate::numeric::V2;
use crate::units::LengthUnit;
use crate::wheel::{Curve, Outline};
use entities::Entities;

/// A section's curves are first divided into chords, with this share of the allowed error. The
/// arcs take the rest. A smaller share would give hardly fewer arcs, from many more points.
const CHORDS_SHARE: f64 = 0.2;
/// No chord of a section is limited by its length, in mm.
const ANY_CHORD: f64 = 1e3;

/// Where the marks stand in the file.
#[derive(Clone, Copy)]
pub struct Placement {
    pub unit: LengthUnit,
    /// The point of the marks that becomes the file's origin.
    pub origin: V2,
    /// What the marks show at this scale has its true size in the file.
    pub scale: f64,
}

impl Placement {
    fn length(self, on_sheet: f64) -> f64 {
        on_sheet / self.scale / self.unit.in_mm()
    }

    fn point(self, on_sheet: V2) -> V2 {
        (on_sheet - self.origin).map(|length| self.length(length))
    }
}

pub fn document(marks: &[Mark], placement: Placement) -> String {
    tables::file_round(Entities::of(marks, placement))
}

/// A cross-section in mm, with a closed polyline for each of its outlines.
pub fn section(slice: &Slice, tolerance_mm: f64) -> String {
    let rings = section_rings(slice, tolerance_mm, |point| point);
    release_12::outlines(Layer::Section, &rings)
}

/// A cross-section's outlines as lines and arcs, with a vertex at every corner. `placed` may move,
/// turn, mirror and scale them.
pub fn section_rings(slice: &Slice, tolerance_mm: f64, placed: impl Fn(V2) -> V2) -> Vec<Polyline> {
    let scale = (placed(V2::x()) - placed(V2::zeros())).norm();
    let arc_tolerance = (1.0 - CHORDS_SHARE) * tolerance_mm * scale;

    let mut rings = Vec::new();
    for curves in &slice.outlines {
        rings.push(Polyline::ring_of(curves.iter().map(|curve| {
            let places = curve.divide(CHORDS_SHARE * tolerance_mm, ANY_CHORD);
            let points = Vec::from_iter(places.iter().map(|&s| placed(curve.point(s).xy())));
            Polyline::fitted(&points, arc_tolerance)
        })));
    }
    rings
}

/// A wheel's section through its axis in mm, for the dresser. It has the wheel's own lines and arcs.
pub fn wheel(outline: &Outline) -> String {
    let mut vertices = Vec::new();
    for element in outline.elements.iter().filter(|own| own.length() > 0.0) {
        let bulge = match element.curve {
            Curve::Line { .. } => 0.0,
            // An outline runs clockwise, and so do its convex arcs.
            Curve::Arc { bulge, angle, .. } => -bulge * (angle / 4.0).tan(),
        };
        let at = element.ends[0];
        vertices.push(Vertex { at, bulge });
    }
    vertices.push(Vertex::straight(V2::x() * outline.h_on_axis()[1]));

    let ring = Polyline {
        vertices,
        closed: true,
    };
    release_12::outlines(Layer::Wheel, &[ring])
}

/// Half the section of a body of revolution: its outline, with both ends brought down to y = 0.
pub fn closed_to_axis(outline: &[V2]) -> Vec<V2> {
    let start = V2::x() * outline[0].x;
    let end = V2::x() * outline[outline.len() - 1].x;
    [&[start], outline, &[end]].concat()
}
