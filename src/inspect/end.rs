//! End teeth, measured from the normals of their faces.
//!
//! Four probes touch each tooth: on the two reliefs, on the rake face and on the gash's floor. They
//! are placed in the tooth's own frame, where x runs outward along the end edge, y runs back into
//! the tooth, and z runs toward the shank. The constants are shares of the tool's radius.

use super::gauge::{Gauge, Workpiece};
use super::row::{Item, Row};
use crate::design::{End, Nose, Spot};
use crate::numeric::{V3, turned};
use crate::plan::{EndTooth, Kind};

/// The x of every probe. Even a short tooth is whole there, and its gash is deep.
const PROBE_X: f64 = 0.8;

/// A probe starts this far out from the face that it looks for: below the end edge, or ahead of the
/// rake face. It must start inside a wheel's sweep, even if that face is a little out of place.
const STAND_OFF: f64 = 0.03;

/// The secondary relief is touched this far behind the primary land, clear of their border.
const BEHIND_PRIMARY: f64 = 0.04;

/// The rake face is touched this far above the edge, where even a shallow gash has left some face.
const ABOVE_EDGE: f64 = 0.02;

/// The floor is touched this far ahead of the edge, which is clear of the rake face.
const AHEAD_OF_EDGE: f64 = 0.08;

/// A gash that stops short has a straight floor only near the centre, where the other gashes crowd
/// it. Its own groove is felt from a point this far inside the stop, which lies behind the apex.
const INSIDE_STOP: f64 = 0.45;

/// How far each probe travels before it gives up. The floor of a steep gash lies far up the tool.
const RELIEF_TRAVEL: f64 = 0.6;
const RAKE_TRAVEL: f64 = 0.1;
const FLOOR_TRAVEL: f64 = 3.0;

/// The probes for one design's end.
struct Probes<'a> {
    end: End,
    radius: f64,
    /// The outer end of the straight edge.
    corner: Spot,
    /// Sees the end reliefs alone.
    relieved: Gauge<'a>,
    /// Sees the gashes alone.
    gashed: Gauge<'a>,
}

/// The unit normals into the metal of one tooth's faces, where the probes find them.
struct Normals {
    primary: Option<V3>,
    secondary: Option<V3>,
    rake: Option<V3>,
    floor: Option<V3>,
}

/// The angles of every end tooth. There are none if the end is flat, or is a ball.
pub fn rows(workpiece: &Workpiece, teeth: &[EndTooth]) -> Vec<Row> {
    let outline = workpiece.cutter.silhouette();
    let Some(end) = workpiece.cutter.end.filter(|_| outline.nose != Nose::Ball) else {
        return Vec::new();
    };
    let radius = workpiece.cutter.teeth.radius;
    let probes = Probes {
        end,
        radius,
        corner: outline.end_corner(),
        relieved: workpiece.gauge(&[Kind::End], 0.0),
        gashed: workpiece.gauge(&[Kind::Gash], 0.0),
    };

    let mut rows = Vec::new();
    for (index, tooth) in teeth.iter().enumerate() {
        rows.extend(probes.normals(tooth).rows(end, index));
    }
    rows
}

impl Probes<'_> {
    fn normals(&self, tooth: &EndTooth) -> Normals {
        let radius = self.radius;
        let x = PROBE_X * radius;
        let edge_z = self.corner.z + (self.corner.radius - x) * self.end.dish.to_radians().tan();
        let below_edge = edge_z - STAND_OFF * radius;
        let land = self.end.primary_width * self.end.primary_angle.to_radians().cos();

        let start = |behind_edge: f64, z| V3::new(x, tooth.offset + behind_edge, z);
        let under_primary = start(0.5 * land, below_edge);
        let under_secondary = start(land + BEHIND_PRIMARY * radius, below_edge);
        let before_rake = start(-STAND_OFF * radius, edge_z + ABOVE_EDGE * radius);
        let under_floor = start(-AHEAD_OF_EDGE * radius, below_edge);

        let to_relief = V3::z() * RELIEF_TRAVEL * radius;
        let to_rake = V3::y() * RAKE_TRAVEL * radius;
        let to_floor = V3::z() * FLOOR_TRAVEL * radius;
        Normals {
            primary: normal(&self.relieved, tooth, under_primary, to_relief),
            secondary: normal(&self.relieved, tooth, under_secondary, to_relief),
            rake: normal(&self.gashed, tooth, before_rake, to_rake),
            floor: if tooth.gash_stop.is_finite() {
                let behind_apex = V3::new(
                    tooth.gash_stop - INSIDE_STOP * radius,
                    under_floor.y,
                    before_rake.z,
                );
                let [within, from] =
                    [before_rake, behind_apex].map(|point| turned(point, tooth.angle));
                self.gashed
                    .normal_of_groove(within, from)
                    .map(|normal| turned(normal, -tooth.angle))
            } else {
                normal(&self.gashed, tooth, under_floor, to_floor)
            },
        }
    }
}

/// As [`Gauge::normal`], with everything in a tooth's frame.
fn normal(gauge: &Gauge, tooth: &EndTooth, from: V3, travel: V3) -> Option<V3> {
    let normal = gauge.normal(turned(from, tooth.angle), turned(travel, tooth.angle))?;
    Some(turned(normal, -tooth.angle))
}

impl Normals {
    fn rows(&self, end: End, tooth: usize) -> [Row; 5] {
        let primary = self.primary.map(relief_angle);
        let secondary = self.secondary.map(relief_angle);
        let dish = self.primary.map(|normal| normal.x.atan2(normal.z));
        let rake = self.rake.map(|normal| axial_rake(normal, end));

        let row = |item, wanted, radians: Option<f64>| {
            Row::of_tooth(item, tooth, wanted, radians.map(f64::to_degrees))
        };
        [
            row(Item::EndPrimaryRelief, end.primary_angle, primary),
            row(Item::EndSecondaryRelief, end.secondary_angle, secondary),
            row(Item::Dish, end.dish, dish),
            row(Item::AxialRake, end.axial_rake, rake),
            row(Item::GashAngle, end.gash_angle, self.gash_angle()),
        ]
    }

    /// The slope, seen along y, of the line in which the rake face meets the floor.
    fn gash_angle(&self) -> Option<f64> {
        let line = self.rake?.cross(&self.floor?);
        Some((line.z / line.x).atan())
    }
}

/// The angle at which a relief with this normal rises behind the edge.
fn relief_angle(normal: V3) -> f64 {
    (-normal.y).asin()
}

/// The lean of a rake face with this normal, in the plane square to the dished edge.
fn axial_rake(normal: V3, end: End) -> f64 {
    let dish = end.dish.to_radians();
    let up_from_edge = V3::new(dish.sin(), 0.0, dish.cos());
    (-normal.dot(&up_from_edge)).atan2(normal.y)
}
