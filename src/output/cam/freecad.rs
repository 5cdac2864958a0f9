//! A FreeCAD tool bit: a cylinder that cuts, with a square or round corner, on a plain shank.

use serde_json::json;

use super::{CamTool, Omissions, SAME_RADIUS, json_text};
use crate::design::Nose;
use crate::error::printable;
use crate::results::{CamFeature, CamFile};

pub const FILE: &str = "tool.fctb";
const VERSION: u32 = 2;

/// FreeCAD's sketch needs a straight side above a round corner, in mm. With none it fails, and the
/// bit silently keeps the sizes of the stock shape.
const LEAST_SIDE: f64 = 0.02;

/// The sizes of the bit, in mm.
struct Bit {
    radius: f64,
    corner: Corner,
    shank_radius: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Corner {
    Square,
    Radius(f64),
    Ball,
}

impl Bit {
    fn round(tool: &CamTool) -> Self {
        let cutter = tool.cutter;
        let radius = cutter.greatest_cutting_radius();
        let fits = |arc: f64| arc + LEAST_SIDE < cutter.flute_length;

        // A tapered ball lies within the larger ball, as that is convex and holds both its ends.
        let corner = match cutter.teeth.nose {
            Nose::Ball if fits(radius) => Corner::Ball,
            Nose::Radius(arc) if fits(arc) => Corner::Radius(arc),
            _ => Corner::Square,
        };
        Self {
            radius,
            corner,
            shank_radius: tool.widest_behind_flutes(cutter.overall_length),
        }
    }
}

pub fn text(tool: &CamTool) -> String {
    let cutter = tool.cutter;
    let bit = Bit::round(tool);
    let length = |mm: f64| json!(format!("{} {}", tool.length(mm), cutter.unit.symbol()));

    let mut parameters = json!({
        "Diameter": length(2.0 * bit.radius),
        "CuttingEdgeHeight": length(cutter.flute_length),
        "Length": length(cutter.overall_length),
        "ShankDiameter": length(2.0 * bit.shank_radius),
        "Flutes": cutter.teeth.count(),
    });
    if let Corner::Radius(arc) = bit.corner {
        // FreeCAD reads the first up to 1.0 and the second from 1.1, and passes over the other.
        parameters["FlatRadius"] = length(bit.radius - arc);
        parameters["CornerRadius"] = length(arc);
    }
    if let Some(material) = tool.material("Carbide", "HSS") {
        parameters["Material"] = json!(material);
    }
    if let Some(cut) = tool.cut {
        parameters["Chipload"] = length(cut.feed_per_tooth);
    }
    if cutter.teeth.left_cut {
        parameters["SpindleDirection"] = json!("Reverse");
    }

    json_text(&json!({
        "version": VERSION,
        "name": printable(tool.name),
        "shape": match bit.corner {
            Corner::Square => "endmill.fcstd",
            Corner::Radius(_) => "bullnose.fcstd",
            Corner::Ball => "ballend.fcstd",
        },
        "parameter": parameters,
        "attribute": {},
    }))
}

pub fn result(tool: &CamTool) -> CamFile {
    let cutter = tool.cutter;
    let bit = Bit::round(tool);

    let mut omissions = Omissions::of_an_end_mill(cutter);
    omissions.note_if(
        bit.corner == Corner::Square && cutter.silhouette().arc > 0.0,
        CamFeature::Nose,
        "The flutes are too short for FreeCAD's round end, so the corner is written as sharp.",
    );
    omissions.note_if(
        cutter.teeth.taper != 0.0,
        CamFeature::Taper,
        "The taper is written as a cylinder of its greatest cutting diameter. \
         The bit is fit for checking clearance, but not for finishing a wall.",
    );
    omissions.note_if(
        cutter.neck_radius.is_some()
            || tool.is_thinner_behind_flutes(cutter.shank_radius, cutter.overall_length),
        CamFeature::Neck,
        "The bit has no neck, so its shank starts where the flutes end.",
    );
    omissions.note_if(
        cutter.shank_radius < bit.shank_radius - SAME_RADIUS,
        CamFeature::Shank,
        "The shank is written as wide as the widest part behind the flutes, \
         which is wider than the real shank.",
    );
    omissions.note_if(
        cutter.teeth.left_cut && bit.corner != Corner::Square,
        CamFeature::Hand,
        "FreeCAD's round shapes may drop the spindle's direction, \
         so set it to Reverse in the tool controller.",
    );
    omissions.note_if(
        tool.has_unnamed_material(),
        CamFeature::Material,
        "The material is neither of FreeCAD's two, so the bit keeps FreeCAD's default.",
    );

    let note = "A FreeCAD tool bit.";
    tool.described(FILE, bit.radius, note, omissions)
}
