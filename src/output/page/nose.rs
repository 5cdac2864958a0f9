//! The drawing of a nose's profile with its error magnified, as a tool presetter shows it.

use crate::design::{Silhouette, Spot};
use crate::numeric::{V2, spaced};
use crate::output::plot::{GREY, Plot, Style};
use crate::output::summary::short;
use crate::results::{Inspection, NosePoint};
use crate::units::{LengthUnit, MICRONS_PER_MM};

/// The band of tolerance, in mm to each side, and its drawn width as a share of the nose's length.
const BAND: f64 = 0.002;
const DRAWN_BAND: f64 = 0.06;

/// The chords in which the designed outline is drawn.
const CHORDS: usize = 60;

/// The magnified profile, and the angles round the nose. A square end has neither.
pub fn nose(outline: &Silhouette, inspection: &Inspection, unit: LengthUnit) -> Vec<String> {
    if inspection.nose.is_empty() {
        return Vec::new();
    }
    vec![
        profile(outline, &inspection.nose, unit),
        angles(&inspection.nose, unit),
    ]
}

fn profile(outline: &Silhouette, points: &[NosePoint], unit: LengthUnit) -> String {
    let [first, last] = outline.span();
    let gain = round_gain(DRAWN_BAND * (last - first) / BAND);
    let drawn = |spot: Spot, error: f64| {
        let spot = spot.raised(gain * error);
        V2::new(spot.radius, spot.z)
    };
    let designed = |error: f64| {
        let spots = spaced(first, last, CHORDS).map(|distance| outline.on_nose(distance));
        spots.map(|spot| drawn(spot, error)).collect()
    };

    let title = format!(
        "The nose's profile, with its error magnified {} times",
        short(gain)
    );
    let band = format!(
        "± {} {}",
        unit.rounded(MICRONS_PER_MM * BAND, 1),
        unit.fine_symbol()
    );
    let mut plot = Plot::new(&title, unit.axis("radius"), unit.axis("z"))
        .equal_axes()
        .draw("", Style::Hair, GREY, vec![designed(0.0)])
        .draw(
            &band,
            Style::Dashed,
            GREY,
            vec![designed(-BAND), designed(BAND)],
        );

    let teeth = points.iter().map(|point| point.tooth).max().unwrap_or(0);
    for tooth in 1..=teeth {
        let own = points.iter().filter(|point| point.tooth == tooth);
        let measured = own.map(|point| {
            let spot = Spot {
                radius: point.radius,
                z: point.z,
                tilt: point.tilt.to_radians(),
            };
            drawn(spot, point.profile)
        });
        plot = plot.draw(
            &format!("tooth {tooth}"),
            Style::Line,
            tooth - 1,
            vec![measured.collect()],
        );
    }
    plot.svg()
}

/// The gain, to one significant figure.
fn round_gain(gain: f64) -> f64 {
    let decade = 10_f64.powf(gain.log10().floor());
    (gain / decade).round() * decade
}

fn angles(points: &[NosePoint], unit: LengthUnit) -> String {
    let first = || points.iter().filter(|point| point.tooth == 1);
    Plot::new(
        "Rake and relief round the nose of edge 1",
        unit.axis("radius"),
        "degrees",
    )
    .with_zero()
    .line("rake", first().map(|point| (point.radius, point.rake)))
    .line(
        "primary relief",
        first().map(|point| (point.radius, point.relief)),
    )
    .svg()
}
