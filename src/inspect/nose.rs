//! A nose, measured as a tool presetter would: each tooth's profile, rake and relief, spot by spot.
//!
//! At each spot of the designed outline, a probe runs round the tool just under it, and finds each
//! tooth. A heel that rubs shows as a tooth too many. Each tooth is then measured in the plane that
//! holds the outline's normal and the cutting direction. There a point is given by how far it lies
//! *behind* the rake face, and how far *out* from the outline.

use std::f64::consts::TAU;

use rayon::prelude::*;
use serde::Serialize;

use super::gauge::{Gauge, Workpiece};
use super::row::{Item, Row};
use crate::design::{Cutter, LandForm, Nose, NoseLands, Silhouette, Spot};
use crate::numeric::{V3, greatest, greatest_by, least_by, spaced, turned, wrapped};
use crate::plan::{EndTooth, Kind};

/// The steps round an arc, and along a chamfer.
const ARC_STEPS: usize = 14;
const CHAMFER_STEPS: usize = 2;

/// A chamfer is measured this share of its length from both ends, and an arc this many radians from
/// the end. Nearer, the land behind the edge belongs to the neighbour.
const CHAMFER_MARGIN: f64 = 0.25;
const FIRST_TILT: f64 = 0.05;

/// The last spot of an arc is this share of the radius up the side, so that a step would show.
const UP_THE_SIDE: f64 = 0.03;

/// No spot is nearer to the axis than this share of the radius beyond the short teeth's inner ends,
/// nor within [`LEAST_RADIUS`] of it. A straight probe would leave so tight a circle.
const PAST_INNER: f64 = 0.02;
const LEAST_RADIUS: f64 = 0.3;

/// The probe that finds the teeth runs this share of a heel's clearance under the outline. It takes
/// steps of this share of the land's width, so it cannot miss a tooth.
const RING_DEPTH: f64 = 0.7;
const RING_STEP: f64 = 0.15;

/// The land is touched at these shares of its width. Three touches allow for its slight hollow.
const LAND_TOUCHES: [f64; 3] = [0.08, 0.3, 0.52];

/// A face is looked for as far as one of this slope would lie, which is 63° of rake.
const STEEPEST_FACE: f64 = 2.0;
const PROBE_STEPS: usize = 4;

/// The edge itself is found by a probe that runs this far under the land, in mm. Near the handover,
/// the gash's face is only a little deeper.
const UNDER_LAND_MM: f64 = 0.0015;

/// A shorter chord than this, in mm, would take the ripple of a path's blocks for rake.
const SHORTEST_CHORD_MM: f64 = 0.003;

/// A chamfer's land narrows behind its edge, as the side's and the end's close in. It is touched
/// only this share of the way to where they would reach the spot.
const WITHIN_CHAMFER: f64 = 0.7;

/// The centre of a ball is looked for this far to each side of z = 0, in mm.
const CENTRE_WINDOW_MM: f64 = 0.03;

/// One tooth at one spot. See [`crate::results::NosePoint`].
#[derive(Clone, Copy, Debug, Serialize)]
pub struct NosePoint {
    pub tooth: usize,
    pub radius: f64,
    pub z: f64,
    pub tilt: f64,
    pub profile: f64,
    pub rake: f64,
    pub relief: f64,
}

/// All that is measured on a nose. It is empty on a square end.
#[derive(Default)]
pub struct Survey {
    pub points: Vec<NosePoint>,
    pub rows: Vec<Row>,
}

/// The probes at one spot.
struct Probe<'a> {
    cutter: &'a Cutter,
    gauge: &'a Gauge<'a>,
    spot: Spot,
    lands: NoseLands,
    /// The ring's depth under the outline, in mm.
    depth: f64,
}

/// What the probes find at one spot.
struct Ring {
    spot: Spot,
    count: usize,
    /// By tooth, if the count is right. A tooth is `None` if a probe misses it.
    teeth: Vec<Option<NosePoint>>,
}

