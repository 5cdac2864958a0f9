//! A body of revolution, given by its outline of lines and arcs.
//!
//! The distance from a point in space to the body is the distance, in the meridian plane, from
//! that point's h and radius to the outline. So every question here is one of plane geometry.

use std::f64::consts::PI;

use super::drawing::{Knot, elements_through, place_in_words};
use super::element::{Curve, Element};
use super::part::Part;
use super::tolerance::{LINE_OVERLAP, SAME_POINT, TANGENT};
use crate::numeric::{V2, greatest, greatest_by, least, least_by, spaced};

/// How closely chords follow the outline when it is checked for crossings, as a share of its
/// radius. A shallower crossing may pass; a finer value costs time, as all pairs are compared.
const CROSSING_CHORD_TOLERANCE: f64 = 1e-4;

/// Two points are on opposite sides of a chord if the product of the doubled areas that they make
/// with it is below minus this, in mm⁴. At zero, rounding would make chords in line cross.
const STRADDLE: f64 = 1e-14;

/// How closely chords follow the outline when its volume is summed, in mm. The volume is wrong by
/// less than this times the area of the curved surfaces.
const VOLUME_CHORD_TOLERANCE: f64 = 1e-4;

#[derive(Clone, Debug, PartialEq)]
pub struct Outline {
    /// From the axis back to the axis. Every kink has its own arc, of radius 0 if it is sharp.
    pub elements: Vec<Element>,
    /// The greatest radius, in mm.
    pub radius: f64,
    /// The least and the greatest h, in mm.
    pub h_range: [f64; 2],
}

/// The place on an outline that is nearest to a point.
#[derive(Clone, Copy, Debug)]
pub struct Nearest {
    /// In mm, and negative for a point inside the body.
    pub distance: f64,
    /// The outward unit normal there.
    pub normal: V2,
    /// The index of the element that it lies on.
    pub element: usize,
}

impl Outline {
    /// Joins the knots, and the first and last straight to the axis. `Err` says what is wrong.
    pub fn new(knots: &[Knot]) -> Result<Self, String> {
        let elements = elements_through(knots)?;
        let mut outline = Self {
            radius: extent(&elements, V2::y()),
            h_range: [-extent(&elements, -V2::x()), extent(&elements, V2::x())],
            elements,
        };

        outline.check_simple()?;
        name_parts(&mut outline.elements);
        Ok(outline)
    }

    /// Checks that the outline crosses neither itself nor the axis, and runs the right way round.
    fn check_simple(&self) -> Result<(), String> {
        let points = self.polyline(self.radius * CROSSING_CHORD_TOLERANCE);

        for (i, chord) in points.windows(2).enumerate() {
            let crosses_later_chord = points
                .windows(2)
                .skip(i + 2)
                .any(|later| straddles(later, chord) && straddles(chord, later));
            if crosses_later_chord || chord[0].y < 0.0 {
                let place = place_in_words(chord[0]);
                return Err(format!("it crosses itself or the axis near {place}"));
            }
        }

        if points[0].x < points[points.len() - 1].x {
            Ok(())
        } else {
            Err("it must run from low h to high h".into())
        }
    }

    /// The elements that are meant to grind, with their indices.
    pub fn working(&self) -> impl Iterator<Item = (usize, &Element)> + Clone {
        self.elements
            .iter()
            .enumerate()
            .filter(|(_, element)| element.part.works())
    }

    /// The place on the outline that is nearest to `q`. This is the hottest loop of a build.
    pub fn nearest(&self, q: V2) -> Nearest {
        let mut nearest = Nearest {
            distance: f64::INFINITY,
            normal: V2::y(),
            element: 0,
        };

        for (index, element) in self.elements.iter().enumerate() {
            if !lies_abreast(element, q) {
                continue;
            }
            let offset = element.offset_of(q);
            if offset.distance.abs() < nearest.distance.abs() {
                nearest = Nearest {
                    distance: offset.distance,
                    normal: offset.normal,
                    element: index,
                };
            }
        }

        if nearest.distance.is_finite() {
            nearest
        } else {
            self.nearest_joint(q)
        }
    }

