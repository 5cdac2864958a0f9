//! The greatest principal stress on the rim of a solved cross-section, for any bending and torque.
//!
//! A wheel's corner leaves a sharp groove in the run-out, where the stress at a point has no bound.
//! So each stress is a mean over a small patch of the surface, as it is in the check by 3-D FEA.

use std::f64::consts::{FRAC_PI_2, TAU};

use nalgebra::Vector6;

use super::warping::{C, Stress};
use crate::numeric::{V2, greatest};

/// The radius of a patch, as a share of the tool's. A smaller one would need finer meshes, here and
/// in the FEA, and a larger one would smooth away a serration's valley.
pub const PATCH_RADII: f64 = 0.04;

/// The directions of the bending moment that are tabulated. They are 15° apart, so a stress that
/// varies as a cosine is interpolated within 1%.
const DIRECTIONS: usize = 24;
/// The steps from pure bending to pure torque.
const MIXES: usize = 4;
/// Places whose stress is below this share of the greatest, in bending and in torsion, are left
/// out. A higher share could drop the place that decides in the section's stiffest direction.
const CANDIDATE_SHARE: f64 = 0.4;
/// A patch is sampled at this many steps to each side of its middle.
const PATCH_STEPS: i32 = 3;

/// The stresses at one place on the rim, in N/mm² for a load of 1 N·mm.
#[derive(Clone, Copy)]
pub struct RimStress {
    /// In mm from the tool's axis.
    pub at: V2,
    /// Its real part is for a moment that stretches the side toward x, and its imaginary part y.
    pub bending: Stress,
    /// For the torque of a right-hand cut.
    pub torsion: Vector6<f64>,
}

/// The peak stress for a unit load, by the direction of the moment and the share of torque.
#[derive(Clone)]
pub struct StressTable(Vec<[f64; MIXES + 1]>);

impl StressTable {
    pub fn of(places: &[RimStress]) -> Self {
        let most_bending = greatest(places.iter().map(|own| own.bending.norm()));
        let most_torsion = greatest(places.iter().map(|own| own.torsion.norm()));
        let candidates: Vec<&RimStress> = places
            .iter()
            .filter(|own| {
                own.bending.norm() >= CANDIDATE_SHARE * most_bending
                    || own.torsion.norm() >= CANDIDATE_SHARE * most_torsion
            })
            .collect();

        let row = |direction: usize| {
            let phase = C::from_polar(1.0, -TAU * direction as f64 / DIRECTIONS as f64);
            let mut row = [0.0; MIXES + 1];
            for place in &candidates {
                let bending = place.bending.map(|part| (part * phase).re);
                for (mix, peak) in row.iter_mut().enumerate() {
                    let (of_torque, of_moment) = (FRAC_PI_2 * mix as f64 / MIXES as f64).sin_cos();
                    raise_to_principal(peak, bending * of_moment + place.torsion * of_torque);
                }
            }
            row
        };
        Self((0..DIRECTIONS).map(row).collect())
    }

    /// `stretched` is the angle of the side that the moment stretches, in radians. Both loads are
    /// sizes, in N·mm.
    pub fn peak(&self, stretched: f64, moment: f64, torque: f64) -> f64 {
        let direction = (stretched / TAU).rem_euclid(1.0) * DIRECTIONS as f64;
        let mix = (torque.atan2(moment) / FRAC_PI_2 * MIXES as f64).clamp(0.0, MIXES as f64);
        let lower_mix = (mix as usize).min(MIXES - 1);

        let in_row = |index: usize| {
            let row = &self.0[index % DIRECTIONS];
            row[lower_mix] + (row[lower_mix + 1] - row[lower_mix]) * (mix - lower_mix as f64)
        };
        let [before, after] = [0, 1].map(|step| in_row(direction as usize + step));
        (before + (after - before) * direction.fract()) * (moment * moment + torque * torque).sqrt()
    }
}

/// The means over a patch of `radius` mm, at each end and in the middle of the rim's sides.
///
/// Each side is given by its two ends, in order round the rim, and its stress runs straight between.
pub fn patch_means(sides: &[[RimStress; 2]], radius: f64) -> Vec<RimStress> {
    let mut starts = vec![0.0];
    for [from, to] in sides {
        starts.push(starts[starts.len() - 1] + (to.at - from.at).norm());
    }
    let perimeter = starts[sides.len()];

    let mean_at = |middle: f64, at: V2| {
        let mut mean = RimStress {
            at,
            bending: Stress::zeros(),
            torsion: Vector6::zeros(),
        };
        // A disc that is weighted by a parabola gives each line across it this weight.
        let offsets = (-PATCH_STEPS..PATCH_STEPS)
            .map(|step| (f64::from(step) + 0.5) / f64::from(PATCH_STEPS));
        let weight = |offset: f64| (1.0 - offset * offset).powf(1.5);
        let total: f64 = offsets.clone().map(weight).sum();

        for offset in offsets {
            let along = (middle + offset * radius).rem_euclid(perimeter);
            let side = starts
                .partition_point(|&start| start <= along)
                .clamp(1, sides.len())
                - 1;
            let share = (along - starts[side]) / (starts[side + 1] - starts[side]);
            for (end, share) in sides[side].iter().zip([1.0 - share, share]) {
                let share = share * weight(offset) / total;
                mean.bending += end.bending * C::from(share);
                mean.torsion += end.torsion * share;
            }
        }
        mean
    };

    let places = sides
        .iter()
        .zip(starts.windows(2))
        .flat_map(|([from, to], span)| {
            [
                (span[0], from.at),
                ((span[0] + span[1]) / 2.0, (from.at + to.at) / 2.0),
            ]
        });
    places.map(|(along, at)| mean_at(along, at)).collect()
}

/// Raises `peak` to a stress's greatest principal value. That is a root of a cubic, which is solved
/// only if a simple bound leaves it room to be the greater.
fn raise_to_principal(peak: &mut f64, stress: Vector6<f64>) {
    let [xx, yy, zz, xy, xz, yz] = stress.into();
    let mean = (xx + yy + zz) / 3.0;
    let [a, b, c] = [xx - mean, yy - mean, zz - mean];
    let spread = ((a * a + b * b + c * c) / 6.0 + (xy * xy + xz * xz + yz * yz) / 3.0).sqrt();
    if mean + 2.0 * spread <= *peak {
        return;
    }

    let determinant = a * (b * c - yz * yz) - xy * (xy * c - yz * xz) + xz * (xy * yz - b * xz);
    let cosine = determinant / (2.0 * spread.powi(3)).max(f64::MIN_POSITIVE);
    let angle = cosine.clamp(-1.0, 1.0).acos() / 3.0;
    *peak = peak.max(mean + 2.0 * spread * angle.cos());
}

#[cfg(test)]
mod tests {
    use nalgebra::Matrix3;

    use super::*;
    use crate::numeric::lattice;

    #[test]
    fn the_root_of_the_cubic_is_the_greatest_eigenvalue() {
        for index in 0..200 {
            let [normal, shear] =
                [2 * index, 7 * index + 1].map(|own| lattice(own).add_scalar(-0.5));
            let [[xx, yy, zz], [xy, xz, yz]] = [normal.into(), shear.into()];
            let exact = Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz)
                .symmetric_eigenvalues()
                .max();

            let mut peak = f64::NEG_INFINITY;
            raise_to_principal(&mut peak, Vector6::new(xx, yy, zz, xy, xz, yz));
            assert!((peak - exact).abs() < 1e-9, "{peak}, not {exact}");
        }
    }
}
