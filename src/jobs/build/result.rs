//! The figures of a build, gathered into its result.

use super::analysis::Analysis;
use super::geometry::GroundTool;
use crate::design::Design;
use crate::jobs::Options;
use crate::jobs::planned::Planned;
use crate::output::cam::CamTool;
use crate::results::{
    AnalysisSolid, Body, Build, FORMAT, Fallbacks, Inspection, Pack, Program, Section, Serration,
    Setup, Solid,
};

/// The tool as CAM is to know it.
pub fn cam_tool<'a>(design: &'a Design, tool: &'a GroundTool, analysis: &Analysis) -> CamTool<'a> {
    CamTool {
        name: &design.name,
        cutter: &tool.planned.cutter,
        blank: &tool.planned.plan.blank,
        stickout: analysis.bent.stiffness.stickout,
        cut: analysis.milled.as_ref().map(|milled| milled.cut),
    }
}

pub fn gather(design: &Design, options: &Options, tool: &GroundTool, analysis: &Analysis) -> Build {
    let Planned {
        cutter,
        setup,
        plan,
    } = &tool.planned;
    let stability = analysis.chatter.as_ref().map(|own| own.result.clone());
    let solid_attempts = tool.solid.as_ref().ok().map(|solid| &solid.attempts);

    let mut warnings = tool.warnings();
    if let (Ok(_), Err(missing)) = (&tool.solid, &tool.simplified) {
        warnings.push(missing.cause().into());
    }
    if let Some(stability) = &stability {
        warnings.extend_from_slice(&stability.warnings);
    }

    Build {
        format: FORMAT,
        name: design.name.clone(),
        setup: Setup::of(cutter, setup, &tool.programmed.program.wheels()),
        packs: Pack::all(setup, &tool.programmed.program),
        measured: options.measured,
        blank: plan.blank.outline.iter().map(|&at| at.into()).collect(),
        serration: Serration::of(cutter, plan),
        program: Program::of(cutter, plan, &tool.programmed.program, &tool.removed),
        inspection: Inspection::of(&tool.inspection),
        section: Section::of(&tool.middle),
        body: Body::of(tool.sections.mass(cutter.material.density)),
        solid: Solid::of(&tool.solid, tool.exported_volume),
        analysis: tool.simplified.as_ref().ok().map(AnalysisSolid::of),
        fallbacks: Fallbacks::of(&tool.fallbacks, solid_attempts),
        cut_at: options.cut_at,
        stiffness: analysis.bent.stiffness.clone(),
        forces: analysis.milled.as_ref().map(|own| own.result.clone()),
        deflection: analysis.bent.deflection,
        stability,
        cam: cam_tool(design, tool, analysis).result(),
        warnings,
    }
}
