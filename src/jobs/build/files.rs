//! Every file of a build, by topic.
//!
//! A file that this design does not have is listed too, with no content. Writing the folder then
//! removes any that an earlier design left under that name.

use super::analysis::Analysis;
use super::geometry::GroundTool;
use super::page;
use super::result::cam_tool;
use crate::design::Design;
use crate::error::Result;
use crate::input::wheel_text;
use crate::jobs::Outcome;
use crate::jobs::planned::{PROGRAM_FILE, Planned};
use crate::milling::Edges;
use crate::output::drawing::{Drawing, Subject};
use crate::output::{Files, dxf, file, optional_file, sheet, tables};
use crate::plan::Plan;
use crate::results::Build;
use crate::solid::{analysis_step_text, step_text};
use crate::wheel::{Shape, Wheel};

/// The chord error of `section.dxf`, mm. It is a tenth of the finest tolerance of the inspection.
const DXF_CHORD_ERROR: f64 = 1e-4;

/// A serrated tool has at most one form wheel for each flute, and at most this many flutes.
const MOST_FORM_WHEELS: usize = 12;

pub fn all(
    design: &Design,
    tool: &GroundTool,
    analysis: &Analysis,
    outcome: &Outcome<Build>,
    solid_files: Files,
) -> Files {
    let Planned { cutter, plan, .. } = &tool.planned;
    let program = &tool.programmed.program;
    let setup_sheet = sheet::sheet(&design.name, cutter, plan, program, &tool.warnings());
    let (drawing, shape_files) = rayon::join(|| drawing(design, tool), || shape_files(tool));
    let drawing_svg = drawing.svg();
    let (page, drawing_dxf) = rayon::join(
        || {
            page::html(
                design,
                tool,
                analysis,
                &outcome.result,
                &setup_sheet,
                &drawing_svg,
            )
        },
        || drawing.dxf(),
    );

    let mut files = vec![
        file(PROGRAM_FILE, tool.programmed.text.as_str()),
        file("report.html", page),
        optional_file("refusal.html", None::<String>),
        file("setup.txt", setup_sheet),
        file("report.json", outcome.report.to_json() + "\n"),
        file("drawing.svg", drawing_svg),
        file("drawing.dxf", drawing_dxf),
    ];
    files.extend(solid_files);
    files.extend(shape_files);
    files.extend(cam_tool(design, tool, analysis).files());
    files.extend(form_wheel_files(plan));
    files.extend(analysis_files(analysis));
    files
}

pub fn solid_files(name: &str, tool: &GroundTool) -> Result<Files> {
    let solid = tool.solid.as_ref().ok();
    let simplified = tool.simplified.as_ref().ok();
    let (step, analysis_step) = rayon::join(
        || solid.map(|solid| step_text(solid, name)),
        || simplified.map(|solid| analysis_step_text(solid, name)),
    );
    let stl = solid.map(|solid| solid.mesh.stl()).transpose()?;
    Ok(vec![
        optional_file("tool.step", step),
        optional_file("analysis.step", analysis_step),
        optional_file("tool.stl", stl),
    ])
}

fn drawing(design: &Design, tool: &GroundTool) -> Drawing {
    Drawing::of(&Subject {
        name: &design.name,
        cutter: &tool.planned.cutter,
        blank: &tool.planned.plan.blank,
        solid: tool.solid.as_ref().ok(),
        section: &tool.middle,
    })
}

/// The cross-sections and the cutting edges.
fn shape_files(tool: &GroundTool) -> Files {
    let cutter = &tool.planned.cutter;
    let teeth = &cutter.teeth;
    let edges = Edges::of(teeth, cutter.flute_length);

    let edge_points = tables::edge_points(teeth, cutter.flute_length);

    vec![
        file("section.dxf", dxf::section(&tool.middle, DXF_CHORD_ERROR)),
        file("inertia.csv", tables::inertia(&tool.sections)),
        file("edges.csv", tables::edges(&edges, cutter)),
        file("edge-points.csv", edge_points),
    ]
}

/// Each form wheel of a serrated tool, as a wheel file and as a drawing for the dresser.
fn form_wheel_files(plan: &Plan) -> Files {
    let wheels = match &plan.serrating {
        Some(serrating) => &serrating.form_wheels[..],
        None => &[],
    };

    let mut files = Files::new();
    for index in 0..MOST_FORM_WHEELS {
        let stem = format!("serration-wheel-{}", index + 1);
        let text = wheels.get(index).and_then(form_wheel_text);
        let drawing = wheels.get(index).map(|wheel| dxf::wheel(&wheel.outline));
        files.push(optional_file(&format!("{stem}.toml"), text));
        files.push(optional_file(&format!("{stem}.dxf"), drawing));
    }
    files
}

fn form_wheel_text(wheel: &Wheel) -> Option<String> {
    match &wheel.size.shape {
        Shape::Free(knots) => Some(wheel_text(knots)),
        _ => None,
    }
}

fn analysis_files(analysis: &Analysis) -> Files {
    let milled = analysis.milled.as_ref();
    let forces = milled.map(|milled| tables::forces(&milled.forces));

    let mut files = vec![optional_file("forces.csv", forces)];
    files.extend(analysis.bent.files());
    if let Some(chatter) = &analysis.chatter {
        files.extend(chatter.chart.files(&chatter.result));
    }
    files
}
