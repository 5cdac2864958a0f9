//! Serrations: the grooves across a rougher's side edges.
//!
//! Each groove is ground by a straight stroke across the tooth, which falls away behind the edge at
//! the relief angle. The wheel's axis lies along the tool's, so the stroke extrudes the wheel's
//! outline. The outline that leaves the designed edge is then simply that edge as it is seen along
//! the stroke: its *silhouette* ([`wave`]). That view takes in the helix, the rake and the relief.
//!
//! There are two ways to grind a silhouette:
//!
//! - A form wheel is dressed to it, and grinds a groove with each of its ribs in one stroke ([`rib`]).
//! - A narrow wheel that the design names traces it in several strokes ([`tracing`]).
//!
//! A *place* is where the wheel's reference point stands for one stroke, in the silhouette's plane.

mod biarc;
mod rib;
mod rib_count;
mod silhouette;
mod tracing;
mod wave;

use std::f64::consts::FRAC_PI_2;

use rayon::prelude::*;

use super::blank::Blank;
use super::flute::Groove;
use super::operation::{Operation, Role};
use crate::design::Cutter;
use crate::design::serration::Waves;
use crate::envelope::{Station, Stroke};
use crate::error::{Error, Result};
use crate::numeric::{V2, V3, least};
use crate::wheel::Wheel;
use silhouette::Silhouette;
use wave::Row;

/// The most strokes on one tool. Each adds faces to the solid, which would be too large to use.
const MOST_STROKES: usize = 1500;

/// The least clearance that a flank may have. With less it would rub.
const LEAST_CLEARANCE_DEG: f64 = 0.5;

/// How the serrations are ground.
#[derive(Clone, Debug)]
pub struct Serrating {
    /// The least angle between a flank and the cutting direction, in degrees.
    pub least_clearance: f64,
    /// The tightest radius of a valley as the wheel sees it, in mm.
    pub valley_radius: f64,
    /// The shelf wheels that can trace the profile: each one's name, and its strokes for one wave.
    pub tracing_wheels: Vec<(String, usize)>,
    /// The wheels that must be dressed, one for each different flute.
    pub form_wheels: Vec<Wheel>,
    /// The grooves that each stroke grinds.
    pub ribs: usize,
}

/// A wheel, and the places from which it grinds one wave.
#[derive(Clone)]
struct Tooling {
    wheel: Wheel,
    places: Vec<V2>,
}

/// A shelf wheel that can trace a wave in some number of strokes.
struct Tracer<'a> {
    wheel: &'a Wheel,
    strokes: usize,
}

/// Plans the serrated flutes one by one, and gathers what the report says of them all.
struct Planner<'a> {
    cutter: &'a Cutter,
    blank: &'a Blank,
    /// The primary relief angle, in radians.
    relief: f64,
    /// The waves in each row.
    ribs: usize,
    operations: Vec<Operation>,
    /// Each different flute so far, with its tooling.
    tooled: Vec<(&'a Groove<'a>, Tooling)>,
    /// The shelf wheels that can trace all of those flutes.
    tracers: Vec<Tracer<'a>>,
    form_wheels: Vec<Wheel>,
    least_clearance: f64,
    valley_radius: f64,
}

/// The operations for every groove, and a summary of them. A smooth cutter has neither.
pub fn operations(
    cutter: &Cutter,
    grooves: &[Groove],
    blank: &Blank,
) -> Result<(Vec<Operation>, Option<Serrating>)> {
    if cutter.teeth.serration.is_none() {
        return Ok((Vec::new(), None));
    }

    let mut planner = Planner::new(cutter, blank)?;
    if let Some(named) = &cutter.grinding.serration_wheel {
        planner.ribs = planner.ribs_of(named, grooves).unwrap_or(1);
    }
    for groove in grooves {
        if let Some(waves) = cutter.teeth.waves(groove.index) {
            planner.serrate(groove, waves)?;
        }
    }

    let tracing_wheels = planner
        .tracers
        .iter()
        .map(|tracer| (tracer.wheel.name.clone(), tracer.strokes));
    let serrating = Serrating {
        least_clearance: planner.least_clearance,
        valley_radius: planner.valley_radius,
        tracing_wheels: tracing_wheels.collect(),
        form_wheels: planner.form_wheels,
        ribs: planner.ribs,
    };
    Ok((planner.operations, Some(serrating)))
}

impl<'a> Planner<'a> {
    fn new(cutter: &'a Cutter, blank: &'a Blank) -> Result<Self> {
        if !cutter.grinding.machine.can_lift() {
            return Err(Error::refused(
                "a machine with only X and A cannot grind serrations",
                "set machine = \"generic-5axis\"",
            ));
        }
        let Some(relief) = cutter.relief else {
            return Err(Error::refused(
                "serrations take their clearance from the primary relief",
                "add [relief]",
            ));
        };

        Ok(Self {
            cutter,
            blank,
            relief: relief.primary_angle.to_radians(),
            ribs: rib_count::chosen(cutter, relief.primary_angle)?,
            operations: Vec::new(),
            tooled: Vec::new(),
            tracers: Vec::new(),
            form_wheels: Vec::new(),
            least_clearance: 90.0,
            valley_radius: f64::MAX,
        })
    }

