//! The two flat reliefs behind an end edge.
//!
//! The primary relief is the plane through the edge that rises behind it at the primary angle. The
//! secondary relief starts at the back of the primary land, and rises more steeply. The straight
//! periphery of a plain wheel grinds each plane in one stroke across the tip.
//!
//! The plane is fixed by the design, but not how much of it is ground. The wheel clears all that
//! lies to one side of the line along which its corner travels. Seen along the axis:
//!
//! ```text
//!              \  the corner's path, at the polar angle `bearing`
//!               \
//!    left        \     ground
//!    standing     \
//!                  \  + axis ------------- end edge ---> x
//!                   \
//! ```
//!
//! The path passes the axis at the distance `overlap`, which is positive if the wheel covers the
//! axis. It is made as large as it can be without cutting another tooth's edge.

use std::f64::consts::FRAC_PI_2;

use super::tip::{Tip, Touch, straight_periphery};
use crate::design::{Cutter, Duty};
use crate::error::{Error, Result};
use crate::numeric::{V3, border, greatest, least_by, polar, spaced, turned};
use crate::plan::operation::{Operation, Role};
use crate::wheel::{Element, Wheel};

/// The wheel's straight periphery must span this many tool radii: the radius itself and the
/// greatest overlap, with some to spare. A narrower one would leave a ridge at the tool's rim.
const LEAST_SPAN: f64 = 1.2;

/// What a taper, a millimetre of corner radius and a millimetre of width each cost a wheel. They
/// are far apart, so that a plain wheel wins first, then a fine corner, and then a narrow wheel.
const TAPER_COST: f64 = 1e3;
const CORNER_COST: f64 = 1e2;
const WIDTH_COST: f64 = 1e-2;

/// A wheel that the plan already has wins over any other, if its corner is at most this share of
/// the tool's radius. A plain one still wins over a tapered one.
const MOUNTED_BONUS: f64 = 2.0 * TAPER_COST;
const FINE_CORNER: f64 = 0.04;

/// A periphery whose normal has less than this along the wheel's axis is a cylinder, to within
/// rounding.
const UNTAPERED: f64 = 1e-9;

/// The overlap that is wanted, as a share of the radius. A primary relief covers the axis, so that
/// no pip is left there. Two long teeth share that work, and each goes only just past. A secondary
/// relief stops short of the axis, and leaves the centre to the primary ones.
const PRIMARY_OVERLAP: f64 = 0.1;
const PAIRED_PRIMARY_OVERLAP: f64 = 0.012;
const SECONDARY_OVERLAP: f64 = -0.02;

/// A wheel that would cut another edge is drawn back, but no farther than to this overlap. The
/// place at which it just spares the edge is found to [`OVERLAP_TOLERANCE`], and it then stays
/// [`OVERLAP_MARGIN`] short of that, as the edge is guarded only at points. All are shares of the
/// radius.
const LEAST_OVERLAP: f64 = -0.5;
const OVERLAP_TOLERANCE: f64 = 1e-4;
const OVERLAP_MARGIN: f64 = 0.004;

/// The steps in which the tool's rim is sampled for the thickest stock. That only sets the number
/// of passes, so it need not be exact.
const RIM_STEPS: usize = 8;

/// The least cosine that is used between the lift and the plane's normal. It keeps the stock
/// finite for a wheel whose periphery is a very steep cone.
const LEAST_LIFT_COSINE: f64 = 0.1;

/// A wheel whose straight periphery spans a tooth.
#[derive(Clone, Copy)]
pub struct ReliefWheel<'a> {
    wheel: &'a Wheel,
    periphery: &'a Element,
}

/// A plane on a heel: the points p with `normal` · p above `offset` are ground away.
#[derive(Clone, Copy)]
pub struct Flat {
    pub normal: V3,
    pub offset: f64,
    /// The middle of the high spots that it takes.
    pub centre: V3,
    /// How many of them it takes.
    pub takes: usize,
}

