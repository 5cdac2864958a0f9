//! The lines on how a tool is ground, and on the body that comes of it.

use super::{Summary, margin_words};
use crate::results::{
    AnalysisSolid, Body, Candidate, Dressing, Flute, FluteShape, Inspection, InspectionRow,
    Program, Section, Serration, Setup, Solid,
};
use crate::units::MICRONS_PER_MM;

impl Summary for Setup {
    fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for wheel in &self.wheels {
            lines.push(format!(
                "  wheel T{}   {}: {}",
                wheel.tool_number, wheel.name, wheel.dressing
            ));
        }
        for (number, flute) in distinct_flutes(self) {
            lines.push(format!(
                "  flute {number}    dx {:.4}, dy {:.4}, β {:.4}°: {}",
                flute.pose.dx,
                flute.pose.dy,
                flute.pose.beta,
                shape_words(flute.shape)
            ));
        }
        lines
    }
}

/// Each flute that differs from all before it, with its number from 1.
fn distinct_flutes(setup: &Setup) -> impl Iterator<Item = (usize, &Flute)> {
    (1..)
        .zip(&setup.flutes)
        .filter(|&(number, flute)| !setup.flutes[..number - 1].contains(flute))
}

fn shape_words(shape: FluteShape) -> String {
    format!(
        "rake {:.3}°, flute angle {:.3}°, core radius {:.4}",
        shape.rake, shape.flute_angle, shape.core_radius
    )
}

/// What `solve` adds: margins, sensitivities, and the dressings and wheels that were not chosen.
pub(super) fn choice_lines(setup: &Setup) -> Vec<String> {
    let mut lines = Vec::new();
    for (number, flute) in distinct_flutes(setup) {
        let margins = margin_words(&flute.margin, 3);
        lines.push(format!("flute {number} clears by: {margins}"));
        lines.extend(sensitivity_lines(flute));
    }

    lines.extend(setup.dressings.iter().map(dressing_line));
    let passed_over = setup.candidates.iter().skip(1);
    lines.extend(passed_over.filter_map(candidate_line));
    lines
}

fn sensitivity_lines(flute: &Flute) -> Vec<String> {
    let rates = &flute.sensitivity;
    let named_rates = [
        ("beta", rates.beta),
        ("corner_radius", rates.corner_radius),
        ("dx", rates.dx),
        ("dy", rates.dy),
        ("wheel_diameter", rates.wheel_diameter),
    ];

    let mut lines = vec!["  and moves, for each mm or degree of".into()];
    for (name, rate) in named_rates {
        if let Some(rate) = rate {
            lines.push(format!("    {name:<15} {}", shape_words(rate)));
        }
    }
    lines
}

fn dressing_line(dressing: &Dressing) -> String {
    format!(
        "dressing: land {:<5} cone {:.3}°, β {:.3}°, takes {:.0} mm³ off the wheel",
        dressing.land, dressing.cone_angle, dressing.beta, dressing.removed
    )
}

fn candidate_line(candidate: &Candidate) -> Option<String> {
    let wheel = &candidate.wheel;
    if let Some(why) = &candidate.fails {
        return Some(format!("fails:     {wheel:<15} {why}"));
    }
    let margin = candidate.margin?;
    Some(format!("runner-up: {wheel:<15} margin {margin:.2}"))
}

impl Summary for Serration {
    fn lines(&self) -> Vec<String> {
        let mut lines = vec![format!(
            "  serration  {}: least clearance {:.2}°, valley radius {:.3} mm; grooves a stroke: {}",
            self.profile, self.least_clearance, self.valley_radius, self.ribs
        )];

        let tracers = self.tracing_wheels.iter();
        if let Some(quickest) = tracers.min_by_key(|tracer| tracer.strokes_per_wave) {
            lines.push(format!(
                "             shelf wheel {} can trace it as `serration_wheel`, \
                 in {} strokes a wave",
                quickest.wheel, quickest.strokes_per_wave
            ));
        }
        lines
    }
}

impl Summary for Program {
    fn lines(&self) -> Vec<String> {
        vec![format!(
            "  program    {:.1} minutes at a stick-out of {} mm; replayed and within tolerance",
            self.minutes, self.stickout
        )]
    }
}

impl Summary for Inspection {
    fn lines(&self) -> Vec<String> {
        let heading = format!(
            "{:<22}{:>11}{:>11}{:>11}{:>11}",
            "item (mm, degrees)", "worst tooth", "wanted", "measured", "tolerance"
        );
        let verdict = if self.passed {
            "passed: no collision, and every size within tolerance"
        } else {
            "FAILED"
        };

        let mut lines = vec![heading];
        lines.extend(self.worst_rows.iter().map(inspection_line));
        lines.push(verdict.into());
        lines
    }
}

fn inspection_line(row: &InspectionRow) -> String {
    let tooth = row.tooth.map_or(String::new(), |tooth| tooth.to_string());
    let measured = row
        .measured
        .map_or("none".into(), |value| format!("{value:.4}"));
    let verdict = if row.passed() { "ok" } else { "FAIL" };
    format!(
        "{:<22}{tooth:>11}{:>11.4}{measured:>11}{:>11.4}  {verdict}",
        row.item, row.wanted, row.tolerance
    )
}

impl Summary for AnalysisSolid {
    fn lines(&self) -> Vec<String> {
        vec![format!(
            "             for CAE, {} faces with no edge under {:.0} µm, within {:.0} µm of it",
            self.faces,
            MICRONS_PER_MM * self.shortest_edge,
            MICRONS_PER_MM * self.deviation
        )]
    }
}

impl Summary for Solid {
    fn lines(&self) -> Vec<String> {
        match self {
            Self::Built(solid) => vec![format!(
                "  solid      {} faces, {:.2} mm³, within {:.2} µm of the ground surface",
                solid.faces,
                solid.volume,
                MICRONS_PER_MM * solid.deviation
            )],
            // The report's failure says why it is missing.
            Self::Missing(_) => Vec::new(),
        }
    }
}

impl Summary for Body {
    fn lines(&self) -> Vec<String> {
        vec![format!(
            "  body       {:.3} g, unbalance {:.3} g·mm",
            self.mass, self.unbalance
        )]
    }
}

impl Summary for Section {
    fn lines(&self) -> Vec<String> {
        vec![format!(
            "  section    area {:.3} mm², Ixx {:.4} and Iyy {:.4} mm⁴",
            self.area, self.ixx, self.iyy
        )]
    }
}
