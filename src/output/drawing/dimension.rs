//! Dimensions and leaders. Their points are on the sheet, and each number is measured from them.

use std::f64::consts::PI;

use super::view::View;
use crate::numeric::V2;
use crate::output::marks::{ARROW_LENGTH, Dimension, Layer, Mark, Measure, TEXT_HEIGHT, Text};
use crate::output::polyline::{Polyline, heading, left_of};
use crate::output::summary::short;

/// From a text to its line, and from an outline to its extension line.
const GAP: f64 = 0.9;
/// How far an extension line runs past the arrowhead.
const OVERRUN: f64 = 1.5;
/// Half an arrowhead's width, as a share of its length.
const ARROW_SPREAD: f64 = 0.16;
/// Arrowheads that would be closer than this stand outside their extension lines, on a short tail.
const LEAST_ROOM_FOR_ARROWS: f64 = 2.5 * ARROW_LENGTH;
const TAIL: f64 = 1.8 * ARROW_LENGTH;
/// From a line to the middle of the text that stands on it.
const TEXT_RISE: f64 = GAP + TEXT_HEIGHT / 2.0;

/// A length to be dimensioned.
pub struct Span {
    pub ends: [V2; 2],
    /// A point of the dimension line.
    pub through: V2,
    /// The angle of that line, in radians, as its text reads: over −90° and up to 90°.
    pub angle: f64,
    pub prefix: &'static str,
    /// Whether the number stands beyond the second end, even if there is room between the two.
    pub text_outside: bool,
}

/// An angle to be dimensioned. It runs between two headings, in radians and in either order.
pub struct Wedge {
    pub vertex: V2,
    pub headings: [f64; 2],
    /// How far from the vertex each leg's line starts.
    pub legs_from: f64,
    pub arc_radius: f64,
}

impl Span {
    /// A length across the sheet, with its line at a height.
    pub fn level(ends: [V2; 2], y: f64) -> Self {
        Self {
            ends,
            through: V2::new(ends[1].x, y),
            angle: 0.0,
            prefix: "",
            text_outside: false,
        }
    }

    /// A diameter that is seen from the side, with its line at a place across the sheet.
    pub fn diameter(ends: [V2; 2], x: f64) -> Self {
        Self {
            ends,
            through: V2::new(x, ends[1].y),
            angle: PI / 2.0,
            prefix: "Ø",
            text_outside: false,
        }
    }
}

impl View {
    pub fn length(self, span: Span) -> Mark {
        let Span { ends, angle, .. } = span;
        let along = heading(angle);
        let feet = ends.map(|end| span.through + along * along.dot(&(end - span.through)));
        let length = (feet[1] - feet[0]).norm();
        let onward = along * along.dot(&(feet[1] - feet[0])).signum();

        let mut text = Text::centred(self.number(span.prefix, length), V2::zeros());
        let arrows_fit = length >= LEAST_ROOM_FOR_ARROWS;
        let text_fits = !span.text_outside && length >= text.width() + 2.0 * GAP;
        let tail = if arrows_fit { 0.0 } else { TAIL };
        let (line_end, under_text) = if text_fits {
            (feet[1] + onward * tail, (feet[0] + feet[1]) / 2.0)
        } else {
            let start = feet[1] + onward * (ARROW_LENGTH + GAP);
            let run = onward * text.width();
            (start + run, start + run / 2.0)
        };
        text.at = under_text + left_of(along) * TEXT_RISE;
        text.angle = angle;

        let pointing = if arrows_fit { onward } else { -onward };
        let mut picture = vec![
            thin([feet[0] - onward * tail, line_end]),
            arrowhead(feet[0], -pointing),
            arrowhead(feet[1], pointing),
        ];
        picture.extend(
            [0, 1]
                .into_iter()
                .filter_map(|i| extension(ends[i], feet[i])),
        );

        let through = feet[1];
        let measure = Measure::Length {
            ends,
            through,
            angle,
        };
        self.dimension(measure, span.prefix, text, picture)
    }