/// The plane of one relief of one tooth, in that tooth's frame.
pub struct Relief<'a> {
    tip: &'a Tip<'a>,
    tooth: usize,
    role: Role,
    /// A point of the plane.
    origin: V3,
    /// The plane's unit normal, which points toward the shank.
    into_metal: V3,
    /// The overlap that it gets if no other edge is in the way, in mm.
    wanted_overlap: f64,
}

impl<'a> ReliefWheel<'a> {
    /// The named end wheel, or else the best of the shelf.
    pub fn choose(cutter: &'a Cutter, mounted: &[&Wheel]) -> Result<Self> {
        let offered = cutter.grinding.offered(Duty::End);

        let span = LEAST_SPAN * cutter.teeth.radius;
        let wide_enough = offered
            .into_iter()
            .filter_map(Self::new)
            .filter(|wheel| wheel.periphery.length() >= span);

        let cost = |wheel: &Self| {
            let is_fine = wheel.corner_radius() <= FINE_CORNER * cutter.teeth.radius;
            let serves = is_fine && mounted.iter().any(|other| other.same_as(wheel.wheel));
            wheel.cost() - if serves { MOUNTED_BONUS } else { 0.0 }
        };
        least_by(wide_enough, cost).ok_or_else(|| {
            Error::refused(
                format!("the end reliefs need a wheel with a straight periphery {span:.1} mm wide"),
                "name such a 1A1 as `end_wheel`",
            )
        })
    }

    fn new(wheel: &'a Wheel) -> Option<Self> {
        let periphery = straight_periphery(wheel)?;
        Some(Self { wheel, periphery })
    }

    fn cost(&self) -> f64 {
        let tapered = self.periphery.mid_normal.x.abs() > UNTAPERED;
        let taper_cost = if tapered { TAPER_COST } else { 0.0 };
        taper_cost + self.corner_radius() * CORNER_COST + self.wheel.size.width * WIDTH_COST
    }

    pub fn corner_radius(&self) -> f64 {
        self.wheel.outline.corner_radius()
    }

    pub fn wheel(&self) -> &'a Wheel {
        self.wheel
    }

    /// Grinds a flat on a tooth's heel with the middle of the periphery, in a stroke round the tool.
    pub fn flat(&self, tip: &Tip, tooth: usize, flat: Flat) -> Operation {
        let own = tip.teeth[tooth];
        let under_spots = flat.normal.dot(&flat.centre) - flat.offset;
        let normal = turned(flat.normal, -own.angle);
        let touch = Touch {
            on_wheel: self.periphery.point_at(0.5),
            at: turned(flat.centre, -own.angle) - normal * under_spots,
            into_metal: -normal,
            travel: V3::z().cross(&normal).normalize(),
        };
        let (stroke, lift) = tip.stroke_and_lift(own, &touch);

        let stock = under_spots + tip.cutter.least_land_fall() + tip.cutter.grinding.tip_stock;
        Operation {
            role: Role::EndHeel,
            tooth,
            wheel: self.wheel.clone(),
            motion: stroke.into(),
            lift,
            depth: stock / self.periphery.mid_normal.y.max(LEAST_LIFT_COSINE),
        }
    }
}

impl<'a> Relief<'a> {
    pub fn primary(tip: &'a Tip<'a>, tooth: usize) -> Self {
        let long_teeth = tip.teeth.iter().filter(|tooth| tooth.reaches_axis).count();
        let overlap = if long_teeth == 2 && tip.teeth[tooth].reaches_axis {
            PAIRED_PRIMARY_OVERLAP
        } else {
            PRIMARY_OVERLAP
        };

        let up_the_land = back_from_edge(tip, tip.end.primary_angle);
        Self {
            tip,
            tooth,
            role: Role::EndPrimary,
            origin: tip.edge(0.0),
            into_metal: tip.along_edge().cross(&up_the_land),
            wanted_overlap: overlap * tip.radius,
        }
    }

