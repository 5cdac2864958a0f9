//! Guard points: points just inside a tooth's edge and land, which no other tooth's wheel may take.
//!
//! They are in the right-cut frame. The constants are shares of the tool's radius, unless they say
//! otherwise.

use super::nose_edge::EdgePoint;
use super::tip::{CHECKED_RADIUS, Tip};
use crate::numeric::{V3, polar, spaced, turned};

/// A guard point lies this far behind and above its end edge, so that a wheel that only grazes the
/// edge does not count as cutting it. A gouge shallower than this is not seen.
const END_INSET: V3 = V3::new(0.0, 1e-4, 2e-4);

/// The steps between the guard points of one end edge. Every trial position of a relief wheel is
/// tested against all of them, so more cost time, and fewer let a wheel's corner slip between.
const END_STEPS: usize = 12;

/// On a nose, a guard point lies this deep under its land, in mm, which is the land's own undersize
/// with some to spare. It lies twice as far behind the edge, so that it is behind a hooked face.
const NOSE_INSET_MM: f64 = 8e-4;

/// The most points of a nose's edge that are guarded.
const MOST_NOSE_POINTS: usize = 60;

/// A nose's primary land is guarded at this share of its width too, where the tooth is whole.
const GUARDED_WIDTH: f64 = 0.7;

/// A side edge is guarded by points at this radius, and [`SIDE_BEHIND_RADIANS`] behind it. That
/// puts them just under the primary land, where a wheel that only grazes the edge misses.
const SIDE_RADIUS: f64 = 0.995;
const SIDE_BEHIND_RADIANS: f64 = 0.02;

/// Those points start this far above the nose, and so above the corner that the end reliefs are
/// meant to grind. They stop at [`SIDE_TOP`], as a gash climbs out of the bar and cannot reach far.
const SIDE_BOTTOM: f64 = 0.02;
const SIDE_TOP: f64 = 4.0;
const SIDE_STEPS: usize = 60;

impl Tip<'_> {
    /// The points of the end edge and the nose of `tooth`, which the wheels that grind the tooth
    /// `ground` must leave standing. They crowd toward the axis, where those wheels come closest.
    pub fn end_guards(&self, tooth: usize, ground: usize) -> Vec<V3> {
        let own = self.teeth[tooth];
        let both_long = tooth != ground && own.reaches_axis && self.teeth[ground].reaches_axis;
        let inner = if both_long { self.chisel } else { own.inner };

        let mut points = Vec::new();
        let corner = self.outline.end_corner().radius;
        let length = corner.min(CHECKED_RADIUS * self.radius) - inner;
        if length >= 0.0 {
            let inset = END_INSET * self.radius;
            points.extend(
                spaced(0.0, 1.0, END_STEPS).map(|share| {
                    turned(self.edge(inner + share * share * length) + inset, own.angle)
                }),
            );
        }

        points.extend(self.nose_guard_at(tooth, inner));
        let stride = self
            .on_nose(tooth)
            .count()
            .div_ceil(MOST_NOSE_POINTS)
            .max(1);
        for point in self
            .on_nose(tooth)
            .step_by(stride)
            .filter(|point| point.spot.radius >= inner)
        {
            points.push(self.under_nose_land(point, 0.0));
            if point.spot.radius >= self.whole_radius {
                points.push(self.under_nose_land(point, GUARDED_WIDTH));
            }
        }
        points
    }

    /// The guard point of a nose's edge at a radius, which lies between two of its own points.
    fn nose_guard_at(&self, tooth: usize, radius: f64) -> Option<V3> {
        let mut pairs = self.on_nose(tooth).zip(self.on_nose(tooth).skip(1));
        let (inner, outer) = pairs
            .find(|(inner, outer)| (inner.spot.radius..outer.spot.radius).contains(&radius))?;
        let share = (radius - inner.spot.radius) / (outer.spot.radius - inner.spot.radius);
        Some(
            self.under_nose_land(inner, 0.0)
                .lerp(&self.under_nose_land(outer, 0.0), share),
        )
    }

    /// The points of a tooth's edge that lie on the nose itself.
    pub fn on_nose(&self, tooth: usize) -> impl Iterator<Item = &EdgePoint> {
        let [first, last] = self.outline.span();
        let points = self.nose_edges.get(tooth).into_iter().flatten();
        points.filter(move |point| (first..=last).contains(&point.distance))
    }

    /// The point just under a nose's primary land, at a share of its width.
    pub fn under_nose_land(&self, point: &EdgePoint, share: f64) -> V3 {
        let lands = self
            .cutter
            .nose_lands(self.outline.side_share(point.spot.tilt));
        let behind = (share * lands.primary_width).max(2.0 * NOSE_INSET_MM);
        let depth = NOSE_INSET_MM + behind * lands.primary_angle.tan();
        point.at + point.behind() * behind - point.normal() * depth
    }

    /// The points of a tooth's side edge that the end's wheels could reach.
    pub fn side_guards(&self, tooth: usize) -> impl Iterator<Item = V3> {
        let teeth = &self.cutter.teeth;
        self.guarded_heights().map(move |z| {
            let angle = teeth.edge_radians(tooth, z) + SIDE_BEHIND_RADIANS;
            polar(SIDE_RADIUS * teeth.side().radius_at(z), angle, z)
        })
    }

    pub fn guarded_heights(&self) -> impl Iterator<Item = f64> {
        let bottom = self.outline.height + SIDE_BOTTOM * self.radius;
        let top = self.cutter.flute_length.min(SIDE_TOP * self.radius);
        spaced(bottom, top, SIDE_STEPS)
    }

    /// The guard points on the end and the nose of every tooth but one.
    pub fn other_ends(&self, ground: usize) -> Vec<V3> {
        let others = (0..self.teeth.len()).filter(|&tooth| tooth != ground);
        others
            .flat_map(|tooth| self.end_guards(tooth, ground))
            .collect()
    }

    /// Those, and the ones on their sides.
    pub fn other_teeth(&self, ground: usize) -> Vec<V3> {
        let others = (0..self.teeth.len()).filter(|&tooth| tooth != ground);
        let mut points = self.other_ends(ground);
        points.extend(others.flat_map(|tooth| self.side_guards(tooth)));
        points
    }
}
