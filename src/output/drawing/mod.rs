//! The dimensioned drawing of a tool, on an A4 sheet.
//!
//! ```text
//!   +---------------------------------------------+
//!   |                  side view                  |
//!   |      tip            end          section    |
//!   +---------------------------+-----------------+
//!   |  table of the teeth       |   title block   |
//!   +---------------------------+-----------------+
//! ```
//!
//! [`outlines`] finds the lines that are seen of the tool. Each view puts them on the sheet as
//! [marks](super::marks), with its [`dimension`]s. The outlines are those of the tool as it is
//! ground, and the dimensions are the design's.

mod dimension;
mod end;
mod hidden_lines;
mod occlusion;
mod outlines;
mod section;
mod side;
mod svg;
mod tip;
mod title_block;
mod view;

use super::dxf::{self, Placement};
use super::marks::Mark;
use crate::design::Cutter;
use crate::ground::Slice;
use crate::plan::Blank;
use crate::solid::Solid;
use outlines::Outlines;

/// What is drawn.
pub struct Subject<'a> {
    pub name: &'a str,
    pub cutter: &'a Cutter,
    /// Behind the flutes, its outline is the tool's.
    pub blank: &'a Blank,
    /// It may be missing, or cut short.
    pub solid: Option<&'a Solid>,
    pub section: &'a Slice,
}

pub struct Drawing {
    marks: Vec<Mark>,
    /// In a DXF file the side view has its true size, with the tip at the origin.
    placement: Placement,
}

impl Drawing {
    pub fn of(subject: &Subject) -> Self {
        let cutter = subject.cutter;
        let outlines = Outlines::of(subject);
        let side_view = side::view(subject);

        let marks = [
            title_block::marks(subject, side_view.scale, outlines.sketched_from),
            side::marks(subject, side_view, &outlines.side),
            tip::marks(cutter, &outlines.side),
            end::marks(cutter, &outlines.end),
            section::marks(cutter, subject.section),
        ];
        Self {
            marks: marks.into_iter().flatten().collect(),
            placement: Placement {
                unit: cutter.unit,
                origin: side_view.origin,
                scale: side_view.scale,
            },
        }
    }

    pub fn svg(&self) -> String {
        svg::document(&self.marks)
    }

    pub fn dxf(&self) -> String {
        dxf::document(&self.marks, self.placement)
    }
}