    /// Adds the strokes for every wave of one flute.
    fn serrate(&mut self, groove: &'a Groove<'a>, waves: Waves) -> Result<()> {
        let row = self.row(groove, waves, self.ribs)?;
        let tooling = self.tooling_for(groove, waves, &row)?;
        let rows = waves.count.div_ceil(self.ribs);
        self.require_stroke_count(rows * tooling.places.len())?;

        // The last row ends with the last wave, so the first may have ribs in the air past the tip.
        let length = self.ribs as f64 * waves.period;
        let start = waves.crest(0) - (rows * self.ribs - waves.count) as f64 * waves.period;
        let mut stations = Vec::new();
        for number in 0..rows {
            let middle_z = start + number as f64 * length + length / 2.0;
            for &place in &tooling.places {
                stations.push(self.station(groove.index, &row, middle_z, place));
            }
        }
        let strokes: Vec<Operation> = stations
            .into_par_iter()
            .filter_map(|station| self.stroke(groove.index, &tooling.wheel, station))
            .collect();
        self.operations.extend(strokes);

        self.require_tooth_behind_spared(groove.index, &row, length)
    }

    fn row(&self, groove: &Groove, waves: Waves, count: usize) -> Result<Row> {
        Row::new(&self.cutter.teeth, groove, waves, self.relief, count).ok_or_else(|| {
            Error::refused(
                "the serration's valleys reach the core",
                "lessen `amplitude`",
            )
        })
    }

    /// A flute with the same helix and pose as an earlier one shares its tooling.
    fn tooling_for(&mut self, groove: &'a Groove<'a>, waves: Waves, row: &Row) -> Result<Tooling> {
        let flute = groove.flute;
        for (earlier, tooling) in &self.tooled {
            if earlier.flute.twist == flute.twist && earlier.flute.pose() == flute.pose() {
                return Ok(tooling.clone());
            }
        }

        require_clearance(row)?;
        self.least_clearance = self.least_clearance.min(row.clearance_deg);
        self.valley_radius = self.valley_radius.min(row.valley_radius());

        // A wheel from the shelf traces one wave at a time.
        let single = &self.row(groove, waves, 1)?.silhouettes[0];
        self.tracers = self.tracers_that_also_fit(single);

        let tooling = match &self.cutter.grinding.serration_wheel {
            Some(named) if self.ribs > 1 => self.as_form_wheel(named, row)?,
            Some(named) => self.trace_with(named, single)?,
            None => self.dress_form_wheel(&row.silhouettes)?,
        };
        self.tooled.push((groove, tooling.clone()));
        Ok(tooling)
    }

