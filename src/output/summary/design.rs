//! The summaries of the jobs on a whole design, put together from those of their parts.

use super::grinding::choice_lines;
use super::{Summary, warning_lines};
use crate::results::{Bending, Build, CuttingForces, NewDesign, Solution, Verification};

impl Summary for Build {
    fn lines(&self) -> Vec<String> {
        let design_cut = self.stability.as_ref().and_then(|found| found.design_cut);
        [
            vec![self.name.clone()],
            self.setup.lines(),
            self.serration.lines(),
            self.program.lines(),
            self.solid.lines(),
            self.analysis.lines(),
            self.body.lines(),
            self.section.lines(),
            self.forces.lines(),
            self.stiffness.lines(),
            self.deflection.lines(),
            design_cut.lines(),
            warning_lines(&self.warnings),
        ]
        .concat()
    }
}

impl Summary for Solution {
    fn lines(&self) -> Vec<String> {
        [
            vec![self.name.clone()],
            self.setup.lines(),
            warning_lines(&self.warnings),
            choice_lines(&self.setup),
        ]
        .concat()
    }
}

impl Summary for Verification {
    fn lines(&self) -> Vec<String> {
        [
            vec![self.name.clone()],
            warning_lines(&self.warnings),
            self.inspection.lines(),
        ]
        .concat()
    }
}

impl Summary for Bending {
    fn lines(&self) -> Vec<String> {
        [
            vec![self.name.clone()],
            self.forces.lines(),
            self.stiffness.lines(),
            self.deflection.lines(),
            warning_lines(&self.warnings),
        ]
        .concat()
    }
}

impl Summary for CuttingForces {
    fn lines(&self) -> Vec<String> {
        [
            vec![self.name.clone()],
            self.scan.lines(),
            self.forces.lines(),
            warning_lines(&self.warnings),
        ]
        .concat()
    }
}

impl Summary for NewDesign {
    fn lines(&self) -> Vec<String> {
        let mut lines = vec![
            format!("written to {}", self.file),
            format!("next: flutesmith build {}", self.file),
        ];
        lines.extend(warning_lines(&self.warnings));
        lines
    }
}