impl Survey {
    pub fn of(workpiece: &Workpiece, end_teeth: &[EndTooth]) -> Self {
        let cutter = workpiece.cutter;
        let outline = cutter.silhouette();
        if !outline.has_nose() {
            return Self::default();
        }

        let gauge = workpiece.gauge(&Kind::ALL, outline.height);
        let inner = greatest(end_teeth.iter().map(|tooth| tooth.inner)) + PAST_INNER * gauge.radius;
        let depth = RING_DEPTH * cutter.heel_clearance();
        let ring = |spot: Spot| {
            let lands = cutter.nose_lands(outline.side_share(spot.tilt));
            Probe {
                cutter,
                gauge: &gauge,
                spot,
                lands,
                depth,
            }
            .ring()
        };
        let spots = spots(
            &outline,
            inner.max(LEAST_RADIUS * gauge.radius),
            gauge.radius,
        );
        let rings: Vec<Ring> = spots.into_par_iter().map(ring).collect();

        let mut rows = rows(cutter, &outline, &rings);
        if outline.nose == Nose::Ball {
            let window = [-CENTRE_WINDOW_MM, CENTRE_WINDOW_MM];
            let height = gauge.touch(window, PROBE_STEPS, |z| V3::z() * z);
            rows.push(Row::of_tool(
                Item::BallCentre,
                0.0,
                height.unwrap_or(f64::NAN),
            ));
        }
        let points = rings.into_iter().flat_map(|ring| ring.teeth).flatten();
        Self {
            points: points.collect(),
            rows,
        }
    }
}

/// The spots that are measured, from `inner` mm off the axis to the side.
fn spots(outline: &Silhouette, inner: f64, radius: f64) -> Vec<Spot> {
    let [first, last] = outline.span();
    let distances: Vec<f64> = if outline.arc == 0.0 {
        let margin = CHAMFER_MARGIN * (last - first);
        spaced(first + margin, last - margin, CHAMFER_STEPS).collect()
    } else {
        let lowest = outline.at_radius(inner).tilt.max(FIRST_TILT) * outline.arc;
        spaced(lowest, last, ARC_STEPS)
            .chain([last + UP_THE_SIDE * radius])
            .collect()
    };
    distances
        .into_iter()
        .map(|distance| outline.on_nose(distance))
        .collect()
}

/// The count of teeth where it is worst, and each tooth's worst profile, rake and relief.
fn rows(cutter: &Cutter, outline: &Silhouette, rings: &[Ring]) -> Vec<Row> {
    let count = cutter.teeth.count();
    if let Some(wrong) = rings.iter().find(|ring| ring.count != count) {
        let row = Row::of_tool(Item::NoseTeeth, count as f64, wrong.count as f64);
        return vec![row.in_section(wrong.spot.z, true)];
    }

    let least_rake = cutter.least_nose_rake();
    let mut rows = vec![Row::of_tool(Item::NoseTeeth, count as f64, count as f64)];
    for tooth in 0..count {
        let worst = |item: Item, miss: &dyn Fn(&NosePoint) -> f64| {
            let row = |ring: &Ring| {
                let measured = ring.teeth[tooth].as_ref().map(miss);
                Row::of_tooth(item, tooth, 0.0, measured).in_section(ring.spot.z, true)
            };
            greatest_by(rings.iter().map(row), Row::tolerance_used)
        };
        let relief_miss = |point: &NosePoint| {
            let share = outline.side_share(point.tilt.to_radians());
            let miss = point.relief - cutter.nose_lands(share).primary_angle.to_degrees();
            miss - miss.clamp(0.0, eccentric_excess(cutter, outline, point))
        };
        rows.extend(worst(Item::NoseProfile, &|point| point.profile));
        rows.extend(worst(Item::NoseRake, &|point| {
            (least_rake - point.rake).max(0.0)
        }));
        rows.extend(worst(Item::NoseRelief, &relief_miss));
    }
    rows
}

/// An eccentric side land curves round with the tool. This is how many degrees steeper it may read
/// at a spot, which is 0 where the nose has curved away under it.
fn eccentric_excess(cutter: &Cutter, outline: &Silhouette, point: &NosePoint) -> f64 {
    let radius = outline.side.radius_at(point.z);
    let width = cutter.nose_lands(1.0).primary_width;
    let is_eccentric = cutter
        .relief
        .is_some_and(|relief| relief.form == LandForm::Eccentric);
    if !is_eccentric || radius - point.radius > width * width / (2.0 * radius) {
        return 0.0;
    }
    ((LAND_TOUCHES[0] + LAND_TOUCHES[2]) * width / (2.0 * radius)).to_degrees()
}

