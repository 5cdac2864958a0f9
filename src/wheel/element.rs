//! One line or arc of a body of revolution, in its meridian plane: x is h, and y is the radius.
//!
//! An outline runs from the axis at low h, over the top, and back to the axis. So the outward
//! normal of every element is on its left.

use super::part::Part;
use super::tolerance::FLAT;
use crate::numeric::{V2, V3, greatest_by};

/// A direction within this of the axis, in radians, has no radial part to speak of. It only keeps
/// a division by zero out of [`farthest_of`].
const ALONG_AXIS: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Curve {
    Line {
        /// The unit direction from the start to the end.
        direction: V2,
        length: f64,
    },
    /// Its points are `centre + radius * normal`.
    Arc {
        centre: V2,
        /// It is negative for a hollow, and 0 for a sharp corner.
        radius: f64,
        /// It is 1 if the arc is convex and −1 if it is hollow, even at a sharp corner.
        bulge: f64,
        /// How far the normal turns, in radians. It is less than half a turn.
        angle: f64,
    },
}

/// A line or an arc of an outline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Element {
    pub curve: Curve,
    /// The start and the end.
    pub ends: [V2; 2],
    /// The outward unit normals at the start and the end.
    pub normals: [V2; 2],
    /// The outward unit normal halfway along.
    pub mid_normal: V2,
    pub part: Part,
}

/// A point of an outline, with the outward unit normal there. It stands for a circle on the wheel.
#[derive(Clone, Copy, Debug)]
pub struct OutlinePoint {
    pub at: V2,
    pub normal: V2,
}

/// How far a point lies off an element's whole line or circle.
#[derive(Clone, Copy, Debug)]
pub struct Offset {
    /// In mm, and positive on the outward side.
    pub distance: f64,
    /// The outward unit normal at the nearest point of the line or circle.
    pub normal: V2,
}

/// How far inside each end of an element a place lies: in mm along a line, and as the sine of an
/// angle on an arc. Each is negative past its end.
#[derive(Clone, Copy, Debug)]
pub struct Insets {
    pub after_start: f64,
    pub before_end: f64,
}

impl Insets {
    #[inline]
    pub fn are_at_least(self, least: f64) -> bool {
        self.after_start >= least && self.before_end >= least
    }
}

impl Element {
    /// A line. It is periphery until an outline gives it another part.
    pub fn line(from: V2, to: V2) -> Self {
        let length = (to - from).norm();
        let direction = (to - from) / length;
        let normal = left_of(direction);

        Self {
            curve: Curve::Line { direction, length },
            ends: [from, to],
            normals: [normal; 2],
            mid_normal: normal,
            part: Part::Periphery,
        }
    }

    /// The shorter arc between two outward normals. It is a corner until an outline gives it
    /// another part.
    pub fn arc(centre: V2, radius: f64, normals: [V2; 2]) -> Self {
        let [first, last] = normals;
        let turn = convex_turn(first, last);

        Self {
            curve: Curve::Arc {
                centre,
                radius,
                bulge: turn.signum(),
                angle: turn.abs(),
            },
            ends: normals.map(|normal| centre + radius * normal),
            normals,
            mid_normal: (first + last).normalize(),
            part: Part::Corner,
        }
    }

    #[inline]
    pub fn start(&self) -> OutlinePoint {
        OutlinePoint {
            at: self.ends[0],
            normal: self.normals[0],
        }
    }

    #[inline]
    pub fn end(&self) -> OutlinePoint {
        OutlinePoint {
            at: self.ends[1],
            normal: self.normals[1],
        }
    }

    /// The point at `share` of the way along, from 0 to 1.
    pub fn point_at(&self, share: f64) -> OutlinePoint {
        let start = self.start();
        match self.curve {
            Curve::Line { .. } => OutlinePoint {
                at: start.at.lerp(&self.end().at, share),
                normal: self.mid_normal,
            },
            Curve::Arc {
                centre,
                radius,
                bulge,
                angle,
            } => {
                let (sin, cos) = (-bulge * angle * share).sin_cos();
                let normal = cos * start.normal + sin * left_of(start.normal);
                OutlinePoint {
                    at: centre + radius * normal,
                    normal,
                }
            }
        }
    }

