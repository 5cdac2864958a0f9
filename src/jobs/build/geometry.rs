//! The first step of a build: from the design to a tool that is ground and inspected.

use crate::design::{Cutter, Design};
use crate::error::{Error, Result};
use crate::ground::{Body, Fallbacks, Pieces, Sections, Slice};
use crate::inspect::{Inspection, Inspector};
use crate::jobs::Options;
use crate::jobs::planned::{PROGRAM_FILE, Planned, Programmed, Reference};
use crate::numeric::V3;
use crate::solid::{AnalysisSolid, Solid};

/// Points of a shortened solid that lie within this of its cut face, mm, are not inspected. That
/// face is inside the real tool, so no program grinds it.
const CLEAR_OF_CUT_FACE: f64 = 0.01;

/// The form is measured at every sample of a solid that has up to this many. A serrated tool has far
/// more, on waves that are all alike, so there it takes every second or third, and at most every fourth.
const AMPLE_FORM_POINTS: usize = 10_000;
const LONGEST_FORM_STRIDE: usize = 4;

/// A tool whose program has passed its own replay.
pub struct GroundTool {
    pub planned: Planned,
    pub programmed: Programmed,
    /// The volume that each operation removes, mm³.
    pub removed: Vec<f64>,
    pub inspection: Inspection,
    /// The whole tool, and its cross-sections.
    pub body: Body,
    pub sections: Sections,
    /// The cross-section at half the flute length.
    pub middle: Slice,
    /// The solid of the part that is exported. A build goes on without it.
    pub solid: Result<Solid>,
    /// The solid for CAE. It is missing if the exact one is, and a build goes on without it too.
    pub simplified: Result<AnalysisSolid>,
    /// The volume of that part, mm³.
    pub exported_volume: f64,
    /// The sections that needed a fallback: the whole tool's, that part's and the middle one.
    pub fallbacks: Fallbacks,
}

impl GroundTool {
    pub fn of(design: &Design, options: &Options) -> Result<Self> {
        let planned = design.planned(options)?;

        let cutter = &planned.cutter;

        let (body, sections) = planned.sections(None)?;
        let tip = match options.cut_at {
            Some(z) if z < cutter.overall_length => Some(planned.sections(Some(z))?),
            _ => None,
        };
        let (exported_body, exported_sections) = match &tip {
            Some((body, sections)) => (body, sections),
            None => (&body, &sections),
        };
        let exported_volume = exported_sections.mass(cutter.material.density).volume;

        // Tracing the solid takes one core, so the program is written and inspected on the others.
        let ((solid, simplified), (inspected, removed)) = rayon::join(
            || {
                let exported = planned.solid(exported_body, exported_sections, options);
                let clamp = design.stickout(cutter, &body);
                let simplified = if options.cut_at.is_some_and(|z| z < clamp) {
                    planned.simplified(
                        &planned.solid(&body, &sections, options),
                        &body,
                        clamp,
                        options.analysis_faces,
                    )
                } else {
                    planned.simplified(&exported, &body, clamp, options.analysis_faces)
                };
                (exported, simplified)
            },
            || {
                rayon::join(
                    || inspected_program(design, &planned, &body, &sections),
                    || planned.plan.removed(),
                )
            },
        );
        let (programmed, inspector) = inspected?;
        let on_solid = solid
            .as_ref()
            .map_or(Vec::new(), |solid| ground_points(solid, options.cut_at));
        let inspection = inspector.finish(&on_solid);
        require_passed(&inspection, cutter, &programmed)?;

        let middle = middle_slice(cutter, &body)?;

        let mut fallbacks = sections.fallbacks.clone();
        fallbacks.moved_slices.extend(middle.moved.clone());
        if let Some((_, tip_sections)) = tip {
            fallbacks.append(tip_sections.fallbacks);
        }

        Ok(Self {
            planned,
            programmed,
            removed,
            inspection,
            body,
            sections,
            middle,
            solid,
            simplified,
            exported_volume,
            fallbacks: fallbacks.sorted(),
        })
    }

    /// What the operator should know: the doubts of the set-up, the plan and the program.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.planned.warnings();
        warnings.extend_from_slice(&self.programmed.program.warnings);
        if self.solid.as_ref().is_ok_and(|solid| solid.has_offcut) {
            warnings.push(
                "the end's wheels cut a splinter of the bar loose, which the solid leaves out"
                    .into(),
            );
        }
        if let Ok(solid) = &self.solid
            && solid.shortest_edge <= solid.uncertainty
        {
            warnings.push("tool.step has an edge shorter than its stated uncertainty, which a reader may mend".into());
        }
        warnings
    }
}

/// The points of a solid's faces that the program should leave on the real tool.
fn ground_points(solid: &Solid, cut_at: Option<f64>) -> Vec<V3> {
    let stride = solid
        .samples
        .len()
        .div_ceil(AMPLE_FORM_POINTS)
        .clamp(1, LONGEST_FORM_STRIDE);
    let points = solid.samples.iter().copied().step_by(stride);
    points
        .filter(|point| cut_at.is_none_or(|z| point.z < z - CLEAR_OF_CUT_FACE))
        .collect()
}

/// Writes the program, replays its own text, and measures what that grinds.
fn inspected_program<'a>(
    design: &Design,
    planned: &'a Planned,
    body: &Body,
    sections: &Sections,
) -> Result<(Programmed, Inspector<'a>)> {
    let programmed = design.programmed(planned)?;
    let replay = planned.own_replay(&programmed)?;
    let reference = Reference {
        program: &programmed.program,
        replay: &replay,
        body,
        surface: &sections.surface(body),
    };
    let inspector = planned.inspect(&replay, &reference);
    Ok((programmed, inspector))
}

/// Refuses a program that does not grind the designed tool.
fn require_passed(inspection: &Inspection, cutter: &Cutter, programmed: &Programmed) -> Result<()> {
    // The rounding of a program's words differs with its unit, and may be all that is wrong.
    let finer = if cutter.grinding.machine.inch {
        "try nc_units = \"mm\", "
    } else {
        ""
    };
    let remedy = format!(
        "the program failed its own replay, and is not written; \
         {finer}name other wheels, or change that size"
    );
    inspection.require(&programmed.text, PROGRAM_FILE, &remedy)
}

fn middle_slice(cutter: &Cutter, body: &Body) -> Result<Slice> {
    Slice::near(body, cutter.flute_length / 2.0, Pieces::Core).map_err(|lost| {
        Error::refused(
            format!("a cross-section cannot be traced: {lost}"),
            "two surfaces just touch there; change a nearby size by a few hundredths",
        )
    })
}
