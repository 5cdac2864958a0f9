//! The notches that no cross-section shows: the shoulders of the blank, and a serration's valleys.
//!
//! Both raise the stress as a change of slope does on any stretched surface. To first order, the
//! rise is twice the Hilbert transform of the slope.

use std::f64::consts::{PI, TAU};

use super::stress::{RimStress, StressTable};
use crate::design::Teeth;
use crate::design::serration::{Profile, Serration};
use crate::numeric::{Reading, V2, greatest, greatest_by, least_by};
use crate::plan::Blank;

/// A cone's effect on a round bar reaches about this many radii, where on a wide plate it would reach
/// the cone's whole length. It is fitted to the FEA of necked tools.
const SHOULDER_REACH: f64 = 0.12;
/// The geometric mean of the distances from a line through a patch, as a share of the patch's radius.
const MEAN_DISTANCE: f64 = 0.236;
/// A wave is sampled at this many points, and a quarter as many of its harmonics are summed.
const WAVE_SAMPLES: usize = 64;

/// A joint where the blank's outline turns outward. All is in mm.
#[derive(Clone, Copy, Debug)]
pub struct Shoulder {
    pub z: f64,
    pub radius: f64,
    /// By how much the stress is raised there.
    pub factor: f64,
}

/// One valley of a serrated tooth.
#[derive(Clone, Copy, Debug)]
pub struct Valley {
    /// In mm.
    pub z: f64,
    pub tooth: usize,
    /// By how much the stress on that tooth's lands is raised there.
    pub factor: f64,
}

/// `patch` is the radius that stresses are averaged over.
pub fn shoulders(blank: &Blank, patch: f64) -> Vec<Shoulder> {
    let shoulder = |three: &[V2]| {
        let [before, after] = [three[1] - three[0], three[2] - three[1]];
        let turn = before.perp(&after).atan2(before.dot(&after));
        let [z, radius] = three[1].into();

        // The steeper of the two stretches is the cone.
        let cone = if before.y.abs() * after.x > after.y.abs() * before.x {
            before
        } else {
            after
        };
        let reach = 1.0 / (1.0 / cone.norm() + 1.0 / (SHOULDER_REACH * radius));
        let factor = raised_near_corner(turn, reach, patch);
        (turn > 0.0).then_some(Shoulder { z, radius, factor })
    };
    blank.outline.windows(3).filter_map(shoulder).collect()
}

/// By how much an inner corner that turns by an angle raises the mean stress over a patch, if its
/// effect reaches so many mm.
///
/// The stress grows as a power of the distance from the corner. The formula for that power is within
/// 0.01 of Williams's roots up to 45°, and 0.05 above them at a right angle.
pub fn raised_near_corner(turn: f64, reach: f64, patch: f64) -> f64 {
    let exponent = 2.0 * turn / (PI + 2.0 * turn);
    (1.0 + reach / (MEAN_DISTANCE * patch)).powf(exponent)
}

/// The most stressed place in each wave of each serrated tooth.
pub fn valleys(teeth: &Teeth, patch: f64) -> Vec<Valley> {
    let Some(Serration { profile, .. }) = &teeth.serration else {
        return Vec::new();
    };
    let rise = greatest_rise(profile, patch);
    // A valley lies nearer to the axis than the land does, where the stress is less to begin with.
    let factor = (1.0 + rise.value) * (1.0 - profile.amplitude / teeth.radius);

    let mut valleys = Vec::new();
    for (tooth, waves) in (0..teeth.count()).filter_map(|own| Some((own, teeth.waves(own)?))) {
        let heights = (0..waves.count).map(|wave| waves.crest(wave) + rise.x * waves.period);
        valleys.extend(
            heights
                .filter(|&z| z > 0.0)
                .map(|z| Valley { z, tooth, factor }),
        );
    }
    valleys
}