    /// The shelf wheels that can trace this silhouette, as well as those of the earlier flutes.
    fn tracers_that_also_fit(&self, silhouette: &Silhouette) -> Vec<Tracer<'a>> {
        let mut tracers = Vec::new();
        for wheel in &self.cutter.grinding.shelf {
            let fits_earlier_flutes = self.tooled.is_empty()
                || self.tracers.iter().any(|known| known.wheel.same_as(wheel));
            if !fits_earlier_flutes {
                continue;
            }
            if let Some(strokes) = tracing::stroke_count(silhouette, &wheel.outline) {
                tracers.push(Tracer { wheel, strokes });
            }
        }
        tracers
    }

    /// The ribs of a named wheel, if it is a form wheel that an earlier build wrote for these waves.
    fn ribs_of(&self, named: &Wheel, grooves: &[Groove]) -> Option<usize> {
        let teeth = &self.cutter.teeth;
        let (groove, waves) = grooves
            .iter()
            .find_map(|own| Some((own, teeth.waves(own.index)?)))?;

        // Each rib after the first makes the wheel one wave wider.
        let single = self.row(groove, waves, 1).ok()?;
        let (one_rib, _) =
            rib::form_wheel(&single.silhouettes, String::new(), teeth.radius).ok()?;
        let ribs = 1 + ((width(named) - width(&one_rib)) / waves.period).round() as usize;
        if !(2..=rib_count::MOST_NAMED_RIBS).contains(&ribs) || !rib_count::fits(teeth, ribs) {
            return None;
        }
        let row = self.row(groove, waves, ribs).ok()?;
        self.as_form_wheel(named, &row).is_ok().then_some(ribs)
    }

    /// A named wheel, in the place of the form wheel that it is dressed like.
    fn as_form_wheel(&self, named: &Wheel, row: &Row) -> Result<Tooling> {
        let (own, place) =
            rib::form_wheel(&row.silhouettes, String::new(), self.cutter.teeth.radius)?;
        if !rib::are_dressed_alike(named, &own) {
            return Err(Error::refused(
                format!(
                    "the ribs of wheel {} do not suit every serrated flute",
                    named.name
                ),
                "remove `serration_wheel` to have a form wheel computed for each",
            ));
        }
        Ok(Tooling {
            wheel: named.clone(),
            places: vec![place],
        })
    }

    fn trace_with(&self, wheel: &Wheel, silhouette: &Silhouette) -> Result<Tooling> {
        match tracing::places(silhouette, &wheel.outline) {
            Ok(places) => Ok(Tooling {
                wheel: wheel.clone(),
                places,
            }),
            Err(misfit) => Err(Error::refused(
                format!(
                    "wheel {} cannot trace the serration: it leaves {:.3} mm on the edge",
                    wheel.name, misfit.stock_left
                ),
                format!(
                    "the valley's radius is {:.3} mm; \
                     remove `serration_wheel` to have a form wheel computed",
                    self.valley_radius
                ),
            )),
        }
    }

    fn dress_form_wheel(&mut self, silhouettes: &[Silhouette]) -> Result<Tooling> {
        let name = format!("serration-wheel-{}", self.form_wheels.len() + 1);
        let (wheel, place) = rib::form_wheel(silhouettes, name, self.cutter.teeth.radius)?;
        self.form_wheels.push(wheel.clone());
        Ok(Tooling {
            wheel,
            places: vec![place],
        })
    }

    /// The wheel at a place, over the row whose middle is at the height `middle_z`. The bar is
    /// turned so that the way out of the groove is +y.
    fn station(&self, tooth: usize, row: &Row, middle_z: f64, place: V2) -> Station {
        Station {
            at: V3::new(0.0, place.y, middle_z + place.x),
            beta: 0.0,
            turn: self.cutter.teeth.edge_radians(tooth, middle_z) + row.bearing - FRAC_PI_2,
        }
    }

    /// The stroke through a station. It runs along −x, from the edge back across the tooth.
    fn stroke(&self, tooth: usize, wheel: &Wheel, station: Station) -> Option<Operation> {
        let [from, to] = [1.0, -1.0].map(|x| Station {
            at: V3::new(x, station.at.y, station.at.z),
            ..station
        });
        let outline = &wheel.outline;
        let margin = self.cutter.grinding.machine.clearance;
        let stroke = self
            .blank
            .right_through(outline, Stroke { from, to }, margin);

        // Where the waves run off the tip, some strokes would only cut air.
        (self.blank.gap(outline, stroke) == 0.0).then(|| Operation {
            role: Role::Serration,
            tooth,
            wheel: wheel.clone(),
            motion: stroke.into(),
            lift: V3::y(),
            depth: self.cutter.teeth.radius + outline.radius - station.at.y,
        })
    }

    /// Refuses a flute that has no strokes, or that brings the tool's total to too many.
    fn require_stroke_count(&self, strokes: usize) -> Result<()> {
        if strokes == 0 {
            return Err(Error::refused(
                "no whole wave fits on the flutes",
                "shorten `wavelength` or `plain_length`",
            ));
        }
        if self.operations.len() + strokes > MOST_STROKES {
            return Err(Error::refused(
                format!("the serrations need over {MOST_STROKES} strokes"),
                "lengthen `wavelength`, or let a form wheel be computed",
            ));
        }
        Ok(())
    }

    /// A stroke cuts a chord of the bar, and must come out of it before the edge behind.
    fn require_tooth_behind_spared(&self, tooth: usize, row: &Row, length: f64) -> Result<()> {
        let teeth = &self.cutter.teeth;
        let behind = teeth.previous(tooth);

        // The edge behind winds on within the row's length, so it may come that much nearer.
        let half_chord = (row.floor() / teeth.radius).acos();
        let reach = row.bearing + half_chord + teeth.twist_at(behind, 0.0).abs() * length;

        let ends = [0.0, self.cutter.flute_length];
        let least_pitch = least(ends.map(|z| teeth.pitch_radians(behind, z)));
        if least_pitch > reach {
            return Ok(());
        }

        Err(Error::refused(
            format!(
                "the grooves of tooth {} would run on into tooth {}",
                tooth + 1,
                behind + 1
            ),
            "lessen `amplitude`, `wavelength`, `grinding.ribs` or the primary relief",
        ))
    }
}

fn width(wheel: &Wheel) -> f64 {
    let [front, back] = wheel.outline.h_range;
    back - front
}

fn require_clearance(row: &Row) -> Result<()> {
    if row.clearance_deg < LEAST_CLEARANCE_DEG {
        return Err(Error::refused(
            format!(
                "the serration's steepest flank has {:.2}° of clearance, \
                 and the least is {LEAST_CLEARANCE_DEG}°",
                row.clearance_deg
            ),
            "raise the primary relief, or make the flanks less steep",
        ));
    }
    Ok(())
}
