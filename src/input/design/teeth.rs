//! The cutting edges, from `[tool]`, `[flute]` and `[scan]`.
//!
//! With a scan, what the design leaves out is measured, and what it gives must agree.

use super::Tables;
use super::nose::read_nose;
use crate::design::{Nose, Teeth};
use crate::input::document::Table;
use crate::input::keys::Range;
use crate::input::keys::choices::HANDS;
use crate::input::scan_file::read_scan;
use crate::scan::{Hand, Hands, Scan, Survey};
use crate::units::MICRONS_PER_MM;

/// How far the pitches' sum may be from 360, in degrees. It lets pitches such as 360/7 be rounded
/// to three decimals, while a wider one would hide a slip. The flutes share what is left over.
const PITCH_SUM_TOLERANCE: f64 = 0.01;

/// The share by which a scanned diameter may differ from the design's. A worn or serrated tool
/// measures a little small, while the wrong scan or the wrong unit is off by much more.
const SCANNED_DIAMETER_TOLERANCE: f64 = 0.1;

/// The flute length over the scanned length, since a scan may stop just short of the edge's end.
const SCANNED_LENGTH_ALLOWANCE: f64 = 1.02;

/// The least share of its diameter that a back taper leaves at the end of the flutes.
const LEAST_SHARE_AT_END: f64 = 0.5;

/// The greatest run-out, in µm for each mm of the diameter.
const MOST_RUNOUT: f64 = 50.0;

// Stand-ins for faulty or missing values, which only let reading go on.
const STAND_IN_FLUTES: usize = 6;
const STAND_IN_DIAMETER: f64 = 50.0;
const STAND_IN_ANGLE: f64 = 90.0;

/// The number of flutes, for the keys that have a value for each.
#[derive(Clone, Copy)]
pub struct FluteCount {
    pub count: usize,
    /// Whether the count can be trusted. A list's length is judged only against one that can.
    pub is_sound: bool,
}

impl FluteCount {
    /// A key's value for each flute.
    pub fn each(self, table: &Table, name: &str) -> Option<Vec<f64>> {
        self.each_within(table, name, table.key(name).range())
    }

    fn each_within(self, table: &Table, name: &str, range: Range) -> Option<Vec<f64>> {
        let mut values = table.numbers_within(name, self.is_sound.then_some(self.count), range)?;
        values.resize(self.count, STAND_IN_ANGLE);
        Some(values)
    }
}

/// The edges without their serration, and the scan if there is a sound one.
pub fn read_teeth_and_scan(tables: &Tables) -> (Teeth, Option<Scan>) {
    let Tables { root, tool, flute } = tables;
    let hands = Hands {
        cut: flute.choice("cut_hand", &HANDS),
        helix: flute.choice("helix_hand", &HANDS),
    };

    let scan = if let Some(table) = root.table("scan") {
        read_scan_table(table, hands)
    } else {
        tool.require("flutes");
        tool.require("diameter");
        flute.require("helix");
        None
    };
    let survey = scan.as_ref().map(|scan| &scan.survey);

    let flutes = read_flute_count(tool, survey);
    let scanned_helix = survey.map_or(0.0, |survey| survey.flutes[0].helix);
    let helix = flutes
        .each(flute, "helix")
        .unwrap_or_else(|| vec![scanned_helix; flutes.count]);
    let pitch = read_pitch(flute, flutes);
    let diameter = read_diameter(tool, flutes, survey);
    let runout = read_runout(flute, flutes, diameter);
    let scanned_length = survey.map(|survey| SCANNED_LENGTH_ALLOWANCE * survey.length);
    let length = tool.optional_number("flute_length").or(scanned_length);

    let mut teeth = Teeth {
        radius: diameter / 2.0,
        nose: Nose::Square,
        taper: read_taper(tool, diameter, length),
        helix_gain: read_helix_gain(flute, flutes, &helix, length),
        constant_lead: flute.flag("constant_lead"),
        helix,
        pitch,
        runout,
        left_cut: hands.cut == Hand::Left,
        left_helix: hands.helix == Hand::Left,
        length,
        serration: None,
    };
    teeth.nose = read_nose(tool, &teeth);
    (teeth, scan)
}

