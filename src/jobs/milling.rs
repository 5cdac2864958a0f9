//! What the jobs that mill have in common: the cut, the edges, and how far the tool stands out.

use super::ranges::LEAST_DEPTH;
use crate::design::{Cut, Cutter, Design, Teeth};
use crate::error::{Error, Place, Result};
use crate::ground::Body;
use crate::input::together;
use crate::milling::{Edges, Forces};
use crate::results;

/// The length that edges are taken to have where the design gives none, mm.
pub const LONGEST_EDGES: f64 = 400.0;

/// Depths are compared with this allowance, mm, so that rounding never refuses the full length.
pub const DEPTH_ROUNDING: f64 = 1e-9;

/// A cut may be this many times as deep as a scan is long, as the points seldom reach the very
/// ends of the edges.
const REACH_OF_A_SCAN: f64 = 1.02;

/// Unless the design says otherwise, the holder starts this many radii past the flutes.
pub const RADII_TO_HOLDER: f64 = 3.0;

/// The keys of `[cut]` that forces cannot be found without.
pub const FORCE_KEYS: [&str; 2] = ["feed_per_tooth", "axial_depth"];

/// Slices in one wave of a serration, for the jobs on chatter. Twice as many move a limit by about
/// a part in a thousand.
pub const SLICES_PER_WAVE: f64 = 60.0;

/// A short cut has few waves to average over, so a simulation slices it finer, toward this count.
const SIMULATED_SLICES: f64 = 1000.0;

/// A cut, and the forces that it puts on a rigid tool.
pub struct Milled {
    pub cut: Cut,
    pub forces: Forces,
    /// The figures of those forces.
    pub result: results::Forces,
}

impl Milled {
    /// `unserrated` are the same edges without their serrations, for comparison.
    pub fn of(cut: Cut, edges: &Edges, unserrated: Option<&Edges>) -> Self {
        let forces = Forces::of(edges, &cut);
        let unserrated = unserrated.map(|edges| Forces::of(edges, &cut));
        let result = results::Forces::of(&forces, unserrated.as_ref(), cut.spindle_speed);
        Self {
            cut,
            forces,
            result,
        }
    }

    /// The cut as the designed edges take it, whether or not there is a scan.
    pub fn designed(cut: Cut, teeth: &Teeth) -> Self {
        let unserrated = teeth.serration.is_some().then(|| {
            let smooth = Teeth {
                serration: None,
                ..teeth.clone()
            };
            Edges::of(&smooth, cut.axial_depth)
        });
        let mut milled = Self::of(cut, &Edges::of(teeth, cut.axial_depth), unserrated.as_ref());
        milled.result.nose = results::NoseCut::of(&teeth.silhouette(), &cut);
        milled
    }
}

impl Design {
    /// The `[cut]`, if it has these keys. A job asks only for those that it uses.
    pub(crate) fn cut_with(&self, keys: &[&str]) -> Result<Cut> {
        let Some(cut) = self.cut else {
            let error = Error::input("the design has no [cut]", "add one: see docs/files.md");
            return Err(error.at(self.places.of("cut")));
        };

        let missing = keys
            .iter()
            .filter(|key| !self.places.keys.contains_key(&format!("cut.{key}")));
        together(missing.map(|key| self.missing_from_cut(key)))?;
        Ok(cut)
    }

    pub(super) fn missing_from_cut(&self, key: &str) -> Error {
        Error::input(
            format!("`cut.{key}` is missing"),
            format!("add `{key} = …` to [cut]"),
        )
        .at(self.places.of("cut"))
    }

    /// The forces on the designed edges, if there is a `[cut]`.
    pub(super) fn milled(&self) -> Result<Option<Milled>> {
        if self.cut.is_none() {
            return Ok(None);
        }
        let cut = self.cut_with(&FORCE_KEYS)?;
        Ok(Some(Milled::designed(cut, &self.teeth)))
    }

    /// Refuses an axial depth that the edges do not reach. The depth may come from a flag or from
    /// a table, so the error has no place.
    pub(super) fn check_depth(&self, depth: f64) -> Result<()> {
        let length = match &self.scan {
            Some(scan) => REACH_OF_A_SCAN * scan.survey.length,
            None => self.teeth.length.unwrap_or(LONGEST_EDGES),
        };
        if (LEAST_DEPTH..=length + DEPTH_ROUNDING).contains(&depth) {
            return Ok(());
        }
        Err(Error::input(
            format!("an axial depth cannot be {depth} mm"),
            format!("give {LEAST_DEPTH} to {length:.3} mm, which the edges reach"),
        ))
    }

    /// The edges up to a depth: the scanned ones if there are any, or else the designed ones.
    pub(super) fn edges(&self, depth: f64, slices_per_wave: f64) -> Result<Edges> {
        self.check_depth(depth)
            .map_err(|error| error.at(Place::file(&self.places.file)))?;
        Ok(match &self.scan {
            Some(scan) => Edges::scanned(scan, &self.teeth, depth, slices_per_wave),
            None => Edges::designed(&self.teeth, depth, slices_per_wave),
        })
    }

    /// The edges up to a depth, sliced as finely as a simulation needs.
    pub(super) fn simulated_edges(&self, depth: f64) -> Result<Edges> {
        let coarse = self.edges(depth, SLICES_PER_WAVE)?;
        let wanted = SLICES_PER_WAVE * SIMULATED_SLICES / coarse.slices.len() as f64;
        self.edges(depth, wanted.clamp(SLICES_PER_WAVE, Edges::FINE))
    }

    /// The sizes of the scanned edges, if there are any.
    pub(super) fn scanned_sizes(&self) -> Option<results::Scan> {
        let scan = self.scan.as_ref()?;
        Some(results::Scan::of(&scan.survey))
    }

    /// From the tip to the holder's face, mm. Unless the `[cut]` gives it, the holder starts a
    /// little past the flutes, and always on the shank.
    pub(super) fn stickout(&self, cutter: &Cutter, body: &Body) -> f64 {
        if let Some(given) = self.cut.and_then(|cut| cut.stickout) {
            return given;
        }
        let past_the_flutes = cutter.flute_length + RADII_TO_HOLDER * cutter.teeth.radius;
        past_the_flutes
            .max(body.blank.shank_start().ceil())
            .min(cutter.overall_length)
    }
}
