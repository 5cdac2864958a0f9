//! A design's `[serration]`: the profile of one wave, and its place on each flute.

use crate::design::Teeth;
use crate::design::serration::{Family, Nurbs, Profile, Serration, Sizes};
use crate::input::document::Table;
use crate::input::keys::choices::meaning;
use crate::input::keys::{Absent, Range, Variant};

/// The first wave starts at least this share of the radius above a nose, so that the nose's edge
/// runs into a plain side edge.
const PLAIN_ABOVE_NOSE: f64 = 0.05;

/// The deepest wave, as a share of the tool's radius. The message calls it a quarter.
const MOST_AMPLITUDE_PER_RADIUS: f64 = 0.25;

/// In mm. A NURBS curve that is shallower is no wave, and cannot be scaled to an amplitude.
const LEAST_NURBS_AMPLITUDE: f64 = 1e-3;

/// The serration, or `None` once a fault is noted.
pub fn read_serration(mut table: Table, teeth: &Teeth) -> Option<Serration> {
    let faults_before = table.file.fault_count();
    let variant = table.choose_variant("profile")?;
    let wavelength = table.number("wavelength");
    let profile = match meaning(variant.name, &Family::NAMES) {
        Some(family) => read_family(&table, variant, family, wavelength),
        None => read_nurbs(&table, wavelength),
    };

    let phases = read_phases(&table, teeth);
    let reversed = table.flag("reversed");
    let plain_length = read_plain_length(&table, teeth);
    if table.file.fault_count() > faults_before {
        return None;
    }

    let profile = profile?;
    if table.file.is_sound() && profile.amplitude > MOST_AMPLITUDE_PER_RADIUS * teeth.radius {
        let what = format!("comes to {:.4} mm", profile.amplitude);
        table.fault(
            "amplitude",
            what,
            "keep it below a quarter of the tool's radius",
        );
    }
    Some(Serration {
        name: variant.name,
        profile: if reversed {
            profile.reversed()
        } else {
            profile
        },
        phases,
        plain_length,
    })
}

/// Each flute's phase in waves, or `None` for a flute that stays smooth.
fn read_phases(table: &Table, teeth: &Teeth) -> Vec<Option<f64>> {
    let given = table.numbers("phase", Some(teeth.count()));
    let serrated = read_serrated_flutes(table, teeth.count());

    let mut phases = Vec::new();
    for flute in 0..teeth.count() {
        let degrees = match &given {
            Some(given) => given[flute],
            None => teeth.pitch[..flute].iter().sum(),
        };
        let number = flute as f64 + 1.0;
        let is_serrated = serrated
            .as_ref()
            .is_none_or(|numbers| numbers.contains(&number));
        phases.push(is_serrated.then_some(degrees / 360.0));
    }
    phases
}

/// The numbers of the serrated flutes, counted from 1, or `None` for all of them.
fn read_serrated_flutes(table: &Table, count: usize) -> Option<Vec<f64>> {
    let range = Range {
        max: count as f64,
        ..table.key("flutes").range()
    };
    let numbers = table.numbers_within("flutes", None, range)?;

    if numbers.is_empty() || numbers.iter().any(|number| number.fract() != 0.0) {
        let remedy = format!("give whole numbers from 1 to {count}, or remove the key for all");
        table.fault("flutes", "is not a list of flutes", remedy);
    }
    Some(numbers)
}

/// A profile of lines and arcs. The family fills in the dimensions that are left out.
fn read_family(
    table: &Table,
    variant: &Variant,
    family: Family,
    wavelength: f64,
) -> Option<Profile> {
    let faults_before = table.file.fault_count();
    let mut sizes = Sizes::from([("wavelength", wavelength)]);
    for key in variant.keys {
        if key.absent == Absent::Required || table.has(key.name) {
            sizes.insert(key.name, table.number(key.name));
        }
    }

    let profile = family.profile(&sizes);
    if profile.is_none() && table.file.fault_count() == faults_before {
        note_open_profile(table, family, &sizes);
    }
    profile
}

/// Notes that a profile does not close, and gives the range of each dimension in which it would.
fn note_open_profile(table: &Table, family: Family, sizes: &Sizes) {
    // The wave's own two sizes are the last that a designer would change.
    let mut names: Vec<&'static str> = sizes.keys().copied().collect();
    names.sort_by_key(|name| ["amplitude", "wavelength"].contains(name));

    let mut culprit = None;
    let mut remedy = String::new();
    for name in names {
        if let Some(range) = family.closing_range(sizes, name) {
            let (low, high) = range.into_inner();
            culprit.get_or_insert(name);
            remedy += &format!("with the rest kept, `{name}` closes from {low} to {high}\n");
        }
    }
    remedy += "lengths here are in mm; a dimension that is left out takes a default that suits \
               the wave";

    let what = format!("does not let the {} profile close", family.name());
    table.fault(culprit.unwrap_or("profile"), what, remedy);
}

/// A free profile, scaled in depth to any `amplitude`.
fn read_nurbs(table: &Table, wavelength: f64) -> Option<Profile> {
    let points = table.points("control_points");
    let amplitude = table.optional_number("amplitude");
    let weights = table.numbers("weights", points.as_ref().map(Vec::len));
    let mut nurbs = Nurbs {
        wavelength,
        weights: weights.unwrap_or_default(),
        points: points.unwrap_or_default(),
    };

    let allowed = table.key("control_points").count();
    let profile = if allowed.contains(nurbs.points.len()) {
        wave_of(&nurbs)
    } else {
        None
    };
    let Some(profile) = profile else {
        let remedy =
            format!("give {allowed} points as [s, depth], in rising s, within one wavelength");
        table.fault("control_points", "make no wave", remedy);
        return None;
    };
    let Some(amplitude) = amplitude else {
        return Some(profile);
    };

    let scale = amplitude / profile.amplitude;
    for point in &mut nurbs.points {
        point.y *= scale;
    }
    let scaled = nurbs.profile().ok();
    if scaled.is_none() {
        let remedy = "leave it out, and give the control points at their true depths";
        table.fault("amplitude", "makes no wave of these control points", remedy);
    }
    scaled
}

/// `None` if the points are out of order, or the curve is flat, or its crest cannot be found.
fn wave_of(nurbs: &Nurbs) -> Option<Profile> {
    if !nurbs.is_in_order() {
        return None;
    }
    let profile = nurbs.profile().ok()?;
    (profile.amplitude > LEAST_NURBS_AMPLITUDE).then_some(profile)
}

/// The waves start above any nose.
fn read_plain_length(table: &Table, teeth: &Teeth) -> Option<f64> {
    let given = table.optional_number("plain_length");
    let nose = teeth.silhouette();
    if !nose.has_nose() {
        return given;
    }

    if given.is_some_and(|length| length < nose.height) {
        let remedy = format!(
            "give at least {}, or remove the key",
            table.unit.describe(nose.height)
        );
        table.fault("plain_length", "ends within the nose", remedy);
    }
    Some(
        given
            .unwrap_or(0.0)
            .max(nose.height + PLAIN_ABOVE_NOSE * teeth.radius),
    )
}