impl Probe<'_> {
    fn ring(&self) -> Ring {
        let walls = self.walls();
        let teeth = &self.cutter.teeth;
        let mut ring = Ring {
            spot: self.spot,
            count: walls.len(),
            teeth: Vec::new(),
        };
        if walls.len() != teeth.count() {
            return ring;
        }

        let designed = teeth.edge_radians(0, self.spot.z);
        let first = least_by(0..walls.len(), |&i| wrapped(walls[i] - designed).abs()).unwrap_or(0);
        let measure = |tooth: usize| self.tooth(tooth, walls[(first + tooth) % walls.len()]);
        ring.teeth = (0..walls.len()).map(measure).collect();
        ring
    }

    /// The polar angle of each rake face on the ring, falling, as the teeth are counted.
    fn walls(&self) -> Vec<f64> {
        let on_ring = |bearing: f64| self.spot.raised(-self.depth).at(bearing);
        let width = self.cutter.least_land_fall() / self.lands.primary_angle.tan();
        let steps = (TAU * self.spot.radius / (RING_STEP * width)).ceil() as usize;
        let bearings: Vec<f64> = spaced(0.0, TAU, steps).collect();
        let in_air: Vec<bool> = bearings[..steps]
            .iter()
            .map(|&bearing| self.gauge.in_air(on_ring(bearing)))
            .collect();

        (0..steps)
            .rev()
            .filter(|&step| in_air[step] && !in_air[(step + 1) % steps])
            .filter_map(|step| {
                self.gauge
                    .touch([bearings[step], bearings[step + 1]], 1, on_ring)
            })
            .collect()
    }

    /// The width over which the land is touched.
    fn touched_width(&self) -> f64 {
        let outline = self.cutter.silhouette();
        if outline.arc > 0.0 {
            return self.lands.primary_width;
        }

        let own = self.lands.primary_angle.tan();
        let closing = |share: f64, tilt: f64| {
            let (sin, cos) = (tilt - self.spot.tilt).abs().sin_cos();
            (self.cutter.nose_lands(share).primary_angle.tan() - own * cos) / sin
        };
        let fastest = closing(0.0, -outline.dish).max(closing(1.0, outline.side_tilt));
        let room = WITHIN_CHAMFER * CHAMFER_MARGIN * outline.span()[1];
        self.lands
            .primary_width
            .min(room / fastest.abs() / LAND_TOUCHES[2])
    }

    fn tooth(&self, tooth: usize, wall: f64) -> Option<NosePoint> {
        let point =
            |behind: f64, out: f64| turned(self.spot.raised(out).at(0.0) + V3::y() * behind, wall);
        let reach = STEEPEST_FACE * self.depth;
        let across_face = [
            -reach,
            reach.min(LAND_TOUCHES[1] * self.lands.primary_width),
        ];
        let land_at = |behind: f64| {
            let range = [
                self.depth,
                -self.depth - behind * self.lands.primary_angle.tan(),
            ];
            self.gauge
                .touch(range, PROBE_STEPS, |out| point(behind, out))
        };

        // The land as a parabola, by divided differences.
        let [a, b, c] = LAND_TOUCHES.map(|share| share * self.touched_width());
        let [at_a, at_b, at_c] = [land_at(a)?, land_at(b)?, land_at(c)?];
        let slope = (at_b - at_a) / (b - a);
        let bend = ((at_c - at_b) / (c - b) - slope) / (c - a);
        let land = |behind: f64| at_a + (behind - a) * (slope + bend * (behind - b));

        let under = UNDER_LAND_MM.min(self.depth / 2.0);
        let under_land = |behind: f64| point(behind, land(behind) - under);
        let near_edge = self.gauge.touch([-reach, b], 4 * PROBE_STEPS, under_land)?;

        // The rake is that of the chord from there to the ring, or from the ring on if that is too short.
        let above_ring = land(near_edge) - under + self.depth;
        let rake_slope = if above_ring >= SHORTEST_CHORD_MM {
            -near_edge / above_ring
        } else {
            self.gauge.touch(across_face, PROBE_STEPS, |behind| {
                point(behind, -2.0 * self.depth)
            })? / self.depth
        };
        let edge = near_edge - rake_slope * under;

        // The plane was set at the ring's wall, and the outline has turned a little by the edge.
        let lean = edge / self.spot.radius * self.spot.tilt.sin();
        Some(NosePoint {
            tooth: tooth + 1,
            radius: self.spot.radius,
            z: self.spot.z,
            tilt: self.spot.tilt.to_degrees(),
            profile: land(edge) + edge * lean / 2.0,
            rake: (rake_slope.atan() + lean).to_degrees(),
            relief: (((at_a - at_c) / (c - a)).atan() - lean).to_degrees(),
        })
    }
}
