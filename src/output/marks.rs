//! What a technical drawing is made of. Both its SVG and its DXF are written from these marks.
//!
//! Lengths are in mm on the sheet, with y upward, and angles in radians.

use super::polyline::Polyline;
use crate::numeric::V2;

/// The height of a capital in a dimension, and the length of an arrowhead.
pub const TEXT_HEIGHT: f64 = 2.5;
pub const ARROW_LENGTH: f64 = 2.5;
/// A chain line: a long dash, a gap, a short dash and a gap.
pub const CHAIN_DASHES: [f64; 4] = [7.0, 1.0, 1.0, 1.0];
/// The distance between the lines of a hatch, which rise at 45°.
pub const HATCH_PITCH: f64 = 1.8;

/// A character is taken to be this many capitals' heights wide. It is a little over the mean of
/// the usual sans-serif fonts, so that a text fits the room that is left for it.
const CHARACTER_WIDTH: f64 = 0.85;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    Frame,
    /// The visible edges and silhouettes.
    Outline,
    /// Centre lines, and other chain lines.
    Centre,
    Hatch,
    Dimensions,
    Text,
    /// The outline in `section.dxf`.
    Section,
    /// The outline of a wheel.
    Wheel,
}

#[derive(Clone, Debug)]
pub enum Mark {
    Line(Layer, Polyline),
    Text(Layer, Text),
    /// A filled triangle, on the layer of the dimensions.
    Arrowhead([V2; 3]),
    Hatch(Hatch),
    Dimension(Dimension),
}

/// One line of text.
#[derive(Clone, Debug)]
pub struct Text {
    pub words: String,
    /// A point at half the height of the capitals: the text's middle, or else its left end.
    pub at: V2,
    pub is_centred: bool,
    pub height: f64,
    pub angle: f64,
}

/// A hatched area, both as its borders and as the strokes that fill it.
#[derive(Clone, Debug)]
pub struct Hatch {
    pub rings: Vec<Polyline>,
    pub strokes: Vec<[V2; 2]>,
}

/// A dimension, both as what it measures and as it is drawn.
#[derive(Clone, Debug)]
pub struct Dimension {
    pub measure: Measure,
    /// The scale of its view: mm on the sheet for each mm of the tool.
    pub scale: f64,
    /// What stands before the number, such as `Ø`.
    pub prefix: &'static str,
    pub text_at: V2,
    pub picture: Vec<Mark>,
}

#[derive(Clone, Copy, Debug)]
pub enum Measure {
    /// Between two points, along a line that runs through a third at an angle.
    Length {
        ends: [V2; 2],
        through: V2,
        angle: f64,
    },
    /// Anticlockwise from the first leg to the second, on an arc through a point.
    Angle {
        vertex: V2,
        legs: [V2; 2],
        through: V2,
    },
    Diameter {
        ends: [V2; 2],
    },
    Radius {
        centre: V2,
        rim: V2,
    },
}

impl Layer {
    pub fn name(self) -> &'static str {
        match self {
            Self::Frame => "FRAME",
            Self::Outline => "OUTLINE",
            Self::Centre => "CENTRE",
            Self::Hatch => "HATCH",
            Self::Dimensions => "DIMENSIONS",
            Self::Text => "TEXT",
            Self::Section => "SECTION",
            Self::Wheel => "WHEEL",
        }
    }

    /// The width of its pen. The outline's is fine, as a tool's lands lie close together.
    pub fn pen_width(self) -> f64 {
        match self {
            Self::Frame => 0.35,
            Self::Outline | Self::Section | Self::Wheel => 0.25,
            Self::Centre | Self::Hatch | Self::Dimensions | Self::Text => 0.13,
        }
    }
}

impl Mark {
    pub fn line(layer: Layer, points: impl IntoIterator<Item = V2>) -> Self {
        Self::Line(layer, Polyline::through(points))
    }
}

impl Text {
    pub fn centred(words: impl Into<String>, at: V2) -> Self {
        Self {
            words: words.into(),
            at,
            is_centred: true,
            height: TEXT_HEIGHT,
            angle: 0.0,
        }
    }

    pub fn starting(words: impl Into<String>, at: V2) -> Self {
        Self {
            is_centred: false,
            ..Self::centred(words, at)
        }
    }

    /// The same text at a height, or lower if it would then be wider than `room`.
    pub fn fitted(self, height: f64, room: f64) -> Self {
        let width_by_height = self.width() / self.height;
        Self {
            height: height.min(room / width_by_height),
            ..self
        }
    }

    /// About how wide it is. Only its reader knows the font.
    pub fn width(&self) -> f64 {
        CHARACTER_WIDTH * self.height * self.words.chars().count() as f64
    }
}
