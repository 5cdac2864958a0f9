//! The gash: the wheels that can grind it, and the stroke that does.
//!
//! The parent module tells how a gash is placed, with a drawing. [`GashWheel::grind`] follows it
//! step by step.

use std::f64::consts::FRAC_PI_2;

use super::tip::{Tip, Touch, straight_periphery};
use crate::design::{Cutter, Duty, End, Nose};
use crate::error::{Error, Result};
use crate::numeric::{V3, least};
use crate::plan::operation::{Operation, Role};
use crate::wheel::{Element, OutlinePoint, Part, Wheel};

/// A flat face is the front of its wheel if nothing stands farther out than this. It only allows
/// for rounding: a hub that stood proud of the face would cut into the rake face.
const FLUSH_MM: f64 = 1e-9;

/// A square wheel's wedge is taken as this, in radians, which keeps its tangent finite.
const BLUNTEST_WEDGE: f64 = FRAC_PI_2 - 0.05;

/// The best wheel opens this share of the least pitch, but no more than [`WIDEST_OPENING_DEG`].
/// A narrower gash has less room for chips, and a wider one leaves less of the tooth ahead.
const BEST_OPENING: f64 = 0.42;
const WIDEST_OPENING_DEG: f64 = 55.0;

/// A corner radius up to this share of the tool's radius costs a wheel nothing. A larger one rounds
/// off the inner end of the rake face, and is charged [`CORNER_COST`] radians of opening for each
/// tool radius of the excess.
const FINE_CORNER: f64 = 0.02;
const CORNER_COST: f64 = 5.0;

/// A wheel narrower than this share of the tool's radius cuts a slot, and may leave a wall ahead
/// of it. It is charged one radian of opening for each tool radius that it lacks.
const AMPLE_WIDTH: f64 = 0.8;

/// On a ball the flat face must be this many radii wide, as it grinds the rake face while it rolls.
const BALL_FACE_WIDTH: f64 = 0.5;

/// A wheel that the plan already has counts as this many radians of opening better. Only a tool
/// with a nose is offered any.
const MOUNTED_BONUS: f64 = 0.25;

/// Only this many of the best wheels are tried, because each trial lays out the whole end.
const MOST_WHEELS: usize = 6;

/// A wheel with a flat front face that ends in a working corner.
#[derive(Clone, Copy)]
pub struct GashWheel<'a> {
    wheel: &'a Wheel,
    /// The flat face. Its second end is the rim.
    face: &'a Element,
    /// The angle between that face and the flank, in radians.
    wedge: f64,
}

impl<'a> GashWheel<'a> {
    /// The named gash wheel, or else the best of the shelf, best first. There is at least one.
    pub fn ranked(cutter: &'a Cutter, end: End, mounted: &[&Wheel]) -> Result<Vec<Self>> {
        let offered = cutter.grinding.offered(Duty::Gash);
        let mut wheels: Vec<Self> = offered.into_iter().filter_map(Self::new).collect();
        if cutter.teeth.nose == Nose::Ball {
            wheels.retain(|wheel| wheel.face.length() > BALL_FACE_WIDTH * cutter.teeth.radius);
        }
        if wheels.is_empty() {
            return Err(Error::refused(
                "the gash wheel has no flat face to grind the rake with",
                "name a 1V1 or a 12V9 as `gash_wheel`",
            ));
        }

        let cost = |wheel: &Self| {
            let is_mounted = mounted.iter().any(|other| other.same_as(wheel.wheel));
            wheel.cost(cutter, end) - if is_mounted { MOUNTED_BONUS } else { 0.0 }
        };
        wheels.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        wheels.truncate(MOST_WHEELS);
        Ok(wheels)
    }

    fn new(wheel: &'a Wheel) -> Option<Self> {
        let outline = &wheel.outline;
        let mut neighbours = outline.elements.windows(2);
        let face = &neighbours.find(|pair| pair[0].part == Part::Face && pair[1].part.works())?[0];
        if face.ends[1].x > outline.h_range[0] + FLUSH_MM {
            return None;
        }

        let wedge = match straight_periphery(wheel) {
            Some(flank) => flank.mid_normal.y.atan2(flank.mid_normal.x),
            None => FRAC_PI_2,
        };
        Some(Self {
            wheel,
            face,
            wedge: wedge.min(BLUNTEST_WEDGE),
        })
    }

    pub fn wheel(&self) -> &'a Wheel {
        self.wheel
    }

    /// The outer end of the flat face, with the face's normal.
    pub fn rim(&self) -> OutlinePoint {
        OutlinePoint {
            at: self.face.ends[1],
            normal: self.face.mid_normal,
        }
    }

    /// How badly the wheel suits a cutter, in radians of opening.
    fn cost(&self, cutter: &Cutter, end: End) -> f64 {
        let teeth = &cutter.teeth;
        let least_pitch = least(teeth.pitch.iter().copied());
        let best_opening = (BEST_OPENING * least_pitch).min(WIDEST_OPENING_DEG);

        let corner = self.wheel.outline.corner_radius() / teeth.radius;
        let width = self.wheel.size.width / teeth.radius;

        (self.opening(end) - best_opening.to_radians()).abs()
            + CORNER_COST * (corner - FINE_CORNER).max(0.0)
            + (AMPLE_WIDTH - width).max(0.0)
    }

    /// The angle between the rake face and the flank as they are seen from the end, in radians.
    /// The end plane cuts the wedge at a slant, so this is less than the wedge itself.
    pub fn opening(&self, end: End) -> f64 {
        (end.gash_angle.to_radians().sin() * self.wedge.tan()).atan()
    }

    /// The gash of one tooth, whose floor crosses the line of the end edge at x = `apex_x`.
    /// The wheel stops once it touches the floor at x = `stop_x`, if that is finite.
    pub fn grind(&self, tip: &Tip, tooth: usize, apex_x: f64, stop_x: f64) -> Operation {
        let rake = tip.end.axial_rake.to_radians();
        let gash_angle = tip.end.gash_angle.to_radians();

        // 1. The rake plane. With no rake its normal is y, and rake tips it about the end edge.
        let into_tooth = V3::y() * rake.cos() - tip.up_from_edge() * rake.sin();

        // 2. The floor. Its slope is designed as seen along y, so it is moved along y into the
        // rake plane.
        let as_seen = V3::new(gash_angle.cos(), 0.0, gash_angle.sin());
        let floor = (as_seen - V3::y() * (as_seen.dot(&into_tooth) / into_tooth.y)).normalize();

        // 3. The apex, which the rim of the flat face passes through on its way up the floor.
        let apex = tip.edge(apex_x);
        let touch = Touch {
            on_wheel: self.rim(),
            at: apex,
            into_metal: into_tooth,
            travel: floor,
        };
        let (mut stroke, lift) = tip.stroke_and_lift(tip.teeth[tooth], &touch);
        if stop_x.is_finite() {
            let along_floor = (stop_x - apex_x) / floor.x;
            stroke.to = stroke.at(0.5 + along_floor / stroke.travel().norm());
        }

        // The stock is thickest from the floor to the corner of the unground bar.
        let stock_below_apex = tip.cutter.grinding.tip_stock + apex.z;
        let depth = (tip.radius - apex_x) * gash_angle.sin() + stock_below_apex * gash_angle.cos();

        Operation {
            role: Role::Gash,
            tooth,
            wheel: self.wheel.clone(),
            motion: stroke.into(),
            lift,
            depth,
        }
    }
}
