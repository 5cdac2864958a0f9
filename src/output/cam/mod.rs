//! The tool as CAM programs and controls know it, with one module for each format.
//!
//! A format holds only a few sizes. Each module chooses them so that its tool encloses the real
//! one, and lists what it has left out. A path for that tool may leave stock, but cannot gouge.

mod freecad;
mod fusion;
mod iso13399;
mod linuxcnc;

use serde_json::Value;

use super::{Files, file};
use crate::design::{Cut, Cutter, Nose};
use crate::input::{CARBIDE, HIGH_SPEED_STEEL};
use crate::numeric::greatest;
use crate::plan::Blank;
use crate::results::{Cam, CamFeature, CamFile, CamOmission};

/// Radii that differ by less than this, in mm, are one size. It is the last decimal of the files.
const SAME_RADIUS: f64 = 1e-6;
const MM_DECIMALS: u32 = 6;

/// What the formats are filled in from.
pub struct CamTool<'a> {
    pub name: &'a str,
    pub cutter: &'a Cutter,
    /// Behind the flutes, its outline is the tool's.
    pub blank: &'a Blank,
    /// From the tip to the holder's face, mm.
    pub stickout: f64,
    pub cut: Option<Cut>,
}

impl CamTool<'_> {
    pub fn result(&self) -> Cam {
        Cam {
            freecad: freecad::result(self),
            fusion: fusion::result(self),
            linuxcnc: linuxcnc::result(self),
            iso13399: iso13399::result(self),
        }
    }

    pub fn files(&self) -> Files {
        vec![
            file(freecad::FILE, freecad::text(self)),
            file(fusion::FILE, fusion::text(self)),
            file(linuxcnc::FILE, linuxcnc::text(self)),
            file(iso13399::FILE, iso13399::text(self)),
        ]
    }

    /// A length in the design's unit, as the files give it.
    fn length(&self, length_mm: f64) -> f64 {
        self.cutter.unit.rounded(length_mm, MM_DECIMALS)
    }

    /// The greatest radius of the bar from the end of the flutes to a height.
    fn widest_behind_flutes(&self, up_to: f64) -> f64 {
        greatest(self.blank.radii_between(self.cutter.flute_length, up_to))
    }

    /// Whether the tool is anywhere thinner than this radius, from its flutes to a height.
    fn is_thinner_behind_flutes(&self, radius: f64, up_to: f64) -> bool {
        let mut radii = self.blank.radii_between(self.cutter.flute_length, up_to);
        radii.any(|own| own < radius - SAME_RADIUS)
    }

    fn has_unnamed_material(&self) -> bool {
        ![CARBIDE, HIGH_SPEED_STEEL].contains(&self.cutter.material)
    }

    /// A format's own word for the material, if it is one of the two that have a name.
    fn material(&self, carbide: &'static str, hss: &'static str) -> Option<&'static str> {
        let material = self.cutter.material;
        if material == CARBIDE {
            Some(carbide)
        } else {
            (material == HIGH_SPEED_STEEL).then_some(hss)
        }
    }

    /// The result for a file, with the omissions that all formats share.
    fn described(&self, file: &str, radius: f64, note: &str, mut omissions: Omissions) -> CamFile {
        omissions.note_if(
            self.cutter.teeth.serration.is_some(),
            CamFeature::Serration,
            "The serrations are left out, so the side is smooth at their crests.",
        );
        CamFile {
            file: file.into(),
            diameter: 2.0 * radius,
            note: note.into(),
            omissions: omissions.0,
        }
    }
}

#[derive(Default)]
struct Omissions(Vec<CamOmission>);

impl Omissions {
    fn note_if(&mut self, applies: bool, feature: CamFeature, note: &str) {
        if applies {
            self.0.push(CamOmission {
                feature,
                note: note.into(),
            });
        }
    }

    /// What neither FreeCAD's nor Fusion's end mills are given.
    fn of_an_end_mill(cutter: &Cutter) -> Self {
        let mut omissions = Self::default();
        omissions.note_if(
            matches!(cutter.teeth.nose, Nose::Chamfer { .. }),
            CamFeature::Nose,
            "The chamfer is written as a sharp corner.",
        );
        omissions.note_if(
            !cutter.cuts_to_centre(),
            CamFeature::Centre,
            "The file cannot say that the end does not cut to its centre, so do not plunge.",
        );
        omissions
    }
}

fn json_text(value: &Value) -> String {
    format!("{value:#}\n")
}
