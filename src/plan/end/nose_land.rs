//! The grinding of the lands round a nose.
//!
//! The rim of the side lands' own wheel is laid along each [`Ruling`] in turn, while the wheel's
//! corner follows the edge from the end to the side. The rim cuts a whole chord through the nose,
//! which must spare the other teeth. Toward the centre they crowd together, so a land stops where
//! it would touch one.

use std::f64::consts::SQRT_2;

use super::relief::Relief;
use super::ruling::{FACE_ANGLE, Ruling, Rulings};
use super::tip::Tip;
use crate::envelope::{Motion, Path, Station, Stroke, Sweep};
use crate::error::{Error, Result};
use crate::numeric::{V2, V3, border, greatest, spaced, turned};
use crate::plan::blank::Blank;
use crate::plan::operation::{Operation, Role};
use crate::wheel::{Curve, Element, OutlinePoint, Wheel};

/// A long tooth's chord may reach a short tooth near the centre. Its relief is then lessened there,
/// by the first of these shares that spares that tooth.
const CENTRE_LESSENINGS: [f64; 4] = [0.0, 0.15, 0.3, 0.45];

/// The secondary land is ground at the first of these shares of its slope at which it does not fold,
/// and spares the next tooth over [`LEAST_SECONDARY_SHARE`] of the nose. A land that has fallen by
/// the arc's whole radius comes to a point, so the side's and the end's must meet before that.
const SECONDARY_SLOPES: [f64; 6] = [1.0, 0.93, 0.86, 0.79, 0.72, 0.65];
const LEAST_SECONDARY_SHARE: f64 = 0.45;

/// A share of its slope under this draws a warning. It is about three degrees less.
const LEAST_QUIET_SLOPE: f64 = 0.85;

/// It keeps this share of the radius clear of the other edges, which are guarded only at points.
const SECONDARY_MARGIN: f64 = 0.008;

/// On a small nose the side's and the end's secondary lands meet in a mitre. The nose gets none of
/// its own if that widens the primary land by less than this share.
const SLIGHT_WIDENING: f64 = 0.35;

/// The steps along a path at which its stock is measured, and how closely, as a share of the radius.
const DEPTH_STEPS: usize = 4;
const DEPTH_TOLERANCE: f64 = 0.01;

/// The lands' wheel, and all that they must fit.
pub struct NoseLander<'a> {
    tip: &'a Tip<'a>,
    blank: &'a Blank,
    wheel: &'a Wheel,
    corner: &'a Element,
    /// What the flutes and the side's lands remove.
    sides: &'a [Sweep],
}

/// The wheel on one ruling, and the way from its rim toward its axis in the tool frame.
struct Placed {
    station: Station,
    lift: V3,
}

impl<'a> NoseLander<'a> {
    pub fn new(
        tip: &'a Tip<'a>,
        blank: &'a Blank,
        wheel: &'a Wheel,
        sides: &'a [Sweep],
    ) -> Result<Self> {
        let mut working = wheel.outline.working().map(|(_, element)| element);
        let corner = working.find(|element| !element.is_line()).ok_or_else(|| {
            Error::refused(
                format!("wheel {} has no corner to follow the nose", wheel.name),
                "name a cup or a dish as `relief_wheel`",
            )
        })?;
        Ok(Self {
            tip,
            blank,
            wheel,
            corner,
            sides,
        })
    }

    /// Both lands of every tooth.
    pub fn operations(&self, warnings: &mut Vec<String>) -> Result<Vec<Operation>> {
        let mut operations = Vec::new();
        let mut notes = Vec::new();
        for tooth in 0..self.tip.teeth.len() {
            let (primary, rulings) = self.primary(tooth)?;
            operations.push(primary);
            if rulings.lessening > 0.0 {
                notes.push(format!(
                    "the primary relief is {:.0}% less at the centre, to spare the short teeth",
                    100.0 * rulings.lessening
                ));
            }
            if self.needs_secondary() {
                operations.extend(self.secondary(tooth, &rulings, &mut notes));
            }
        }

        notes.sort();
        notes.dedup();
        warnings.extend(notes);
        Ok(operations)
    }

    /// The primary land must reach in as far as the tooth is whole.
    fn primary(&self, tooth: usize) -> Result<(Operation, Rulings<'a>)> {
        let own = self.tip.teeth[tooth];
        let edge = &self.tip.nose_edges[tooth];
        for lessening in CENTRE_LESSENINGS {
            let rulings = Rulings {
                tip: self.tip,
                edge,
                wheel: &self.wheel.outline,
                lessening,
            };
            let placed = self.place(&rulings.primary());
            let first = self.first_clear(tooth, &placed, 0.0);
            let reaches_inner = edge
                .get(first)
                .is_some_and(|point| point.spot.radius < own.inner);
            if first == 0 || (reaches_inner && !own.reaches_axis) {
                return Ok((
                    self.operation(tooth, Role::NosePrimary, &placed[first..]),
                    rulings,
                ));
            }
        }

        Err(Error::refused(
            format!(
                "the primary land round the nose of tooth {} would cut another tooth's edge",
                tooth + 1
            ),
            "lessen `end.primary_angle`, or give fewer flutes or a smaller corner",
        ))
    }

