//! The figures of the finite elements and of the fast model, side by side.

use super::WorstAngle;
use super::solver::{Meshed, Solution, loaded_height};
use crate::design::Cutter;
use crate::fea::surface_stress::{band_of, peaks};
use crate::milling::{EdgeForce, Forces};
use crate::numeric::{V2, V3, greatest, greatest_by};
use crate::results::{Compared, FORMAT, Fea, FeaCut, FeaMesh, FeaStress, StressAtHeight};
use crate::stiffness::{PATCH_RADII, Stiffness, StressPoint};

/// Stresses are compared no nearer to the load or to the clamp than this many local radii. Within
/// that, they show how the load or the clamp was modelled.
const CLEAR_RADII: f64 = 0.4;
/// The stress is listed for bands of height of this many radii.
const BAND_RADII: f64 = 0.1;

pub struct Sides<'a> {
    pub cutter: &'a Cutter,
    pub model: &'a Stiffness<'a>,
    pub worst: Option<&'a WorstAngle>,
    pub meshed: &'a Meshed,
    pub solution: &'a Solution,
}

impl Sides<'_> {
    pub fn compare(&self, name: &str, size: f64, mut warnings: Vec<String>) -> Fea {
        let Solution { cases, solved, .. } = self.solution;
        let mesh = &self.meshed.mesh;
        let at_tip = self.model.beam.influence(0.0, 0.0);

        if self
            .cutter
            .holder
            .radial
            .or(self.cutter.holder.tilt)
            .is_some()
        {
            warnings.push(
                "the design's [holder] is left out on both sides, and the clamp is rigid".into(),
            );
        }
        if self.worst.is_some() && self.loaded_cut().is_none() {
            warnings
                .push("the cut loads no edge, so the stress is that under 1 N at the tip".into());
        }

        let stress = self.stress();
        if stress.clear[1] - stress.clear[0] < self.cutter.teeth.radius {
            warnings.push("under a radius of the tool is clear of the cut and the clamp, so the stresses compare poorly".into());
        }

        Fea {
            format: FORMAT,
            name: name.into(),
            stickout: self.model.beam.stickout,
            mesh: FeaMesh {
                faces: self.meshed.solid.wanted.faces,
                size,
                nodes: mesh.nodes.len(),
                tetrahedra: mesh.tetrahedra.len(),
                straightened: self.meshed.straightened,
                volume: mesh.volume(),
            },
            tip_compliance: [0, 1].map(|axis| Compared {
                fea: cases[axis].loads.work(&solved.cases[axis].displacements),
                model: at_tip[(axis, axis)],
            }),
            frequencies: [0, 1].map(|mode| Compared {
                fea: solved.modes[mode].frequency,
                model: self.model.frequencies[mode],
            }),
            cut: self.loaded_cut().map(|worst| self.cut(worst)),
            stress,
            warnings,
        }
    }

    fn loaded_cut(&self) -> Option<&WorstAngle> {
        self.worst.filter(|worst| !worst.forces.is_empty())
    }

    /// The place of the case whose stress is compared: the cut, or else the unit load along x.
    pub fn stressed_case(&self) -> usize {
        if self.loaded_cut().is_some() {
            self.solution.cases.len() - 1
        } else {
            0
        }
    }

    fn cut(&self, worst: &WorstAngle) -> FeaCut {
        let Solution { cases, solved, .. } = self.solution;
        let displacements = &solved.cases[self.stressed_case()].displacements;
        let tip = V2::from([0, 1].map(|axis| cases[axis].loads.work(displacements)));
        FeaCut {
            angle: Forces::degrees(worst.step),
            force: worst.total().into(),
            tip_deflection: Compared {
                fea: tip.norm(),
                model: self.model.tip_under(&worst.forces).norm(),
            },
        }
    }

    fn stress(&self) -> FeaStress {
        let radius = self.cutter.teeth.radius;
        let unit_load = [EdgeForce {
            place: V3::zeros(),
            force: V3::x(),
        }];
        let (forces, loaded_up_to) = match self.loaded_cut() {
            Some(worst) => (
                &worst.forces[..],
                greatest(worst.forces.iter().map(|own| own.place.z)),
            ),
            None => (&unit_load[..], loaded_height(self.cutter)),
        };
        let clamp = self.model.beam.stickout;
        let margin = |z: f64| CLEAR_RADII * self.model.blank_radius_at(z);
        let clear = [loaded_up_to + margin(loaded_up_to), clamp - margin(clamp)];
        let is_clear = |z: f64| (clear[0]..=clear[1]).contains(&z);

        let stresses = &self.solution.solved.cases[self.stressed_case()].stresses;
        let patch_radius = PATCH_RADII * radius;
        let band = BAND_RADII * radius;
        let peaks = peaks(&self.meshed.mesh, stresses, band, patch_radius);
        let of_fea = greatest_by(peaks.iter().filter(|peak| is_clear(peak.point.z)), |peak| {
            peak.stress
        });

        let heights: Vec<f64> = peaks.iter().map(|peak| peak.point.z).chain(clear).collect();
        let modelled = self.model.stresses_under(forces, &heights);
        let of_model = greatest_by(modelled.iter().filter(|own| is_clear(own.z)), |own| {
            own.stress
        });
        let both = of_fea.zip(of_model);

        let by_height = peaks.iter().map(|peak| {
            let z = peak.point.z;
            let in_band = |own: &&StressPoint| band_of(own.z, band) == band_of(z, band);
            let model = greatest(modelled.iter().filter(in_band).map(|own| own.stress)).max(0.0);
            let stress = Compared {
                fea: peak.stress,
                model,
            };
            StressAtHeight { z, stress }
        });
        FeaStress {
            patch_radius,
            clear,
            peak: both.map(|(fea, model)| Compared {
                fea: fea.stress,
                model: model.stress,
            }),
            fea_at: both.map(|(fea, _)| fea.point.into()),
            model_z: both.map(|(_, model)| model.z),
            by_height: by_height.collect(),
        }
    }
}
