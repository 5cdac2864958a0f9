//! Flats that take down whatever the gashes and the lands leave standing on an end or a nose.
//!
//! On a wide tooth, a land's chord comes out of the nose again before the next gash begins. The
//! metal between would rub. Of the planes that spare every edge and land, the one that takes most of those [`high_spots`] is ground, in
//! one straight stroke. That is repeated until none is left.
//!
//! The constants are shares of the tool's radius, unless they name a unit or count steps.

use std::f64::consts::TAU;

use super::high_spots;
use super::relief::{Flat, ReliefWheel};
use super::tip::Tip;
use crate::design::Spot;
use crate::envelope::Sweep;
use crate::error::{Error, Result};
use crate::numeric::{V3, greatest, greatest_by, least_by, spaced, turned};
use crate::plan::operation::Operation;

/// The planes that are tried: so many tilts up to the steepest, in radians, and so many bearings.
/// A steeper one could reach the cone of the shank.
const TILT_STEPS: usize = 14;
const STEEPEST_TILT: f64 = 1.2;
const BEARING_STEPS: usize = 72;

/// A plane keeps this far from every guarded point. It goes no deeper than this under the deepest
/// high spot that it takes, as more would only weaken the tooth.
const GUARD_MARGIN: f64 = 0.001;
const PAST_HIGH_SPOT: f64 = 0.025;

/// A plane takes only high spots that are within this of the outline's own tangent plane.
const DEEPEST_FLAT: f64 = 0.12;

/// The secondary lands are guarded out to this many widths of the primary land.
const GUARDED_SECONDARY: f64 = 0.7;

/// The most flats for each tooth.
const MOST_FLATS: usize = 4;

/// The high spots are sought afresh after each round of flats, at most this often. A flat takes the
/// points that stand for a high spot, but may leave its rim.
const MOST_ROUNDS: usize = 3;

/// The search on one end.
pub struct Heels<'a> {
    tip: &'a Tip<'a>,
    guarded: Vec<V3>,
    high_spots: Vec<V3>,
    pub flats: Vec<Operation>,
}

impl<'a> Heels<'a> {
    /// Clears as many high spots as can be cleared. The flats are added to `ground`, which is all
    /// that has been ground so far.
    pub fn cleared(tip: &'a Tip<'a>, wheel: ReliefWheel, ground: &mut Vec<Sweep>) -> Self {
        let mut heels = Self {
            tip,
            guarded: guarded_points(tip),
            high_spots: high_spots::find(tip, ground),
            flats: Vec::new(),
        };
        for _ in 0..MOST_ROUNDS {
            let known = heels.flats.len();
            while heels.flats.len() < MOST_FLATS * tip.teeth.len() && heels.add_best_flats(wheel) {}
            if heels.flats.len() == known {
                break;
            }
            ground.extend(heels.flats[known..].iter().map(Operation::sweep));
            heels.high_spots = high_spots::find(tip, ground);
        }
        heels
    }

    /// Adds the best flat, and says whether it took anything. The other teeth get the same flat
    /// where it serves, which keeps the tool in balance.
    fn add_best_flats(&mut self, wheel: ReliefWheel) -> bool {
        let Some(best) = self.best_flat() else {
            return false;
        };
        let teeth = &self.tip.teeth;
        let own = teeth[self.tooth_ahead_of(best.centre)].angle;
        let flats: Vec<Flat> = teeth
            .iter()
            .filter_map(|tooth| self.flat(turned(best.normal, tooth.angle - own)))
            .filter(|flat| 2 * flat.takes > best.takes)
            .collect();

        let known = self.flats.len();
        for flat in flats {
            let operation = wheel.flat(self.tip, self.tooth_ahead_of(flat.centre), flat);
            let sweep = operation.sweep();
            let left = self.high_spots.len();
            self.high_spots.retain(|&point| !sweep.removes(point));
            if self.high_spots.len() < left {
                self.flats.push(operation);
            }
        }
        self.flats.len() > known
    }

