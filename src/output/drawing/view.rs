//! The places on the sheet, and a view at a round scale. Lengths on the sheet are in mm.

use crate::numeric::V2;
use crate::output::marks::{Layer, Mark, Text};
use crate::output::polyline::Polyline;
use crate::output::summary::short;
use crate::units::LengthUnit;

/// A4, lying on its side.
pub const SHEET: V2 = V2::new(SHEET_WIDTH, 210.0);
pub const SHEET_WIDTH: f64 = 297.0;
/// From the sheet's edge to the frame.
pub const MARGIN: f64 = 10.0;

/// The height of the axis in the three enlarged views, and of their captions.
pub const LOWER_AXIS_Y: f64 = 82.0;
pub const LOWER_CAPTION_Y: f64 = 44.5;
/// The most that the tool's radius may be in them.
pub const LOWER_RADIUS: f64 = 25.0;

/// How far a centre line runs past the outline.
pub const CENTRE_OVERRUN: f64 = 3.0;
/// How far a drawn line may stray from its points. It is a sixth of the pen's width.
pub const LINE_TOLERANCE: f64 = 0.04;

/// The scales of each decade. ISO's 1, 2 and 5 alone would often leave half the room unused.
const ROUND_SCALES: [f64; 9] = [1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 8.0];
const ROUND_REDUCTIONS: [f64; 9] = [1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 8.0, 10.0];

const CAPTION_HEIGHT: f64 = 3.0;

/// A view of the tool on the sheet.
#[derive(Clone, Copy)]
pub struct View {
    /// Where the tool's origin is drawn.
    pub origin: V2,
    /// The mm on the sheet for each mm of the tool.
    pub scale: f64,
    pub unit: LengthUnit,
}

impl View {
    /// Where a point of the view, in mm of the tool, is drawn.
    pub fn at(self, point: V2) -> V2 {
        self.origin + self.scale * point
    }

    pub fn at_xy(self, x: f64, y: f64) -> V2 {
        self.at(V2::new(x, y))
    }

    /// A chain of points as a visible line. One that would be only a dot is left out.
    pub fn outline(self, chain: &[V2]) -> Option<Mark> {
        let points = Vec::from_iter(chain.iter().map(|&point| self.at(point)));
        let reaches = |point: &V2| (point - points[0]).norm() > LINE_TOLERANCE;
        let is_line = points.iter().any(reaches);
        is_line.then(|| Mark::Line(Layer::Outline, Polyline::fitted(&points, LINE_TOLERANCE)))
    }

    /// The two centre lines of a round view, of this radius on the tool.
    pub fn centre_cross(self, radius: f64) -> [Mark; 2] {
        let reach = self.scale * radius + CENTRE_OVERRUN;
        [V2::x(), V2::y()].map(|way| {
            let ends = [-reach, reach].map(|along| self.origin + way * along);
            Mark::line(Layer::Centre, ends)
        })
    }

    pub fn caption(self, title: &str, at: V2) -> Mark {
        let words = format!("{title} ({})", scale_words(self.scale));
        let text = Text {
            height: CAPTION_HEIGHT,
            ..Text::centred(words, at)
        };
        Mark::Text(Layer::Text, text)
    }
}

/// The greatest round scale that is no more than `most`.
pub fn round_scale(most: f64) -> f64 {
    let decade_of = |value: f64| 10_f64.powi(value.log10().floor() as i32);
    if most >= 1.0 {
        let scales = ROUND_SCALES.map(|own| own * decade_of(most));
        scales.into_iter().rfind(|&own| own <= most).unwrap_or(most)
    } else {
        let scales = ROUND_REDUCTIONS.map(|own| 1.0 / (own * decade_of(1.0 / most)));
        scales.into_iter().find(|&own| own <= most).unwrap_or(most)
    }
}

pub fn scale_words(scale: f64) -> String {
    if scale >= 1.0 {
        format!("{}:1", short(scale))
    } else {
        format!("1:{}", short(1.0 / scale))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scales_are_round_and_never_too_large() {
        let words = [0.09, 0.45, 0.99, 1.0, 2.9, 47.0].map(|most| scale_words(round_scale(most)));
        assert_eq!(words, ["1:12.5", "1:2.5", "1:1.25", "1:1", "2.5:1", "40:1"]);
    }
}
