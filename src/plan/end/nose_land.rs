//! The lands round a nose.
//!
//! At each point of the edge, a land is a line that runs back against the cut and falls at the
//! relief angle. The rim of the side lands' own wheel is laid along that line, and the wheel's
//! corner follows the edge from the end to the side.
//!
//! A land that only touched the side's land and the end's flat would leave no edge between them to
//! trace. So at both ends it *flares*: it stops curving just short of the tangent point, and bends
//! out of the tool. It then crosses its neighbours at about a degree, with no step.
//!
//! The rim cuts a whole chord through the nose, which must spare the other teeth. Toward the centre
//! they crowd together, so a land stops where it would touch one.

use super::nose_edge::EdgePoint;
use super::tip::Tip;
use crate::design::{NoseLands, Spot};
use crate::envelope::{Motion, Path, Station, Stroke};
use crate::error::{Error, Result};
use crate::numeric::{V2, V3, border, cubic, greatest, spaced, turned};
use crate::plan::blank::Blank;
use crate::plan::operation::{Operation, Role};
use crate::wheel::{Curve, Element, OutlinePoint, Wheel};

/// The land passes this share of the radius under the edge, and at most [`MOST_UNDERSIZE_MM`]. That
/// is half of the side's, and allows for the flare's start.
const UNDERSIZE: f64 = 0.0005;
const MOST_UNDERSIZE_MM: f64 = 0.0003;

/// The flare starts this many radians short of the tangent point, or less if the edge would then
/// stand proud by more than [`MOST_FLARE_PROUD_MM`].
const CROSSING_ANGLE: f64 = 0.026;
const MOST_FLARE_PROUD_MM: f64 = 0.0006;

/// The flare's radius is the arc's own, and at least this many times the wheel's corner, which must
/// fit into it. It is also at least this many times its own length, which bounds its slope.
const FLARE_OVER_CORNER: f64 = 4.0;
const FLARE_OVER_LENGTH: f64 = 4.0;

/// The wheel's flat face stands at this many radians to the outline. Less leaves too little room
/// for the flare, and more makes the land hollower.
const FACE_ANGLE: f64 = 0.6;

/// The wheel starts and stops swivelling over about this many radians of tilt.
const SWIVEL_EASING: f64 = 0.12;

/// A long tooth's chord may reach a short tooth near the centre. Its relief is then lessened there,
/// by the first of these shares that spares that tooth.
const CENTRE_EASINGS: [f64; 4] = [0.0, 0.15, 0.3, 0.45];

/// The secondary land is ground at the first of these shares of its slope that spares the next
/// tooth over [`LEAST_SECONDARY_SHARE`] of the nose.
const SECONDARY_SLOPES: [f64; 4] = [1.0, 0.88, 0.76, 0.66];
const LEAST_SECONDARY_SHARE: f64 = 0.45;

/// It keeps this share of the radius clear of the other edges, which are guarded only at points.
const SECONDARY_MARGIN: f64 = 0.008;

/// A land that falls by the arc's whole radius comes to a point, and folds. If that could happen
/// within this many tool radii behind the edge, the secondary is ground at this share of its slope.
/// The side's and the end's then meet first.
const FOLD_WITHIN: f64 = 1.2;
const FOLD_FREE_SLOPE: f64 = 0.92;

/// On a small arc the side's and the end's secondary lands meet in a mitre. The nose gets none of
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
}

/// Which land, and how it departs from the design.
#[derive(Clone, Copy)]
struct Facet {
    role: Role,
    /// The share by which the primary relief is lessened at the centre.
    easing: f64,
    /// The share of the secondary's designed slope.
    slope: f64,
}

/// The front of a land at one point of the edge.
struct Ruling {
    start: V3,
    /// The unit vector along the wheel's rim, away from the edge.
    along: V3,
    /// The outline's normal, with its changes of curvature smoothed.
    outward: V3,
}

/// The wheel on one ruling, and the way from its rim toward its axis in the tool frame.
struct Placed {
    station: Station,
    lift: V3,
}

