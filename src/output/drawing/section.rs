//! Section A-A, hatched, with the core, the rake and the primary land.
//!
//! It is turned so that one edge is at the top. That tooth lies to the right of its edge on a
//! right-hand tool, and to the left on a left-hand one.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use super::dimension::{Span, Wedge};
use super::outlines::{from_tip, in_tool_frame};
use super::view::{LINE_TOLERANCE, LOWER_AXIS_Y, LOWER_CAPTION_Y, LOWER_RADIUS, View, round_scale};
use crate::design::{Cutter, LandForm, Relief, Teeth};
use crate::ground::Slice;
use crate::numeric::{V2, greatest, least, least_by, sides, turned};
use crate::output::dxf::section_rings;
use crate::output::marks::{HATCH_PITCH, Hatch, Layer, Mark};
use crate::output::polyline::{Polyline, heading, left_of};

// The layout, in mm on the sheet.
const AXIS_X: f64 = 238.0;
/// The radii of the arcs of the rake and the relief, about the edge.
const RAKE_ARC: f64 = 10.0;
const RELIEF_ARC: f64 = 27.0;
/// From the land to its dimension line, which passes under the rake's arc.
const LAND_OFFSET: f64 = 5.0;
/// From the tool to the elbow of the core's leader.
const CORE_OFFSET: f64 = 4.0;
/// The heading of that leader, in radians. It is across the hatch, and far from the other sizes.
const CORE_HEADING: f64 = -0.7;

/// One tooth's edge in the view.
struct Tooth {
    view: View,
    radius: f64,
    /// 1 if the tooth lies to the right of its edge, and −1 if to the left.
    hand: f64,
}

pub fn marks(cutter: &Cutter, slice: &Slice) -> Vec<Mark> {
    let teeth = &cutter.teeth;
    let z = slice.inertia.z;
    let radius = teeth.side().radius_at(z);
    let view = View {
        origin: V2::new(AXIS_X, LOWER_AXIS_Y),
        scale: round_scale(LOWER_RADIUS / radius),
        unit: cutter.unit,
    };
    let hand = if teeth.left_cut { -1.0 } else { 1.0 };
    let flute = fullest_flute(teeth, z);

    let edge = in_tool_frame(cutter, teeth.edge_at(flute, z));
    let turn = -edge.y.atan2(edge.x);
    let placed = |point: V2| view.at(from_tip(turned(point.push(0.0), turn)).xy());
    let mut marks = cut_face(slice, LINE_TOLERANCE / view.scale, placed);
    marks.extend(view.centre_cross(radius));
    marks.push(Mark::Line(
        Layer::Centre,
        Polyline::circle(view.origin, view.scale * radius),
    ));
    marks.push(view.caption("SECTION A-A, TURNED", V2::new(AXIS_X, LOWER_CAPTION_Y)));

    let shape = cutter.flute_at(flute, z);
    let tooth = Tooth { view, radius, hand };
    marks.extend(tooth.core(shape.core_radius).into_iter().flatten());
    // A section through the nose cuts other faces than the side's.
    if z >= teeth.silhouette().height {
        marks.extend(tooth.rake(shape.rake));
        marks.extend(
            cutter
                .relief_at(z)
                .into_iter()
                .flat_map(|relief| tooth.land(relief)),
        );
    }
    marks
}

/// The flute whose edge has lost the least to a serration at this height.
fn fullest_flute(teeth: &Teeth, z: f64) -> usize {
    let depth = |&flute: &usize| teeth.waves(flute).map_or(0.0, |own| own.point_at(z).depth);
    least_by(0..teeth.count(), depth).unwrap_or(0)
}

fn cut_face(slice: &Slice, tolerance_mm: f64, placed: impl Fn(V2) -> V2) -> Vec<Mark> {
    let rings = section_rings(slice, tolerance_mm, &placed);
    let mut polygons = slice.polygons(tolerance_mm);
    for point in polygons.iter_mut().flatten() {
        *point = placed(*point);
    }

    let mut marks = vec![Mark::Hatch(Hatch {
        rings: rings.clone(),
        strokes: hatch_strokes(&polygons),
    })];
    marks.extend(
        rings
            .into_iter()
            .map(|ring| Mark::Line(Layer::Outline, ring)),
    );
    marks
}

/// Each line of a hatch runs inside the polygons from every other crossing to the next.
fn hatch_strokes(polygons: &[Vec<V2>]) -> Vec<[V2; 2]> {
    let along = heading(FRAC_PI_4);
    let level = |point: V2| left_of(along).dot(&point) / HATCH_PITCH;
    let levels = || polygons.iter().flatten().map(|&point| level(point));

    let mut strokes = Vec::new();
    for line in least(levels()).ceil() as i32..=greatest(levels()).floor() as i32 {
        let mut crossings = Vec::new();
        for (from, to) in polygons.iter().flat_map(|polygon| sides(polygon)) {
            let [before, after] = [from, to].map(|point| level(point) - f64::from(line));
            if (before > 0.0) != (after > 0.0) {
                crossings.push(from.lerp(&to, before / (before - after)));
            }
        }
        crossings.sort_by(|a, b| along.dot(a).total_cmp(&along.dot(b)));
        strokes.extend_from_slice(crossings.as_chunks::<2>().0);
    }
    strokes
}

impl Tooth {
    fn edge(&self) -> V2 {
        self.view.at_xy(0.0, self.radius)
    }

    /// An angle at the edge, between two headings in degrees from the top toward the tooth.
    fn angle(&self, degrees: [f64; 2], arc_radius: f64) -> Mark {
        self.view.angle(Wedge {
            vertex: self.edge(),
            headings: degrees.map(|own| FRAC_PI_2 - self.hand * own.to_radians()),
            legs_from: 0.0,
            arc_radius,
        })
    }

    /// A flute that passes the axis leaves no core.
    fn core(&self, core_radius: f64) -> Option<[Mark; 2]> {
        let View { origin, scale, .. } = self.view;
        let way = heading(CORE_HEADING);
        let elbow = origin + way * (scale * self.radius + CORE_OFFSET);
        (core_radius > 0.0).then(|| {
            [
                Mark::Line(Layer::Centre, Polyline::circle(origin, scale * core_radius)),
                self.view.diameter(self.view.at(way * core_radius), elbow),
            ]
        })
    }

    /// The radius and the rake face, both continued out past the edge.
    fn rake(&self, degrees: f64) -> Option<Mark> {
        (degrees != 0.0).then(|| self.angle([0.0, -degrees], RAKE_ARC))
    }

    fn land(&self, relief: Relief) -> Vec<Mark> {
        let tangent = FRAC_PI_2.to_degrees();
        let mut marks = vec![self.angle([tangent, tangent + relief.primary_angle], RELIEF_ARC)];

        // An eccentric land's width is an arc, which only the table gives.
        if relief.form == LandForm::Flat {
            let back = relief.back_of_primary(self.radius);
            let angle = -self.hand * relief.primary_angle.to_radians();
            marks.push(self.view.length(Span {
                ends: [self.edge(), self.view.at_xy(self.hand * back.y, back.x)],
                through: self.edge() + left_of(heading(angle)) * LAND_OFFSET,
                angle,
                prefix: "",
                text_outside: true,
            }));
        }
        marks
    }
}