    /// How far `q` lies off the whole line or circle, regardless of the element's ends.
    #[inline]
    pub fn offset_of(&self, q: V2) -> Offset {
        match self.curve {
            Curve::Line { .. } => Offset {
                distance: self.mid_normal.dot(&(q - self.start().at)),
                normal: self.mid_normal,
            },
            Curve::Arc {
                centre,
                radius,
                bulge,
                ..
            } => {
                let from_centre = (q - centre).norm();
                let normal = if from_centre > 0.0 {
                    (q - centre) * (bulge / from_centre)
                } else {
                    self.mid_normal
                };
                Offset {
                    distance: bulge * from_centre - radius,
                    normal,
                }
            }
        }
    }

    /// How far inside the ends a place lies. A line judges by the point `q`. An arc judges by the
    /// `normal`, as all the points of a sharp corner are the same.
    #[inline]
    pub fn insets(&self, q: V2, normal: V2) -> Insets {
        match self.curve {
            Curve::Line { direction, length } => {
                let along = direction.dot(&(q - self.start().at));
                Insets {
                    after_start: along,
                    before_end: length - along,
                }
            }
            Curve::Arc { bulge, .. } => Insets {
                after_start: bulge * normal.perp(&self.start().normal),
                before_end: bulge * self.end().normal.perp(&normal),
            },
        }
    }

    /// The farthest point along a unit direction.
    #[inline]
    pub fn farthest(&self, direction: V2) -> V2 {
        if let Curve::Arc { centre, radius, .. } = self.curve
            && radius > 0.0
            && self.insets(centre, direction).are_at_least(0.0)
        {
            return centre + radius * direction;
        }

        let [start, end] = self.ends;
        if direction.dot(&(end - start)) > 0.0 {
            end
        } else {
            start
        }
    }

    pub fn is_line(&self) -> bool {
        matches!(self.curve, Curve::Line { .. })
    }

    /// Whether this is a line square to the axis, which makes a flat face.
    pub fn is_flat(&self) -> bool {
        self.is_line() && self.mid_normal.y.abs() < FLAT
    }

    /// The signed radius of an arc, or `None` for a line.
    pub fn arc_radius(&self) -> Option<f64> {
        match self.curve {
            Curve::Line { .. } => None,
            Curve::Arc { radius, .. } => Some(radius),
        }
    }

    pub fn length(&self) -> f64 {
        match self.curve {
            Curve::Line { length, .. } => length,
            Curve::Arc { radius, angle, .. } => radius.abs() * angle,
        }
    }

    /// The same line or circle between new ends.
    pub fn trimmed(&self, from: V2, to: V2) -> Self {
        match self.curve {
            Curve::Line { .. } => Self::line(from, to),
            Curve::Arc { centre, radius, .. } => {
                let normals = [from, to].map(|end| self.offset_of(end).normal);
                Self::arc(centre, radius, normals)
            }
        }
    }
}

/// A direction turned a quarter turn anticlockwise.
pub fn left_of(direction: V2) -> V2 {
    V2::new(-direction.y, direction.x)
}

/// The angle from one outward normal to the next, in radians. It is negative round a hollow.
pub fn convex_turn(from: V2, to: V2) -> f64 {
    to.perp(&from).atan2(to.dot(&from))
}

/// The farthest point along a unit direction of some elements, revolved about a unit `axis`
/// through the origin.
pub fn farthest_of<'a>(elements: impl Iterator<Item = &'a Element>, axis: V3, direction: V3) -> V3 {
    let along = direction.dot(&axis);
    let across = direction - along * axis;
    let in_meridian = V2::new(along, across.norm());

    let candidates = elements.map(|element| element.farthest(in_meridian));
    let point = greatest_by(candidates, |point| point.dot(&in_meridian)).unwrap_or_default();

    point.x * axis + across * (point.y / in_meridian.y.max(ALONG_AXIS))
}