    /// For a point in the hairline wedge that two nearly tangent elements leave between them.
    #[cold]
    fn nearest_joint(&self, q: V2) -> Nearest {
        let indices = 0..self.elements.len();
        let element = least_by(indices, |&i| (q - self.elements[i].end().at).norm()).unwrap_or(0);
        let joint = self.elements[element].end();

        Nearest {
            distance: joint.normal.dot(&(q - joint.at)),
            normal: joint.normal,
            element,
        }
    }

    /// No point of the body is farther than this from its reference point.
    pub fn reach(&self) -> f64 {
        let [front, back] = self.h_range;
        self.radius.hypot(front.abs().max(back.abs()))
    }

    /// The two values of h at which the outline meets the axis.
    pub fn h_on_axis(&self) -> [f64; 2] {
        let last = self.elements.len() - 1;
        [
            self.elements[0].start().at.x,
            self.elements[last].end().at.x,
        ]
    }

    /// Whether the body is its own mirror image, from face to face.
    pub fn is_symmetric(&self) -> bool {
        let [front, back] = self.h_range;
        let is_image = |(own, other): (&Element, &Element)| {
            [0.0, 0.5].into_iter().all(|share| {
                let point = own.point_at(share).at;
                let image = V2::new(front + back - point.x, point.y);
                (image - other.point_at(1.0 - share).at).norm() < SAME_POINT
            })
        };
        self.elements
            .iter()
            .zip(self.elements.iter().rev())
            .all(is_image)
    }

    /// Points from the axis to the axis, with no chord farther than `tolerance` from its arc.
    fn polyline(&self, tolerance: f64) -> Vec<V2> {
        let mut points = vec![self.elements[0].start().at];

        for element in &self.elements {
            if element.length() > 0.0 {
                let shares = spaced(0.0, 1.0, chord_count(element, tolerance)).skip(1);
                points.extend(shares.map(|share| element.point_at(share).at));
            }
        }
        points
    }

    /// `[h, radius]` along the surface, with no chord farther than `tolerance` from its arc. The
    /// two ends on the axis are left out, as they are in a wheel file.
    pub fn points(&self, tolerance: f64) -> Vec<[f64; 2]> {
        let points = self.polyline(tolerance);
        let off_axis = &points[1..points.len() - 1];
        off_axis.iter().map(|point| [point.x, point.y]).collect()
    }

    /// The body's volume, in mm³.
    pub fn volume(&self) -> f64 {
        self.polyline(VOLUME_CHORD_TOLERANCE)
            .windows(2)
            .map(|chord| frustum_volume(chord[0], chord[1]))
            .sum()
    }

    /// The smallest radius of the corners that are meant to grind.
    pub fn corner_radius(&self) -> f64 {
        let radii = self
            .working()
            .filter_map(|(_, element)| element.arc_radius());
        least(radii.map(f64::abs))
    }
}

/// Whether a normal of the element passes through `q`, so that it may be the nearest one.
#[inline]
fn lies_abreast(element: &Element, q: V2) -> bool {
    match element.curve {
        Curve::Line { .. } => element
            .insets(q, element.mid_normal)
            .are_at_least(-LINE_OVERLAP),
        Curve::Arc { centre, bulge, .. } => {
            // The arm is not scaled to a unit normal, which would cost a square root for every
            // arc. The overlap is scaled to the arm instead.
            let arm = q - centre;
            let overlap = TANGENT * arm.abs().sum();
            element.insets(q, arm * bulge).are_at_least(-overlap)
        }
    }
}

/// How far the elements reach along a unit direction.
fn extent(elements: &[Element], direction: V2) -> f64 {
    let farthest = elements.iter().map(|element| element.farthest(direction));
    greatest(farthest.map(|point| point.dot(&direction)))
}