/// The scan, or `None` once a fault is noted.
fn read_scan_table(mut table: Table, hands: Hands) -> Option<Scan> {
    table.read_units();
    table.require("file");
    let tip = table.optional_number("tip");
    let path = table.optional_path("file")?;
    table.noted(
        "file",
        read_scan(&path, table.unit.in_mm(), tip, Some(hands)),
    )
}

fn read_flute_count(tool: &Table, survey: Option<&Survey>) -> FluteCount {
    let scanned = survey.map(|survey| survey.flutes.len());
    let count = tool.optional_whole("flutes").or(scanned);
    FluteCount {
        count: count.unwrap_or(STAND_IN_FLUTES),
        is_sound: count.is_some(),
    }
}

/// A back taper must leave some of the tool at the end of its flutes.
fn read_taper(tool: &Table, diameter: f64, length: Option<f64>) -> f64 {
    let taper = tool.number("taper");
    let Some(length) = length else {
        if taper != 0.0 {
            tool.fault(
                "taper",
                "has no `flute_length`",
                "add the length over which it runs",
            );
        }
        return 0.0;
    };

    if diameter + 2.0 * length * taper.to_radians().tan() < LEAST_SHARE_AT_END * diameter {
        let what =
            format!("is {taper}°, which takes over half of the diameter within the flute length");
        tool.fault(
            "taper",
            what,
            "lessen the back taper, or shorten `flute_length`",
        );
        return 0.0;
    }
    taper
}

/// The degrees that each helix gains in a millimetre.
fn read_helix_gain(
    flute: &Table,
    flutes: FluteCount,
    helix: &[f64],
    length: Option<f64>,
) -> Vec<f64> {
    match (flutes.each(flute, "helix_end"), length) {
        (Some(ends), Some(length)) => helix
            .iter()
            .zip(ends)
            .map(|(start, end)| (end - start) / length)
            .collect(),
        (Some(_), None) => {
            flute.fault(
                "helix_end",
                "has no `tool.flute_length`",
                "add the length at which it holds",
            );
            vec![0.0; flutes.count]
        }
        (None, _) => vec![0.0; flutes.count],
    }
}

/// The pitches, scaled to add up to 360.
fn read_pitch(flute: &Table, flutes: FluteCount) -> Vec<f64> {
    let faults_before = flute.file.fault_count();
    let even = 360.0 / flutes.count as f64;
    let pitch = flutes
        .each(flute, "pitch")
        .unwrap_or_else(|| vec![even; flutes.count]);
    let is_sound = flutes.is_sound && flute.file.fault_count() == faults_before;

    let total: f64 = pitch.iter().sum();
    if is_sound && (total - 360.0).abs() > PITCH_SUM_TOLERANCE {
        let remedy = "the angles from flute to flute must add up to 360";
        flute.fault("pitch", format!("adds up to {total}"), remedy);
    }
    pitch.iter().map(|angle| angle * (360.0 / total)).collect()
}

/// The diameter. It and the number of flutes are held to those of any scan.
fn read_diameter(tool: &Table, flutes: FluteCount, survey: Option<&Survey>) -> f64 {
    let given = tool.optional_number("diameter");
    let Some(survey) = survey else {
        return given.unwrap_or(STAND_IN_DIAMETER);
    };
    let diameter = given.unwrap_or(survey.diameter);

    let culprit = if survey.flutes.len() != flutes.count {
        "flutes"
    } else if (survey.diameter / diameter - 1.0).abs() > SCANNED_DIAMETER_TOLERANCE {
        "diameter"
    } else {
        return diameter;
    };

    let what = format!(
        "is not the scanned tool's, which has {} teeth and a diameter of {:.3} mm",
        survey.flutes.len(),
        survey.diameter
    );
    tool.fault(
        culprit,
        what,
        "remove the key, or check the scan and its `units`",
    );
    diameter
}

fn read_runout(flute: &Table, flutes: FluteCount, diameter: f64) -> Vec<f64> {
    // The limit is in whole microns, so that a message can quote it.
    let most = (diameter * MOST_RUNOUT).round() / MICRONS_PER_MM;
    let range = Range {
        min: -most,
        max: most,
        ..flute.key("runout").range()
    };
    flutes
        .each_within(flute, "runout", range)
        .expect("the table of keys gives `runout` a default")
}
