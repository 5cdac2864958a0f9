//! The frame, the title block, and the table of the teeth's sizes beside it.

use super::Subject;
use super::view::{MARGIN, SHEET, SHEET_WIDTH, scale_words};
use crate::design::{Cutter, End, LandForm, Relief};
use crate::input::{CARBIDE, HIGH_SPEED_STEEL};
use crate::numeric::V2;
use crate::output::marks::{Layer, Mark, Text};
use crate::output::polyline::Polyline;
use crate::output::summary::short;

// The layout, in mm on the sheet. The table has room for all 18 sizes that a tool can have.
const ROWS: usize = 6;
const COLUMNS: usize = 3;
const ROW_HEIGHT: f64 = 5.0;
const COLUMN_WIDTH: f64 = 60.0;
/// The part of a column that the headings take.
const HEADING_WIDTH: f64 = 22.0;
const PADDING: f64 = 1.5;
const TOP: f64 = MARGIN + ROWS as f64 * ROW_HEIGHT;
const BLOCK_LEFT: f64 = MARGIN + COLUMNS as f64 * COLUMN_WIDTH;
const BLOCK_WIDTH: f64 = SHEET_WIDTH - MARGIN - BLOCK_LEFT;

const HEADING_HEIGHT: f64 = 1.6;
const VALUE_HEIGHT: f64 = 2.1;
const NAME_HEIGHT: f64 = 3.5;
/// A longer name is cut short, as it would be too small to read.
const LONGEST_NAME: usize = 70;

struct Entry {
    heading: &'static str,
    value: String,
}

fn entry(heading: &'static str, value: impl Into<String>) -> Entry {
    let value = value.into();
    Entry { heading, value }
}

pub fn marks(subject: &Subject, scale: f64, sketched_from: Option<f64>) -> Vec<Mark> {
    let corner = V2::repeat(MARGIN);
    let mut marks = vec![
        Mark::Line(Layer::Frame, Polyline::rectangle(corner, SHEET - corner)),
        Mark::line(
            Layer::Frame,
            [V2::new(MARGIN, TOP), V2::new(SHEET.x - MARGIN, TOP)],
        ),
        Mark::line(
            Layer::Frame,
            [V2::new(BLOCK_LEFT, MARGIN), V2::new(BLOCK_LEFT, TOP)],
        ),
    ];

    for (index, size) in sizes(subject).into_iter().enumerate() {
        let left = MARGIN + (index / ROWS) as f64 * COLUMN_WIDTH;
        marks.extend(cell(size, left, index % ROWS, COLUMN_WIDTH));
    }

    marks.push(name(subject.name));
    let facts = facts(subject.cutter, scale, sketched_from);
    for (row, fact) in (ROWS - facts.len()..).zip(facts) {
        marks.extend(cell(fact, BLOCK_LEFT, row, BLOCK_WIDTH));
    }
    marks
}

/// A box in a row, counted from the top.
fn cell(entry: Entry, left: f64, row: usize, width: f64) -> [Mark; 3] {
    let low = V2::new(left, TOP - (row + 1) as f64 * ROW_HEIGHT);
    let at = |x: f64| low + V2::new(x + PADDING, ROW_HEIGHT / 2.0);
    let heading = Text::starting(entry.heading, at(0.0)).fitted(HEADING_HEIGHT, HEADING_WIDTH);
    let room = width - HEADING_WIDTH - 2.0 * PADDING;
    let value = Text::starting(entry.value, at(HEADING_WIDTH)).fitted(VALUE_HEIGHT, room);
    [
        Mark::Line(
            Layer::Text,
            Polyline::rectangle(low, low + V2::new(width, ROW_HEIGHT)),
        ),
        Mark::Text(Layer::Text, heading),
        Mark::Text(Layer::Text, value),
    ]
}

/// The name stands in the block's first two rows.
fn name(name: &str) -> Mark {
    // XML has no way to write these two, even as references.
    let characters = name
        .chars()
        .filter(|c| !matches!(c, '\u{fffe}' | '\u{ffff}'));
    let mut words = String::from_iter(characters.clone().take(LONGEST_NAME));
    if characters.count() > LONGEST_NAME {
        words += "...";
    }

    let text = Text::starting(words, V2::new(BLOCK_LEFT + PADDING, TOP - ROW_HEIGHT));
    Mark::Text(
        Layer::Text,
        text.fitted(NAME_HEIGHT, BLOCK_WIDTH - 2.0 * PADDING),
    )
}

fn facts(cutter: &Cutter, scale: f64, sketched_from: Option<f64>) -> [Entry; 4] {
    let material = match cutter.material {
        own if own == CARBIDE => "Solid carbide".into(),
        own if own == HIGH_SPEED_STEEL => "High-speed steel".into(),
        own => format!(
            "Modulus {} GPa, density {} kg/m³",
            short(own.modulus),
            short(own.density)
        ),
    };
    let outlines = match sketched_from {
        None => "As ground, in simulation".into(),
        Some(0.0) => "Sketched from the design, but for the section".into(),
        Some(z) => format!("Sketched beyond {} from the tip", cutter.unit.words(z)),
    };
    let version = env!("CARGO_PKG_VERSION");
    [
        entry("MATERIAL", material),
        entry(
            "SIZES",
            format!("In {}; nominal, with no tolerances", cutter.unit.plural()),
        ),
        entry("OUTLINES", outlines),
        entry(
            "SCALE",
            format!(
                "{} on A4; drawn by Flutesmith {version}",
                scale_words(scale)
            ),
        ),
    ]
}

