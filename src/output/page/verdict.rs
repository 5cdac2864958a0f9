//! The top of a tool's page: what a designer must know before any detail.

use maud::{Markup, html};

use crate::results::{AnalysisSolid, Build, Deflection, Forces, Solid, Stability};
use crate::units::LengthUnit;

/// A safety factor below this is warned of. The stress is a mean over a small patch, and leaves out
/// the edge itself and fatigue, so a factor of 1 is not enough.
const LEAST_SAFETY_FACTOR: f64 = 1.5;

/// The main facts of a build, and what in them is a cause for doubt.
#[derive(Default)]
struct Verdict {
    unit: LengthUnit,
    facts: Vec<Fact>,
    doubts: Vec<String>,
}

struct Fact {
    heading: &'static str,
    words: String,
}

pub fn verdict(build: &Build, unit: LengthUnit) -> Markup {
    let Verdict { facts, doubts, .. } = Verdict::of(build, unit);
    html! {
        section.verdict.doubt[!doubts.is_empty()] {
            h2 { "It can be ground" }
            dl {
                @for fact in &facts { dt { (fact.heading) } dd { (fact.words) } }
                @for doubt in &doubts { dt { "Warning" } dd { (doubt) } }
                @if doubts.is_empty() { dt { "Warnings" } dd { "none" } }
            }
        }
    }
}

impl Verdict {
    fn of(build: &Build, unit: LengthUnit) -> Self {
        let mut verdict = Self {
            unit,
            ..Self::default()
        };
        verdict.on_grinding(build);
        verdict.on_stiffness(build);
        if let (Some(forces), Some(deflection)) = (&build.forces, &build.deflection) {
            verdict.on_cut(forces, deflection);
            verdict.on_strength(deflection);
        }
        if let Some(stability) = &build.stability {
            verdict.on_chatter(stability);
        }

        if let Some(solid) = &build.analysis {
            verdict.on_solid_for_cae(solid);
        }

        if let Solid::Missing(solid) = &build.solid {
            verdict.doubt(&solid.missing);
        }
        verdict.doubts.extend_from_slice(&build.warnings);
        verdict
    }

    fn state(&mut self, heading: &'static str, words: String) {
        self.facts.push(Fact { heading, words });
    }

    fn doubt(&mut self, words: &str) {
        self.doubts.push(words.into());
    }

    fn depth_words(&self, depth_mm: f64) -> String {
        format!("{} {}", self.unit.fixed(depth_mm, 2), self.unit.symbol())
    }

    fn on_grinding(&mut self, build: &Build) {
        let mut wheels = Vec::new();
        for wheel in &build.setup.wheels {
            wheels.push(format!("T{} {}", wheel.tool_number, wheel.name));
        }
        self.state("Wheels", wheels.join(", "));

        let time = format!(
            "{:.1} minutes on {}",
            build.program.minutes, build.program.machine
        );
        self.state("Time", time);
    }

    fn on_stiffness(&mut self, build: &Build) {
        let stiffness = &build.stiffness;
        let words = format!(
            "{:.2} N/{} at the tip, {} out of the holder; first bending frequency {:.0} Hz",
            stiffness.least_tip_stiffness() * self.unit.in_mm(),
            self.unit.fine_symbol(),
            self.unit.words(stiffness.stickout),
            stiffness.frequencies[0]
        );
        self.state("Stiffness", words);
    }

    fn on_solid_for_cae(&mut self, solid: &AnalysisSolid) {
        let words = format!(
            "analysis.step has no edge under {}, and is within {} of the exact solid",
            self.unit.fine_words(solid.shortest_edge, 0),
            self.unit.fine_words(solid.deviation, 0)
        );
        self.state("For CAE", words);
    }

    fn on_cut(&mut self, forces: &Forces, deflection: &Deflection) {
        let tip = self.unit.fine_words(deflection.peak_tip, 1);
        let wall = self.unit.fine_words(deflection.wall_error, 1);
        let tolerance = self.unit.fine_words(deflection.form_tolerance, 1);

        let power = forces
            .power
            .map_or(String::new(), |watts| format!(" and {watts:.0} W"));
        let words = format!(
            "{:.0} N at the peak{power}; the tip moves {tip}, \
             and the wall error is {wall}",
            forces.figures.peak_resultant
        );
        self.state("In the cut", words);

        if deflection.wall_error > deflection.form_tolerance {
            self.doubt(&format!(
                "the wall error is over the form tolerance of {tolerance}, \
                 which holds to a depth of {}",
                self.depth_words(deflection.deepest_cut)
            ));
        }
    }

    fn on_strength(&mut self, deflection: &Deflection) {
        let Some(factor) = deflection.stress.safety_factor else {
            return;
        };

        let symbol = match self.unit {
            LengthUnit::Millimetre => "N/mm²",
            LengthUnit::Inch => "MPa",
        };
        let words = format!(
            "a peak stress of {:.0} {symbol}, and a safety factor of {factor:.1}",
            deflection.stress.peak
        );
        self.state("Strength", words);
        if factor < LEAST_SAFETY_FACTOR {
            self.doubt("the tool may break in this cut");
        }
    }

    fn on_chatter(&mut self, stability: &Stability) {
        if let Some(own) = stability.design_cut {
            let limit = match own.limit {
                Some(limit) => format!("it starts at a depth of {}", self.depth_words(limit)),
                None => "no depth chatters".into(),
            };
            self.state("Chatter", format!("at {} rpm {limit}", own.rpm));
            if !own.stable {
                self.doubt("the design's cut is deeper than the limit of chatter");
            }
        }

        if let Some(best) = stability.recommended.first() {
            let words = format!(
                "{:.0} rpm at a depth of {}",
                best.rpm,
                self.depth_words(best.depth)
            );
            self.state("Best speed", words);
        }
    }
}