    /// The high spots that are left where the teeth run together.
    pub fn near_centre(&self) -> impl Iterator<Item = V3> {
        let spots = self.high_spots.iter().copied();
        spots.filter(|spot| spot.xy().norm() < self.tip.whole_radius)
    }

    pub fn require_clear(&self) -> Result<()> {
        let Some(point) = self.high_spots.first() else {
            return Ok(());
        };
        Err(Error::refused(
            format!(
                "metal would be left to rub on the nose, at radius {:.3} and z = {:.3}",
                point.xy().norm(),
                point.z
            ),
            "open `flute_angle`, narrow the primary lands, or name wheels with finer corners",
        ))
    }

    /// The tooth whose end edge is the nearest ahead of a point.
    fn tooth_ahead_of(&self, point: V3) -> usize {
        let bearing = point.y.atan2(point.x) - self.tip.cutter.teeth.turn_to(0, point.z);
        let behind = |&tooth: &usize| (bearing - self.tip.teeth[tooth].angle).rem_euclid(TAU);
        least_by(0..self.tip.teeth.len(), behind).unwrap_or(0)
    }

    fn best_flat(&self) -> Option<Flat> {
        if self.high_spots.is_empty() {
            return None;
        }
        let steepest = STEEPEST_TILT - self.tip.cutter.teeth.taper.to_radians().max(0.0);
        let normals = spaced(0.0, steepest, TILT_STEPS).skip(1).flat_map(|tilt| {
            let spot = Spot {
                tilt,
                ..self.tip.outline.end_corner()
            };
            spaced(0.0, TAU, BEARING_STEPS)
                .skip(1)
                .map(move |bearing| spot.normal(bearing))
        });

        // Of two that take as many, the one that passes deeper under them leaves less between.
        let merit = |flat: &Flat| {
            let depth = flat.normal.dot(&flat.centre) - flat.offset;
            flat.takes as f64 + depth / self.tip.radius
        };
        greatest_by(normals.filter_map(|normal| self.flat(normal)), merit)
    }

    /// The plane with this normal that takes most. `None` if it can take nothing.
    fn flat(&self, normal: V3) -> Option<Flat> {
        let radius = self.tip.radius;
        let height = |point: &V3| normal.dot(point);
        let highest = greatest(self.high_spots.iter().map(height));
        let limit = (greatest(self.guarded.iter().map(height)) + GUARD_MARGIN * radius)
            .max(highest - DEEPEST_FLAT * radius);

        let taken = || self.high_spots.iter().filter(|point| height(point) > limit);
        let deepest = height(least_by(taken(), |point| height(point))?);
        let takes = taken().count();
        Some(Flat {
            normal,
            offset: limit.max(deepest - PAST_HIGH_SPOT * radius),
            centre: taken().sum::<V3>() / takes as f64,
            takes,
        })
    }
}

/// Every edge, with its primary land and the start of the side's secondary.
fn guarded_points(tip: &Tip) -> Vec<V3> {
    let cutter = tip.cutter;
    let mut points = Vec::new();
    for (index, tooth) in tip.teeth.iter().enumerate() {
        points.extend(tip.end_guards(index, index));
        points.extend(tip.side_guards(index));

        let corner = tip.outline.end_corner().radius;
        let inner = tooth.inner.max(tip.whole_radius);
        if corner > inner {
            let (sin, cos) = tip.end.primary_angle.to_radians().sin_cos();
            let land = V3::new(0.0, cos, sin) * tip.end.primary_width;
            points.extend([inner, corner].map(|x| turned(tip.edge(x) + land, tooth.angle)));
        }

        for z in tip.guarded_heights() {
            let Some(relief) = cutter.relief_at(z) else {
                break;
            };
            let back = relief
                .back_of_primary(cutter.teeth.side().radius_at(z))
                .push(z);
            let slope = relief
                .secondary_angle
                .unwrap_or(relief.primary_angle)
                .to_radians()
                .tan();
            let farther = V3::new(-slope, 1.0, 0.0) * (GUARDED_SECONDARY * relief.primary_width);
            let edge = cutter.teeth.edge_radians(index, z);
            points.extend([back, back + farther].map(|point| turned(point, edge)));
        }
    }
    points
}