fn sizes(subject: &Subject) -> Vec<Entry> {
    let cutter = subject.cutter;
    let mut sizes = flute_sizes(cutter);
    sizes.extend(side_sizes(cutter));
    match cutter.end {
        Some(end) => sizes.extend(end_sizes(cutter, end)),
        None => sizes.push(entry("END", "Flat, with no teeth")),
    }
    sizes.extend(cone_to_shank(subject));
    sizes
}

/// A taper that runs on to the shank starts within the flutes, and is no such cone.
fn cone_to_shank(subject: &Subject) -> Option<Entry> {
    let cones = subject.blank.frusta().filter(|[low, high]| low.y != high.y);
    let [low, high] = cones.last()?;
    let angle = (high.y - low.y).abs().atan2(high.x - low.x).to_degrees();
    let words = format!("{} a side", degrees(angle));
    (low.x >= subject.cutter.flute_length).then(|| entry("CONE TO SHANK", words))
}

fn flute_sizes(cutter: &Cutter) -> Vec<Entry> {
    let teeth = &cutter.teeth;
    let unit = cutter.unit;
    let hand = |is_left: bool| if is_left { "LH" } else { "RH" };
    let helix = |flute: usize| {
        let [at_tip, at_end] =
            [0.0, cutter.flute_length].map(|z| degrees(teeth.helix_at(flute, z)));
        if at_tip == at_end {
            at_tip
        } else {
            format!("{at_tip} to {at_end}")
        }
    };
    let mut flutes = format!("{}, {} cut", teeth.count(), hand(teeth.left_cut));
    let helices = by_flute(cutter, helix);
    if helices != degrees(0.0) {
        flutes += &format!(", {} helix", hand(teeth.left_helix));
    }

    let mut rake = by_flute(cutter, |flute| degrees(cutter.flutes[flute].rake));
    if cutter.rake_depth > 0.0 {
        rake += &format!(", to a depth of {}", unit.short(cutter.rake_depth));
    }
    let core = |flute: usize| format!("Ø{}", unit.short(2.0 * cutter.flutes[flute].core_radius));

    vec![
        entry("FLUTES", flutes),
        entry("HELIX", helices),
        entry(
            "PITCH AT TIP",
            by_flute(cutter, |flute| degrees(teeth.pitch[flute])),
        ),
        entry("RADIAL RAKE", rake),
        entry(
            "FLUTE ANGLE",
            by_flute(cutter, |flute| degrees(cutter.flutes[flute].flute_angle)),
        ),
        entry("CORE AT TIP", by_flute(cutter, core)),
    ]
}

fn side_sizes(cutter: &Cutter) -> Vec<Entry> {
    let teeth = &cutter.teeth;
    let unit = cutter.unit;
    let mut sizes = match cutter.relief {
        Some(relief) => land_sizes(cutter, relief),
        None => vec![entry("RELIEF", "None: cylindrical lands")],
    };

    if teeth.taper != 0.0 {
        let at_end = unit.short(2.0 * teeth.side().radius_at(cutter.flute_length));
        sizes.push(entry(
            "TAPER A SIDE",
            format!("{}, to Ø{at_end}", degrees(teeth.taper)),
        ));
    }
    if let Some(taper) = cutter.core_taper {
        sizes.push(entry("CORE TAPER", format!("{} a side", degrees(taper))));
    }
    if let Some(serration) = &teeth.serration {
        let profile = &serration.profile;
        let [length, depth] = [profile.wavelength, profile.amplitude].map(|mm| unit.short(mm));
        sizes.push(entry("SERRATION", serration.name));
        sizes.push(entry("WAVE", format!("{length} long, {depth} deep")));
    }
    sizes
}

fn land_sizes(cutter: &Cutter, relief: Relief) -> Vec<Entry> {
    let mut primary = land(cutter, relief.primary_angle, Some(relief.primary_width));
    if relief.form == LandForm::Eccentric {
        primary += ", eccentric";
    }

    let mut sizes = vec![entry("PRIMARY LAND", primary)];
    if let Some(angle) = relief.secondary_angle {
        sizes.push(entry(
            "SECONDARY",
            land(cutter, angle, relief.secondary_width),
        ));
    }
    sizes
}

fn end_sizes(cutter: &Cutter, end: End) -> [Entry; 6] {
    let centre = if end.center_cutting {
        "Cuts to the centre"
    } else {
        "Does not cut to the centre"
    };
    [
        entry("END", centre),
        entry(
            "END PRIMARY",
            land(cutter, end.primary_angle, Some(end.primary_width)),
        ),
        entry("END SECONDARY", degrees(end.secondary_angle)),
        entry("DISH", degrees(cutter.silhouette().dish.to_degrees())),
        entry("GASH ANGLE", degrees(end.gash_angle)),
        entry("AXIAL RAKE", degrees(end.axial_rake)),
    ]
}

fn land(cutter: &Cutter, angle: f64, width: Option<f64>) -> String {
    match width {
        Some(width) => format!("{}, {} wide", degrees(angle), cutter.unit.short(width)),
        None => degrees(angle),
    }
}

fn degrees(angle: f64) -> String {
    format!("{}°", short(angle))
}

/// A size of each flute in turn, as far as the list goes before it repeats itself.
fn by_flute(cutter: &Cutter, size: impl Fn(usize) -> String) -> String {
    let all = Vec::from_iter((0..cutter.teeth.count()).map(size));
    let repeats = |&period: &usize| all.chunks(period).all(|part| part == &all[..period]);
    let period = (1..all.len()).find(repeats).unwrap_or(all.len());
    all[..period].join(" / ")
}