    pub fn angle(self, wedge: Wedge) -> Mark {
        let Wedge {
            vertex, arc_radius, ..
        } = wedge;
        let [one, other] = wedge.headings;
        let [from, to] = [one.min(other), one.max(other)];
        let at = |angle: f64, radius: f64| vertex + heading(angle) * radius;

        let arrows_fit = (to - from) * arc_radius >= LEAST_ROOM_FOR_ARROWS;
        let (tail, pointing) = if arrows_fit {
            (0.0, 1.0)
        } else {
            (TAIL / arc_radius, -1.0)
        };
        let arc = Polyline::arc(vertex, arc_radius, from - tail, to + tail);
        let mut picture = vec![Mark::Line(Layer::Dimensions, arc)];
        for (angle, sense) in [(from, -pointing), (to, pointing)] {
            // An arrowhead lies along the chord that it covers.
            let chord = angle - sense * ARROW_LENGTH / arc_radius / 2.0;
            picture.push(arrowhead(
                at(angle, arc_radius),
                sense * left_of(heading(chord)),
            ));
            picture.push(thin([
                at(angle, wedge.legs_from),
                at(angle, arc_radius + OVERRUN),
            ]));
        }

        let middle = (from + to) / 2.0;
        let mut text = Text::centred(format!("{}°", short((to - from).to_degrees())), vertex);
        let half_size = V2::new(text.width(), text.height) / 2.0;
        let clearance = OVERRUN + GAP + heading(middle).abs().dot(&half_size);
        text.at = at(middle, arc_radius + clearance);

        let measure = Measure::Angle {
            vertex,
            legs: [from, to].map(|angle| at(angle, arc_radius)),
            through: at(middle, arc_radius),
        };
        self.dimension(measure, "", text, picture)
    }

    /// The diameter of a circle about the origin, with its number at the end of a leader.
    pub fn diameter(self, rim: V2, elbow: V2) -> Mark {
        let opposite = 2.0 * self.origin - rim;
        let outward = (rim - self.origin).normalize();
        let number = self.number("Ø", (rim - opposite).norm());
        let (shelf, text) = shelf(number, elbow, outward);

        let picture = vec![
            thin([opposite, elbow, shelf]),
            arrowhead(rim, outward),
            arrowhead(opposite, -outward),
        ];
        let ends = [opposite, rim];
        self.dimension(Measure::Diameter { ends }, "Ø", text, picture)
    }

    /// The radius of a convex arc, with a leader of this length outside it.
    pub fn radius(self, centre: V2, rim: V2, leader_length: f64) -> Mark {
        let outward = (rim - centre).normalize();
        let elbow = rim + outward * leader_length;
        let (shelf, text) = shelf(self.number("R", (rim - centre).norm()), elbow, outward);

        let picture = vec![thin([rim, elbow, shelf]), arrowhead(rim, -outward)];
        self.dimension(Measure::Radius { centre, rim }, "R", text, picture)
    }

    fn number(self, prefix: &str, on_sheet: f64) -> String {
        format!("{prefix}{}", self.unit.short(on_sheet / self.scale))
    }

    fn dimension(
        self,
        measure: Measure,
        prefix: &'static str,
        text: Text,
        mut picture: Vec<Mark>,
    ) -> Mark {
        let text_at = text.at;
        picture.push(Mark::Text(Layer::Dimensions, text));
        Mark::Dimension(Dimension {
            measure,
            scale: self.scale,
            prefix,
            text_at,
            picture,
        })
    }
}

/// Words at the end of an arrow. They run on from its elbow to the right.
pub fn leader(words: String, point: V2, elbow: V2) -> [Mark; 3] {
    let (shelf, text) = shelf(words, elbow, V2::x());
    [
        thin([point, elbow, shelf]),
        arrowhead(point, (point - elbow).normalize()),
        Mark::Text(Layer::Dimensions, text),
    ]
}

/// A text on a level line that runs on from a leader's elbow, and the end of that line.
fn shelf(words: String, elbow: V2, outward: V2) -> (V2, Text) {
    let mut text = Text::centred(words, elbow);
    let run = V2::x() * (text.width() + GAP).copysign(outward.x);
    text.at += run / 2.0 + V2::y() * TEXT_RISE;
    (elbow + run, text)
}

/// The line from near a measured point to just past its dimension line, if the two are apart.
fn extension(point: V2, foot: V2) -> Option<Mark> {
    let way = (foot - point).try_normalize(GAP)?;
    Some(thin([point + way * GAP, foot + way * OVERRUN]))
}

pub fn thin(points: impl IntoIterator<Item = V2>) -> Mark {
    Mark::line(Layer::Dimensions, points)
}

/// `way` is the unit direction in which it points.
pub fn arrowhead(point: V2, way: V2) -> Mark {
    let back = point - way * ARROW_LENGTH;
    let side = left_of(way) * ARROW_SPREAD * ARROW_LENGTH;
    Mark::Arrowhead([point, back + side, back - side])
}
