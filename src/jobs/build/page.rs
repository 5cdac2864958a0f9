//! The drawings and plots that go on the page of a built tool.

use super::analysis::Analysis;
use super::geometry::GroundTool;
use crate::design::Design;
use crate::error::Sketch;
use crate::output::page::along_edge::along_edge;
use crate::output::page::nose::nose;
use crate::output::page::view::view;
use crate::output::page::{self, DrawnWheel, Sheets, drawing, plots};
use crate::results::Build;

/// The chord error of the drawn cross-section, as a share of the tool's radius. It is far below a
/// pixel, and a finer one only lengthens the page.
const DRAWN_CHORD_ERROR: f64 = 1e-4;

/// The text of `report.html`.
pub fn html(
    design: &Design,
    tool: &GroundTool,
    analysis: &Analysis,
    result: &Build,
    setup_sheet: &str,
    drawing_svg: &str,
) -> String {
    let cutter = &tool.planned.cutter;
    let unit = cutter.unit;
    let solid = tool.solid.as_ref().ok();
    let program = &tool.programmed.program;
    let sheets = Sheets {
        view: solid.map(|solid| view(solid, tool.body.radius, cutter.flute_length)),
        drawing: drawing_svg,
        section: section_drawing(tool),
        wheels: program
            .wheels()
            .iter()
            .map(|own| DrawnWheel {
                svg: drawing::wheel(own.tool_number, &own.wheel, unit),
                dressing: own.wheel.size.words(unit),
            })
            .collect(),
        machine: drawing::machine_in(unit, &program.machine, program.stickout)
            .into_iter()
            .chain(
                program
                    .packs()
                    .filter(|pack| !pack[0].riders.is_empty())
                    .map(|pack| drawing::pack_in(unit, pack)),
            )
            .collect(),
        blank: drawing::blank(&tool.planned.plan.blank, unit),
        setup: setup_sheet,
        plots: nose(&cutter.silhouette(), &result.inspection, unit)
            .into_iter()
            .chain(along_edge(&result.inspection, unit))
            .chain(all_plots(design, tool, analysis))
            .collect(),
    };
    page::tool(cutter, result, &sheets)
}

fn section_drawing(tool: &GroundTool) -> String {
    let cutter = &tool.planned.cutter;
    let z = tool.middle.inertia.z;
    let sketch = Sketch::of(cutter, &tool.planned.setup.flutes, z, None);
    let outlines = tool.middle.polygons(DRAWN_CHORD_ERROR * tool.body.radius);
    drawing::section(cutter, &sketch, Some(outlines)).svg()
}

fn all_plots(design: &Design, tool: &GroundTool, analysis: &Analysis) -> Vec<String> {
    let unit = tool.planned.cutter.unit;
    let mut svgs = vec![
        plots::inertia(&tool.sections, unit),
        plots::bending(&analysis.bent.model, unit),
    ];
    if let (Some(milled), Some(response)) = (&analysis.milled, &analysis.bent.response) {
        svgs.push(plots::forces(&milled.forces));
        svgs.extend(plots::deflections(response, &milled.cut, unit));
    }
    svgs.extend(plots::serration_in(unit, &design.teeth));
    if let Some(chatter) = &analysis.chatter {
        svgs.push(chatter.chart.svg(&chatter.result, unit));
    }
    svgs
}