impl<'a> NoseLander<'a> {
    pub fn new(tip: &'a Tip<'a>, blank: &'a Blank, wheel: &'a Wheel) -> Result<Self> {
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
        })
    }

    /// Both lands of every tooth.
    pub fn operations(&self, warnings: &mut Vec<String>) -> Result<Vec<Operation>> {
        let mut operations = Vec::new();
        let mut notes = Vec::new();
        for tooth in 0..self.tip.teeth.len() {
            let (primary, facet) = self.primary(tooth)?;
            operations.push(primary);
            if facet.easing > 0.0 {
                notes.push(format!(
                    "the primary relief is {:.0}% less at the centre, to spare the short teeth",
                    100.0 * facet.easing
                ));
            }
            if self.needs_secondary() {
                operations.extend(self.secondary(tooth, facet, &mut notes));
            }
        }

        notes.sort();
        notes.dedup();
        warnings.extend(notes);
        Ok(operations)
    }

    /// The primary land must reach in as far as the tooth is whole.
    fn primary(&self, tooth: usize) -> Result<(Operation, Facet)> {
        let own = self.tip.teeth[tooth];
        let edge = &self.tip.nose_edges[tooth];
        for easing in CENTRE_EASINGS {
            let facet = Facet {
                role: Role::NosePrimary,
                easing,
                slope: 1.0,
            };
            let placed = self.place(edge, facet);
            let first = self.first_clear(tooth, &placed, 0.0);
            let is_whole = first == 0
                || (!own.reaches_axis
                    && edge
                        .get(first)
                        .is_some_and(|point| point.spot.radius < own.inner));
            if is_whole {
                return Ok((self.operation(tooth, facet, &placed[first..]), facet));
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
        primary: Facet,
        notes: &mut Vec<String>,
    ) -> Option<Operation> {
        let edge = &self.tip.nose_edges[tooth];
        let fold_free = if self.may_fold() {
            FOLD_FREE_SLOPE
        } else {
            1.0
        };
        for share in SECONDARY_SLOPES {
            let facet = Facet {
                role: Role::NoseSecondary,
                slope: share.min(fold_free),
                ..primary
            };
            let placed = self.place(edge, facet);
            let first = self.first_clear(tooth, &placed, SECONDARY_MARGIN * self.tip.radius);
            if ((placed.len() - first) as f64) < LEAST_SECONDARY_SHARE * placed.len() as f64 {
                continue;
            }

            if share < fold_free {
                notes.push(format!(
                    "the secondary land round the nose has {:.0}% of its slope, to spare the next tooth",
                    100.0 * share
                ));
            }
            return Some(self.operation(tooth, facet, &placed[first..]));
        }
        notes.push("the nose has no secondary land, as one would cut the next tooth".into());
        None
    }

    /// The lands halfway round the nose.
    fn halfway(&self) -> NoseLands {
        self.tip.cutter.nose_lands(0.5)
    }

    /// The arc's radius at the back of the primary land.
    fn arc_behind_primary(&self) -> f64 {
        self.tip.outline.arc - self.halfway().primary_fall()
    }

    fn may_fold(&self) -> bool {
        let fall = FOLD_WITHIN * self.tip.radius * self.halfway().secondary_angle.tan();
        self.tip.outline.arc > 0.0 && self.arc_behind_primary() < fall
    }

    fn needs_secondary(&self) -> bool {
        let lands = self.halfway();
        let [first, last] = self.tip.outline.span();
        // How far the mitre of the two primary lands' backs stands out from the nose's own.
        let proud = if self.tip.outline.arc > 0.0 {
            (2_f64.sqrt() - 1.0) * self.arc_behind_primary()
        } else {
            (last - first) / 2.0 - (2_f64.sqrt() - 1.0) * lands.primary_fall()
        };
        let gain = 2_f64.sqrt() * lands.secondary_angle.tan() - lands.primary_angle.tan();
        proud / gain > SLIGHT_WIDENING * lands.primary_width
    }

    /// The wheel at each point of the edge.
    fn place(&self, edge: &[EdgePoint], facet: Facet) -> Vec<Placed> {
        let rulings: Vec<Ruling> = edge
            .iter()
            .map(|point| self.ruling(edge, point, facet))
            .collect();
        let distances: Vec<f64> = edge.iter().map(|point| point.distance).collect();
        let starts: Vec<V3> = rulings.iter().map(|ruling| ruling.start).collect();

        let tangents = cubic::slopes(&distances, &starts);
        let pairs = rulings.iter().zip(tangents);
        pairs
            .map(|(ruling, tangent)| self.touch(ruling, tangent))
            .collect()
    }

    fn ruling(&self, edge: &[EdgePoint], point: &EdgePoint, facet: Facet) -> Ruling {
        let tip = self.tip;
        let undersize = (UNDERSIZE * tip.radius).min(MOST_UNDERSIZE_MM);
        let on_edge = point.at + point.normal() * (self.flare(edge, point.distance) - undersize);

        let tilt = self.eased_tilt(point);
        let outward = Spot { tilt, ..point.spot }.normal(point.bearing);
        let falling = |angle: f64| point.behind() * angle.cos() - outward * angle.sin();

        let lands = tip.cutter.nose_lands(tip.outline.side_share(tilt));
        let toward_centre = 1.0 - (point.spot.radius / tip.whole_radius()).min(1.0).powi(2);
        let primary = lands.primary_angle * (1.0 - facet.easing * toward_centre.powi(2));
        if facet.role == Role::NosePrimary {
            // The rim curves away from the land, so it starts steeper and has the relief as a chord.
            let hollow = lands.primary_width * FACE_ANGLE.sin() / (2.0 * self.wheel.outline.radius);
            return Ruling {
                start: on_edge,
                along: falling(primary + hollow),
                outward,
            };
        }
        Ruling {
            start: on_edge + falling(primary) * lands.primary_width,
            along: falling((facet.slope * lands.secondary_angle.tan()).atan()),
            outward,
        }
    }

    /// How far the land stands out from the outline, near the ends of an arc.
    fn flare(&self, edge: &[EdgePoint], distance: f64) -> f64 {
        let arc = self.tip.outline.arc;
        if arc == 0.0 {
            return 0.0;
        }

        let [first, last] = self.tip.outline.span();
        let lead = (CROSSING_ANGLE * arc).min((2.0 * arc * MOST_FLARE_PROUD_MM).sqrt());
        let on_arc = (first + lead - distance)
            .max(distance - last + lead)
            .clamp(0.0, lead);
        let beyond = (first - distance).max(distance - last).max(0.0);

        let radius = arc
            .max(FLARE_OVER_CORNER * self.wheel.outline.corner_radius())
            .max(FLARE_OVER_LENGTH * (first - edge[0].distance));
        on_arc * (on_arc / 2.0 + beyond) / arc + beyond * beyond / (2.0 * radius)
    }

    /// The outline's tilt, rounded off where the arc ends, so that no axis has to stop dead.
    fn eased_tilt(&self, point: &EdgePoint) -> f64 {
        let outline = &self.tip.outline;
        if outline.arc == 0.0 {
            return point.spot.tilt;
        }
        let (low, high) = (-outline.dish, outline.side_tilt);
        let unlimited = point.distance / outline.arc;
        let [from_low, from_high] = [low, high].map(|end| (unlimited - end).hypot(SWIVEL_EASING));
        (low + high + from_low - from_high) / 2.0
    }

    /// The wheel whose corner touches a ruling's start. `tangent` runs along all the starts.
    ///
    /// The wheel's axis follows the smoothed outline. The land's true normal then picks the point
    /// of the corner that touches.
    fn touch(&self, ruling: &Ruling, tangent: V3) -> Placed {
        let rim = -ruling.along;
        let inward = (rim * ruling.outward.dot(&rim) - ruling.outward).normalize();
        let toward_side = inward.cross(&rim);
        let (sin, cos) = FACE_ANGLE.sin_cos();
        let axis = toward_side * sin - inward * cos;
        let radial = toward_side * cos + inward * sin;

        let into_metal = rim.cross(&tangent).normalize();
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

    fn operation(&self, tooth: usize, facet: Facet, placed: &[Placed]) -> Operation {
        let stations: Vec<Station> = placed.iter().map(|placed| placed.station).collect();
        let path = Path::through(&stations);
        let middle = placed.len() / 2;
        let lift = turned(placed[middle].lift, -path.stations()[middle].turn);

        // The middle place may be half a step from half time, so the lift is put in the wheel's plane.
        let motion = Motion::from(path);
        let axis = motion.at(0.5).axis();
        let lift = (lift - axis * lift.dot(&axis)).normalize();
        Operation {
            role: facet.role,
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
