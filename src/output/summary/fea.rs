//! The lines on a comparison with finite elements.

use super::{Summary, short, warning_lines};
use crate::output::fea::rows;
use crate::results::Fea;

impl Summary for Fea {
    fn lines(&self) -> Vec<String> {
        let mesh = &self.mesh;
        let mut lines = vec![
            format!(
                "{}: clamped {} mm from the tip",
                self.name,
                short(self.stickout)
            ),
            format!(
                "  mesh       {} tetrahedra of up to {} mm at the tip, {} of them straightened",
                mesh.tetrahedra,
                short(mesh.size),
                mesh.straightened
            ),
            format!(
                "  {:36}{:>10}{:>12}{:>12}",
                "", "FEA", "fast model", "difference"
            ),
        ];
        for row in rows(self) {
            let [fea, model, difference] = row.cells();
            lines.push(format!(
                "  {:36}{fea:>10}{model:>12}{difference:>12}",
                row.name
            ));
        }

        if let (Some([_, _, z]), Some(model_z)) = (self.stress.fea_at, self.stress.model_z) {
            let [low, high] = self.stress.clear;
            lines.push(format!(
                "  the stress is compared from z = {low:.1} to {high:.1}; \
                 the FEA's peak is at {z:.1}, and the model's at {model_z:.1}"
            ));
        }
        lines.extend(warning_lines(&self.warnings));
        lines
    }
}