    fn secondary(
        &self,
        tooth: usize,
        rulings: &Rulings,
        notes: &mut Vec<String>,
    ) -> Option<Operation> {
        for slope in SECONDARY_SLOPES {
            let lines = rulings.secondary(slope);
            let placed = self.place(&lines);
            let first = self.first_clear(tooth, &placed, SECONDARY_MARGIN * self.tip.radius);
            let share = 1.0 - first as f64 / placed.len() as f64;
            if share < LEAST_SECONDARY_SHARE || self.folds(tooth, &lines[first..]) {
                continue;
            }

            if slope < LEAST_QUIET_SLOPE {
                notes.push(format!(
                    "the secondary land round the nose has {:.0}% of its slope, \
                     as more would fold or cut the next tooth",
                    100.0 * slope
                ));
            }
            return Some(self.operation(tooth, Role::NoseSecondary, &placed[first..]));
        }
        notes
            .push("the nose has no secondary land, as one would fold or cut the next tooth".into());
        None
    }

    /// Whether a land would fold in metal that the side's wheels and the end's flat leave.
    fn folds(&self, tooth: usize, lines: &[Ruling]) -> bool {
        let on_end = Relief::secondary(self.tip, tooth);
        lines.iter().filter_map(Ruling::fold).any(|point| {
            point.xy().norm() < self.blank.radius_at(point.z)
                && !on_end.is_under(point)
                && !self.sides.iter().any(|side| side.removes(point))
        })
    }

    fn needs_secondary(&self) -> bool {
        let outline = &self.tip.outline;
        let lands = self.tip.cutter.nose_lands(0.5);
        let [first, last] = outline.span();

        // How far the mitre of the two primary lands' backs stands out from the nose's own.
        let from_corner = if outline.arc > 0.0 {
            (SQRT_2 - 1.0) * outline.arc
        } else {
            (last - first) / 2.0
        };
        let proud = from_corner - (SQRT_2 - 1.0) * lands.primary_fall();
        let gain = SQRT_2 * lands.secondary_angle.tan() - lands.primary_angle.tan();
        proud / gain > SLIGHT_WIDENING * lands.primary_width
    }

    fn place(&self, rulings: &[Ruling]) -> Vec<Placed> {
        rulings.iter().map(|ruling| self.touch(ruling)).collect()
    }

    /// The wheel whose corner touches a ruling's start.
    ///
    /// The wheel's axis is set first. The land's true normal then picks the point of the corner
    /// that touches.
    fn touch(&self, ruling: &Ruling) -> Placed {
        let rim = -ruling.along;
        let inward = (rim * ruling.outward.dot(&rim) - ruling.outward).normalize();
        let toward_side = inward.cross(&rim);
        let (sin, cos) = FACE_ANGLE.sin_cos();
        let axis = toward_side * sin - inward * cos;
        let radial = toward_side * cos + inward * sin;

        let into_metal = rim.cross(&ruling.start_rate).normalize();
        let normal = V2::new(into_metal.dot(&axis), into_metal.dot(&radial));
        let at = match self.corner.curve {
            Curve::Arc { centre, radius, .. } => centre + normal * radius,
            Curve::Line { .. } => self.corner.ends[0],
        };
        Placed {
            station: Station::touching(OutlinePoint { at, normal }, ruling.start, into_metal, rim),
            lift: -radial,
        }
    }

    /// The place from which the wheel spares every other tooth, all the way to the side.
    fn first_clear(&self, tooth: usize, placed: &[Placed], margin: f64) -> usize {
        let guarded = self.tip.other_teeth(tooth);
        let gouges = |placed: &Placed| {
            let wheel = placed.station.in_tool_frame();
            let distance = |&point: &V3| {
                self.wheel
                    .outline
                    .nearest(wheel.meridian_of(point))
                    .distance
            };
            guarded.iter().map(distance).any(|gap| gap < margin)
        };
        // One more step allows for what lies between two places.
        placed
            .iter()
            .rposition(gouges)
            .map_or(0, |last| (last + 2).min(placed.len()))
    }

    fn operation(&self, tooth: usize, role: Role, placed: &[Placed]) -> Operation {
        let stations: Vec<Station> = placed.iter().map(|placed| placed.station).collect();
        let path = Path::through(&stations);
        let middle = placed.len() / 2;
        let lift = turned(placed[middle].lift, -path.stations()[middle].turn);

        // The middle place may be half a step from half time, so the lift is put in the wheel's plane.
        let motion = Motion::from(path);
        let axis = motion.at(0.5).axis();
        let lift = (lift - axis * lift.dot(&axis)).normalize();
        Operation {
            role,
            tooth,
            wheel: self.wheel.clone(),
            depth: self.stock(&motion, lift),
            motion,
            lift,
        }
    }

    /// The greatest lift that the wheel needs to leave the blank.
    fn stock(&self, motion: &Motion, lift: V3) -> f64 {
        let radius = self.tip.radius;
        greatest(spaced(0.0, 1.0, DEPTH_STEPS).map(|time| {
            let station = motion.at(time);
            let is_clear = |by: f64| {
                let lifted = station.shifted(motion.carried(lift, station) * by);
                let standing = Stroke {
                    from: lifted,
                    to: lifted,
                };
                self.blank.gap(&self.wheel.outline, standing) > 0.0
            };
            border(2.0 * radius, 0.0, DEPTH_TOLERANCE * radius, is_clear)
        }))
    }
}