/// For each tooth, the stresses within `depth` mm of its top, out of those round a section at `z`.
pub fn land_tables(teeth: &Teeth, z: f64, places: &[RimStress], depth: f64) -> Vec<StressTable> {
    /// A tooth starts this many radians ahead of its edge, which takes in the top of its rake face.
    const AHEAD_OF_EDGE: f64 = 0.1;

    let tooth_of = |place: &RimStress| {
        let angle = place.at.y.atan2(place.at.x) + AHEAD_OF_EDGE;
        least_by(0..teeth.count(), |&own| {
            (angle - teeth.edge_radians(own, z)).rem_euclid(TAU)
        })
    };
    let table_of = |tooth: usize| {
        let mut own: Vec<RimStress> = places
            .iter()
            .filter(|place| tooth_of(place) == Some(tooth))
            .copied()
            .collect();
        let top = greatest(own.iter().map(|place| place.at.norm()));
        own.retain(|place| place.at.norm() >= top - depth);
        StressTable::of(&own)
    };
    (0..teeth.count()).map(table_of).collect()
}

/// The greatest share by which a profile raises the stress along it, and the share of the wave at
/// which it does.
fn greatest_rise(profile: &Profile, patch: f64) -> Reading {
    let phase = |sample: usize| TAU * sample as f64 / WAVE_SAMPLES as f64;
    let depths: Vec<f64> = (0..WAVE_SAMPLES)
        .map(|sample| {
            profile
                .point_at(profile.wavelength * phase(sample) / TAU)
                .depth
        })
        .collect();

    let mut rises = [0.0; WAVE_SAMPLES];
    for harmonic in 1..=WAVE_SAMPLES / 4 {
        let wavenumber = TAU * harmonic as f64 / profile.wavelength;
        let wave = |sample: usize| V2::from(<[f64; 2]>::from(phase(harmonic * sample).sin_cos()));
        let amplitude: V2 = (0..WAVE_SAMPLES)
            .map(|sample| wave(sample) * depths[sample])
            .sum();

        // A patch smooths a wave about as a Gaussian of the same variance does.
        let kept = (-(wavenumber * patch).powi(2) / 12.0).exp();
        for (sample, rise) in rises.iter_mut().enumerate() {
            *rise +=
                2.0 * wavenumber * kept * amplitude.dot(&wave(sample)) * 2.0 / WAVE_SAMPLES as f64;
        }
    }
    let sample = greatest_by(0..WAVE_SAMPLES, |&own| rises[own]).unwrap_or(0);
    Reading {
        x: phase(sample) / TAU,
        value: rises[sample],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::design::serration::{Family, Sizes};

    /// In Williams's solution the exponent is 1 − λ, where sin λα + λ sin α = 0 and α is the material's angle.
    #[test]
    fn a_corner_raises_the_stress_by_williams_power() {
        for degrees in [5.0_f64, 15.0, 30.0, 45.0] {
            let turn = degrees.to_radians();
            let wedge = PI + turn;
            let is_below_root = |root: f64| (root * wedge).sin() + root * wedge.sin() > 0.0;
            let exact = 1.0 - crate::numeric::border(0.5, 1.0, 1e-9, is_below_root);

            let [coarse, fine] = [1e-6, 1e-7].map(|patch| raised_near_corner(turn, 1.0, patch));
            assert!(((fine / coarse).log10() - exact).abs() < 0.01, "{degrees}");
        }
    }

    /// The first-order result is 4π a / λ in the valley, where a is half the height from valley to crest.
    #[test]
    fn a_sinusoid_raises_the_stress_as_the_closed_form_says() {
        let sizes = Sizes::from([("wavelength", 3.0), ("amplitude", 0.3)]);
        let rise = greatest_rise(&Family::Sinusoidal.profile(&sizes).unwrap(), 0.0);
        assert!(
            (rise.value - 4.0 * PI * 0.15 / 3.0).abs() < 1e-6 && rise.x == 0.5,
            "{rise:?}"
        );
    }

    #[test]
    fn only_a_joint_that_turns_outward_is_a_shoulder() {
        let outline = [
            (0.0, 5.0),
            (20.0, 5.0),
            (21.0, 4.5),
            (40.0, 4.5),
            (42.0, 5.0),
            (70.0, 5.0),
        ];
        let outline = outline.map(|(z, radius)| V2::new(z, radius)).to_vec();
        let found = shoulders(&Blank { outline }, 0.2);

        assert_eq!(Vec::from_iter(found.iter().map(|own| own.z)), [21.0, 40.0]);
        assert!(found[0].factor > found[1].factor && found[1].factor > 1.2);
    }
}
