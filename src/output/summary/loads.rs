//! The lines on forces, stiffness and deflection.

use super::{Summary, force_line, short};
use crate::results::{Deflection, ForceFigures, Forces, Stiffness};
use crate::units::{METRES_PER_MM, MICRONS_PER_MM};

impl Summary for Forces {
    fn lines(&self) -> Vec<String> {
        let torque = METRES_PER_MM * self.torque.mean;
        let power = self
            .power
            .map_or(String::new(), |watts| format!(", power {watts:.0} W"));
        let mut lines = vec![
            force_line(self.figures.mean, self.figures.peak_resultant),
            format!("             mean torque {torque:.4} N·m{power}"),
        ];

        if let Some(nose) = self.nose {
            lines.push(format!(
                "             cutting diameter {:.3} mm, scallops {:.1} µm high",
                nose.cutting_diameter,
                MICRONS_PER_MM * nose.scallop_height
            ));
        }
        if let Some(unserrated) = &self.unserrated {
            lines.push(format!(
                "             greatest to least tooth peak: {}",
                ratio_words(&self.figures)
            ));
            lines.push(format!(
                "             unserrated: peak resultant {:.1} N, ratio {}",
                unserrated.peak_resultant,
                ratio_words(unserrated)
            ));
        }
        lines
    }
}

fn ratio_words(figures: &ForceFigures) -> String {
    match figures.tooth_peak_ratio {
        Some(ratio) => format!("{ratio:.2}"),
        None => "none, as a tooth never cuts".into(),
    }
}

impl Summary for Stiffness {
    fn lines(&self) -> Vec<String> {
        let [x, y] = self.tip_compliance.map(|mm| MICRONS_PER_MM * mm);
        vec![
            format!(
                "  stiffness  {x:.4} and {y:.4} µm/N at the tip, {} mm out of the holder",
                short(self.stickout)
            ),
            format!(
                "             older rules, with a rigid holder, give: {}",
                older_rules(self)
            ),
            format!(
                "             first bending frequency {:.0} Hz; in torsion {:.4} N·m/rad",
                self.frequencies[0],
                METRES_PER_MM * self.torsional
            ),
        ]
    }
}

/// By how many percent each older rule's compliance lies above the model's.
fn older_rules(stiffness: &Stiffness) -> String {
    let mut rules = vec![("beam theory".into(), mean(stiffness.beam_tip_compliance))];
    for (name, &compliance) in &stiffness.rule_tip_compliance {
        rules.push((name.replace('_', " "), compliance));
    }

    let own = mean(stiffness.tip_compliance.map(|mm| MICRONS_PER_MM * mm));
    let mut excesses = Vec::new();
    for (name, compliance) in rules {
        let excess = MICRONS_PER_MM * compliance / own - 1.0;
        excesses.push(format!("{name} {:+.0}%", 100.0 * excess));
    }
    excesses.join(", ")
}

fn mean([x, y]: [f64; 2]) -> f64 {
    (x + y) / 2.0
}

impl Summary for Deflection {
    fn lines(&self) -> Vec<String> {
        let safety = match self.stress.safety_factor {
            Some(factor) => format!("; safety factor {factor:.1}"),
            None => String::new(),
        };

        vec![
            format!(
                "  deflection {:.2} µm at the tip; wall error {:.2} µm, \
                 and {:.1} µm holds to a depth of {:.2} mm",
                MICRONS_PER_MM * self.peak_tip,
                MICRONS_PER_MM * self.wall_error,
                MICRONS_PER_MM * self.form_tolerance,
                self.deepest_cut
            ),
            format!(
                "  stress     {:.0} N/mm² at z = {:.1}{safety}",
                self.stress.peak, self.stress.z
            ),
        ]
    }
}