/// Whether the two ends of `chord` lie on opposite sides of the line through those of `line`.
fn straddles(chord: &[V2], line: &[V2]) -> bool {
    let side = |p: V2| (line[1] - line[0]).perp(&(p - line[0]));
    side(chord[0]) * side(chord[1]) < -STRADDLE
}

/// How many equal chords follow an element to within `tolerance`.
fn chord_count(element: &Element, tolerance: f64) -> usize {
    match element.curve {
        Curve::Line { .. } => 1,
        Curve::Arc { radius, angle, .. } => {
            // A chord across an angle α lies radius · α² / 8 from its arc.
            let chord_angle = (8.0 * tolerance / radius.abs()).sqrt();
            ((angle / chord_angle).ceil() as usize).max(1)
        }
    }
}

/// The volume that a chord encloses as it revolves. It is negative if the chord runs to lower h.
fn frustum_volume(from: V2, to: V2) -> f64 {
    PI / 3.0 * (to.x - from.x) * (from.y * from.y + from.y * to.y + to.y * to.y)
}

/// Gives each element its part. The working elements are those between the two flat faces that
/// are nearest the top, one on each side.
fn name_parts(elements: &mut [Element]) {
    // Of the elements that reach the top, this takes the one that faces most nearly outward.
    let top = greatest_by(0..elements.len(), |&i| {
        elements[i].farthest(V2::y()).y + elements[i].mid_normal.y
    })
    .unwrap_or(0);
    let face = (0..top).rfind(|&i| elements[i].is_flat()).unwrap_or(0);
    let back = (top + 1..elements.len())
        .find(|&i| elements[i].is_flat())
        .unwrap_or(elements.len() - 1);

    let least_h = elements[face].start().at.x - SAME_POINT;
    let greatest_h = elements[back].start().at.x + SAME_POINT;
    for (i, element) in elements.iter_mut().enumerate() {
        if face < i && i < back {
            continue;
        }
        let mut ends = element.ends.iter();
        element.part = if ends.any(|end| end.x < least_h || end.x > greatest_h) {
            Part::Hub
        } else if i <= face {
            Part::Face
        } else {
            Part::Back
        };
    }

    // The far half of a full-radius rim is no back corner, as it grinds the heel.
    if back > face + 2 && elements[back - 2].arc_radius() != elements[back - 1].arc_radius() {
        elements[back - 1].part = Part::BackCorner;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A wheel of radius 50 and width 10.
    fn straight(corner_radius: f64) -> Result<Outline, String> {
        Outline::new(&[0.0, 10.0].map(|h| Knot::new(h, 50.0, corner_radius)))
    }

    #[test]
    fn a_straight_wheel_has_its_parts_in_order() {
        use Part::*;
        let outline = straight(1.0).unwrap();
        let parts: Vec<Part> = outline.elements.iter().map(|e| e.part).collect();

        assert_eq!(parts, [Face, Corner, Periphery, BackCorner, Back]);
    }

    #[test]
    fn distances_match_those_of_a_rounded_rectangle() {
        for corner_radius in [0.0, 1.0, 5.0] {
            let outline = straight(corner_radius).unwrap();

            for h in spaced(-3.0, 13.0, 37) {
                for r in spaced(40.0, 55.0, 31) {
                    let beyond = V2::new((h - 5.0).abs() - 5.0, r - 50.0).add_scalar(corner_radius);
                    let outside = beyond.map(|part| part.max(0.0)).norm();
                    let truth = outside + beyond.max().min(0.0) - corner_radius;

                    let found = outline.nearest(V2::new(h, r)).distance;
                    assert!((found - truth).abs() < 1e-12, "{found} for {truth}");
                }
            }
        }
    }

    #[test]
    fn a_sharp_wheel_has_the_volume_of_its_cylinder() {
        assert!((straight(0.0).unwrap().volume() - PI * 25_000.0).abs() < 1e-9);
    }

    #[test]
    fn corner_radii_that_overlap_are_refused() {
        assert_eq!(
            straight(5.1).unwrap_err(),
            "a corner radius of 5.1 does not fit at h = 10.0000, radius 50.0000"
        );
    }
}