    pub fn secondary(tip: &'a Tip<'a>, tooth: usize) -> Self {
        let primary_land = back_from_edge(tip, tip.end.primary_angle) * tip.end.primary_width;
        let up_the_land = back_from_edge(tip, tip.end.secondary_angle);
        Self {
            tip,
            tooth,
            role: Role::EndSecondary,
            origin: tip.edge(0.0) + primary_land,
            into_metal: tip.along_edge().cross(&up_the_land),
            wanted_overlap: SECONDARY_OVERLAP * tip.radius,
        }
    }

    /// Whether a point of the right-cut frame lies on the air's side of the plane.
    pub fn is_under(&self, point: V3) -> bool {
        let own = turned(point, -self.tip.teeth[self.tooth].angle);
        (own - self.origin).dot(&self.into_metal) < 0.0
    }

    /// Grinds the plane from the edge round to `bearing`, and as far in as the other edges allow.
    /// If even [`LEAST_OVERLAP`] cuts one of them, the search for flaws finds that gouge.
    pub fn grind(&self, wheel: ReliefWheel, bearing: f64) -> Operation {
        let guard_points = self.tip.other_ends(self.tooth);
        let spares_other_edges = |overlap| {
            let sweep = self.operation(wheel, bearing, overlap).sweep();
            !guard_points.iter().any(|&point| sweep.removes(point))
        };
        if spares_other_edges(self.wanted_overlap) {
            return self.operation(wheel, bearing, self.wanted_overlap);
        }

        let radius = self.tip.radius;
        let just_clear = border(
            LEAST_OVERLAP * radius,
            self.wanted_overlap,
            OVERLAP_TOLERANCE * radius,
            spares_other_edges,
        );
        self.operation(wheel, bearing, just_clear - OVERLAP_MARGIN * radius)
    }

    fn operation(&self, wheel: ReliefWheel, bearing: f64, overlap: f64) -> Operation {
        let nearest_to_axis = self.onto_plane(polar(overlap, bearing + FRAC_PI_2, 0.0));
        let farther_on = self.onto_plane(nearest_to_axis + polar(1.0, bearing, 0.0));

        let touch = Touch {
            on_wheel: wheel.periphery.point_at(0.0),
            at: nearest_to_axis,
            into_metal: self.into_metal,
            travel: (farther_on - nearest_to_axis).normalize(),
        };
        let (stroke, lift) = self.tip.stroke_and_lift(self.tip.teeth[self.tooth], &touch);

        let lift_cosine = wheel.periphery.mid_normal.y.max(LEAST_LIFT_COSINE);
        Operation {
            role: self.role,
            tooth: self.tooth,
            wheel: wheel.wheel.clone(),
            motion: stroke.into(),
            lift,
            depth: self.thickest_stock(bearing) / lift_cosine,
        }
    }

    /// The greatest distance from the plane to the bar's end, between the edge and `bearing`.
    fn thickest_stock(&self, bearing: f64) -> f64 {
        let rim = spaced(0.0, bearing, RIM_STEPS).map(|angle| polar(self.tip.radius, angle, 0.0));
        let highest = greatest(rim.map(|point| self.onto_plane(point).z));
        (highest + self.tip.cutter.grinding.tip_stock) * self.into_metal.z
    }

    /// A point, moved along z into the plane.
    fn onto_plane(&self, point: V3) -> V3 {
        point - V3::z() * ((point - self.origin).dot(&self.into_metal) / self.into_metal.z)
    }
}

/// The unit vector square to the end edge that runs back from it and rises at a relief angle.
fn back_from_edge(tip: &Tip, relief_deg: f64) -> V3 {
    let relief = relief_deg.to_radians();
    V3::y() * relief.cos() + tip.up_from_edge() * relief.sin()
}
