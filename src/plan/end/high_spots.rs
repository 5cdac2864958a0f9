//! The search for *high spots*: metal on an end or a nose that would rub.
//!
//! A skin just under the outline is divided into cells, by distance along the outline and by polar
//! angle. A cell is clear if some wheel passes deeper under its middle than the cell is wide. Any
//! other cell is quartered, so that even the thin ridge between two cuts is found.
//!
//! The constants are shares of the tool's radius, unless they name a unit.

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::flaws::allowed_pip;
use super::tip::Tip;
use crate::design::Spot;
use crate::envelope::Sweep;
use crate::numeric::{V3, spaced, wrapped};

/// Near the centre the teeth run together. On a round nose nothing there may stand prouder than
/// this, in mm.
const MOST_PROUD_MM: f64 = 0.003;

/// The half-widths of the first cells, of the largest that stands for a high spot, and of the
/// smallest. A ridge that is narrower than that is far under the outline.
const FIRST_CELL: f64 = 0.12;
const STANDING_CELL: f64 = 0.02;
const SMALLEST_CELL: f64 = 0.008;

/// Part of the skin, by its middle and its half-widths in mm and in radians.
#[derive(Clone, Copy)]
struct Cell {
    distance: f64,
    bearing: f64,
    half_length: f64,
    half_turn: f64,
}

struct Search<'a> {
    tip: &'a Tip<'a>,
    ground: &'a [Sweep],
    /// How far the skin lies outside the outline, in mm.
    raised_by: f64,
    /// Whether the primary lands pass through the skin, and must be left out.
    spares_lands: bool,
}

/// Points of all the high spots that `ground` leaves.
pub fn find(tip: &Tip, ground: &[Sweep]) -> Vec<V3> {
    let outline = &tip.outline;
    let [axis, whole] = [0.0, tip.whole_radius].map(|radius| outline.distance_at_radius(radius));
    let skin = |raised_by, spares_lands| Search {
        tip,
        ground,
        raised_by,
        spares_lands,
    };

    let depth = tip.cutter.heel_clearance();
    let mut spots = skin(-depth, true).between(whole, outline.span()[1]);
    if tip.teeth.iter().any(|tooth| tooth.reaches_axis) {
        let proud = if tip.is_round() {
            MOST_PROUD_MM
        } else {
            allowed_pip(tip.radius)
        };
        spots.extend(skin(proud + tip.dip, false).between(axis, whole));
    }
    spots
}

impl Search<'_> {
    /// The high spots between two distances along the outline.
    fn between(&self, from: f64, to: f64) -> Vec<V3> {
        let width = 2.0 * FIRST_CELL * self.tip.radius;
        let bands = ((to - from) / width).ceil() as usize;
        let half_length = (to - from) / bands as f64 / 2.0;

        let mut cells = Vec::new();
        for start in spaced(from, to, bands).take(bands) {
            let sectors = (TAU * self.spot(start + 2.0 * half_length).radius / width).ceil();
            let half_turn = TAU / sectors / 2.0;
            cells.extend(
                spaced(0.0, TAU, sectors as usize)
                    .skip(1)
                    .map(|bearing| Cell {
                        distance: start + half_length,
                        bearing,
                        half_length,
                        half_turn,
                    }),
            );
        }

        let within = |cell| {
            let mut spots = Vec::new();
            self.look_into(cell, 0, &mut spots);
            spots
        };
        cells.into_par_iter().flat_map_iter(within).collect()
    }

    fn spot(&self, distance: f64) -> Spot {
        self.tip.outline.on_end_or_nose(distance)
    }

    /// `likeliest` is the place of the sweep to try first, which is the one that took the cell's parent.
    fn look_into(&self, cell: Cell, likeliest: usize, spots: &mut Vec<V3>) {
        let spot = self.spot(cell.distance);
        let middle = spot.raised(self.raised_by).at(cell.bearing);
        let size = cell.half_length.max(cell.half_turn * spot.radius);
        let is_smallest = size < SMALLEST_CELL * self.tip.radius;

        let mut taker = None;
        for index in (likeliest..self.ground.len()).chain(0..likeliest) {
            let depth = -self.ground[index].distance(middle, 0.0);
            if depth > size || (depth > 0.0 && is_smallest) {
                return;
            }
            if depth > 0.0 {
                taker = Some(index);
                break;
            }
        }

        if taker.is_none() && size < STANDING_CELL * self.tip.radius {
            if !self.is_on_land(spot, cell.bearing) {
                spots.push(middle);
            }
            return;
        }
        for quarter in cell.quarters() {
            self.look_into(quarter, taker.unwrap_or(likeliest), spots);
        }
    }

    fn is_on_land(&self, spot: Spot, bearing: f64) -> bool {
        let tip = self.tip;
        let lands = tip.cutter.nose_lands(tip.outline.side_share(spot.tilt));
        // On a micro tool, the skin lies under the back of the primary land.
        let width = lands
            .primary_width
            .max(-2.0 * self.raised_by / lands.primary_angle.tan());
        let behind = |tooth| wrapped(bearing - tip.bearing_near(tooth, spot)) * spot.radius;
        self.spares_lands && (0..tip.teeth.len()).any(|tooth| behind(tooth).abs() < width)
    }
}

impl Cell {
    fn quarters(self) -> [Self; 4] {
        let (half_length, half_turn) = (self.half_length / 2.0, self.half_turn / 2.0);
        [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]].map(|[along, round]| Self {
            distance: self.distance + along * half_length,
            bearing: self.bearing + round * half_turn,
            half_length,
            half_turn,
        })
    }
}
