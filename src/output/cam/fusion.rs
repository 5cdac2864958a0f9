//! A Fusion tool library of one tool: its flutes, a cylindrical shoulder, and its shank.

use std::f64::consts::PI;

use serde_json::{Value, json};
use uuid::Uuid;

use super::{CamTool, Omissions, json_text};
use crate::design::Nose;
use crate::error::printable;
use crate::output::summary::{rounded, short};
use crate::results::{CamFeature, CamFile};
use crate::units::{LengthUnit, MM_PER_INCH, MM_PER_METRE};

pub const FILE: &str = "tool-fusion.json";
const VERSION: u32 = 36;

/// Flutesmith's own namespace for name-based UUIDs. To change it would change every tool's `guid`.
const NAMESPACE: Uuid = Uuid::from_u128(0x6b1d_52f0_8c3e_4a77_9d41_f2a5_0e97_c618);

/// A preset also has feeds for plunging and ramping, of which a design says nothing. They are
/// written as this share of the cutting feed, a usual first guess.
const PLUNGE_SHARE: f64 = 1.0 / 3.0;
const MM_PER_FOOT: f64 = 12.0 * MM_PER_INCH;
const ANGLE_DECIMALS: u32 = 6;

/// The cylinder between the flutes and the shank, in mm.
struct Shoulder {
    radius: f64,
    /// From the tip.
    length: f64,
}

impl Shoulder {
    /// The cone to the shank is counted to whichever of the two is the wider.
    fn round(tool: &CamTool) -> Self {
        let cutter = tool.cutter;
        let cone = tool.blank.frusta().filter(|[a, b]| a.y != b.y).last();
        let end = match cone {
            Some([low, high]) if low.y < high.y => low.x,
            Some([_, high]) => high.x,
            None => cutter.flute_length,
        };

        // Fusion wants the shoulder to end between the flutes and the holder.
        let length = end.min(tool.stickout).max(cutter.flute_length);
        Self {
            radius: tool.widest_behind_flutes(length),
            length,
        }
    }
}

pub fn text(tool: &CamTool) -> String {
    let teeth = &tool.cutter.teeth;
    let geometry = geometry(tool);
    // The same tool keeps its identity, and a changed one does not pass for the old.
    let guid = Uuid::new_v5(&NAMESPACE, format!("{}{geometry}", tool.name).as_bytes());

    let mut entry = json!({
        "BMC": tool.material("carbide", "hss").unwrap_or("unspecified"),
        "description": printable(tool.name),
        "geometry": geometry,
        "guid": guid.to_string(),
        "post-process": {
            "break-control": false,
            "comment": "",
            "diameter-offset": 1,
            "length-offset": 1,
            "live": true,
            "manual-tool-change": false,
            "number": 1,
            "turret": 0,
        },
        "start-values": { "presets": Vec::from_iter(preset(tool, guid)) },
        "type": match teeth.nose {
            _ if teeth.taper > 0.0 => "tapered mill",
            Nose::Square | Nose::Chamfer { .. } => "flat end mill",
            Nose::Radius(_) => "bull nose end mill",
            Nose::Ball => "ball end mill",
        },
        "unit": match tool.cutter.unit {
            LengthUnit::Millimetre => "millimeters",
            LengthUnit::Inch => "inches",
        },
        "vendor": "",
    });
    if teeth.taper > 0.0 {
        entry["tapered-type"] = json!(match teeth.nose {
            Nose::Ball => "tapered_ball",
            _ => "tapered_bull_nose",
        });
    }
    json_text(&json!({ "data": [entry], "version": VERSION }))
}

fn geometry(tool: &CamTool) -> Value {
    let cutter = tool.cutter;
    let teeth = &cutter.teeth;
    let shoulder = Shoulder::round(tool);

    let mut geometry = json!({
        "CSP": false,
        "DC": tool.length(2.0 * teeth.radius),
        "HAND": !teeth.left_cut,
        "LB": tool.length(tool.stickout),
        "LCF": tool.length(cutter.flute_length),
        "NOF": teeth.count(),
        "OAL": tool.length(cutter.overall_length),
        "SFDM": tool.length(2.0 * cutter.shank_radius),
        "assemblyGaugeLength": tool.length(tool.stickout),
        "shoulder-diameter": tool.length(2.0 * shoulder.radius),
        "shoulder-length": tool.length(shoulder.length),
    });
    if teeth.taper > 0.0 || matches!(teeth.nose, Nose::Radius(_)) {
        geometry["RE"] = json!(tool.length(cutter.silhouette().arc));
    }
    if teeth.taper > 0.0 {
        geometry["TA"] = json!(rounded(teeth.taper, ANGLE_DECIMALS));
    }
    geometry
}

/// The design's cut, if it has a spindle speed.
fn preset(tool: &CamTool, tool_guid: Uuid) -> Option<Value> {
    let cut = tool.cut?;
    let rpm = cut.spindle_speed?;
    let teeth = &tool.cutter.teeth;

    let feed_mm = rpm * teeth.count() as f64 * cut.feed_per_tooth;
    let [feed, plunge] = [feed_mm, PLUNGE_SHARE * feed_mm].map(|mm| tool.length(mm));
    let speed_unit_mm = match tool.cutter.unit {
        LengthUnit::Millimetre => MM_PER_METRE,
        LengthUnit::Inch => MM_PER_FOOT,
    };

    Some(json!({
        "guid": Uuid::new_v5(&tool_guid, b"cut").to_string(),
        "name": "The design's cut",
        "n": rpm,
        "n_ramp": rpm,
        "v_c": short(2.0 * PI * teeth.radius * rpm / speed_unit_mm),
        "f_z": tool.length(cut.feed_per_tooth),
        "f_n": tool.length(PLUNGE_SHARE * feed_mm / rpm),
        "v_f": feed,
        "v_f_leadIn": feed,
        "v_f_leadOut": feed,
        "v_f_transition": feed,
        "v_f_plunge": plunge,
        "v_f_ramp": plunge,
        "use-stepdown": true,
        "stepdown": tool.length(cut.axial_depth),
        "use-stepover": true,
        "stepover": tool.length(cut.radial_depth),
        "tool-coolant": "flood",
    }))
}

pub fn result(tool: &CamTool) -> CamFile {
    let cutter = tool.cutter;
    let shoulder = Shoulder::round(tool);

    let mut omissions = Omissions::of_an_end_mill(cutter);
    omissions.note_if(
        cutter.teeth.taper < 0.0,
        CamFeature::Taper,
        "The back taper is written as a cylinder of the tip's diameter.",
    );
    let shank_start = tool.blank.shank_start();
    let widest = shoulder.radius.max(cutter.shank_radius);
    omissions.note_if(
        shank_start > cutter.flute_length && tool.is_thinner_behind_flutes(widest, shank_start),
        CamFeature::Neck,
        "Any neck and the cone to the shank are written as the cylinders that enclose them.",
    );
    omissions.note_if(
        tool.has_unnamed_material(),
        CamFeature::Material,
        "The material is written as unspecified.",
    );

    let note = "A Fusion tool library. It follows files that Fusion has written, \
                but has never been opened in Fusion, so check the sizes after the import.";
    tool.described(FILE, cutter.teeth.radius, note, omissions)
}
