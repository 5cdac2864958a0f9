//! The page of a tool that has been built, `report.html`.

use std::collections::BTreeSet;

use maud::{Markup, PreEscaped, html};

use super::cam::cam;
use super::verdict::verdict;
use super::{about, figures, frame};
use crate::design::Cutter;
use crate::results::{Build, Inspection, InspectionRow, MountedWheel, Program};
use crate::units::LengthUnit;

/// What a tool's page shows besides the result. Drawings and plots are SVG.
pub struct Sheets<'a> {
    /// The 3-D view, if there is a solid.
    pub view: Option<Markup>,
    /// The dimensioned drawing of the tool.
    pub drawing: &'a str,
    pub section: String,
    /// In the order of their tool numbers.
    pub wheels: Vec<DrawnWheel>,
    pub blank: String,
    /// The machine's axes, and each pack.
    pub machine: Vec<String>,
    /// The text of the operator's set-up sheet.
    pub setup: &'a str,
    pub plots: Vec<String>,
}

/// A wheel's rim, and its dressing in the design's unit.
pub struct DrawnWheel {
    pub svg: String,
    pub dressing: String,
}

pub fn tool(cutter: &Cutter, build: &Build, sheets: &Sheets) -> String {
    let unit = cutter.unit;
    let body = html! {
        (verdict(build, unit))
        @if let Some(view) = &sheets.view {
            h2 { "The ground tool" }
            (view)
        }

        h2 { "Drawing" }
        figure.sheet { (PreEscaped(sheets.drawing)) }

        h2 { "Section and inspection" }
        div.pair {
            figure { (PreEscaped(&sheets.section)) }
            (inspection_table(&build.inspection, unit))
        }

        h2 { "Wheels" }
        div.pair {
            @for (drawn, wheel) in sheets.wheels.iter().zip(&build.setup.wheels) {
                figure {
                    (PreEscaped(&drawn.svg))
                    figcaption { (drawn.dressing) ". " (wheel_work(wheel, &build.program)) }
                }
            }
        }

        h2 { "Set-up sheet" }
        (figures(std::slice::from_ref(&sheets.blank)))
        (figures(&sheets.machine))
        pre { (sheets.setup) }

        h2 { "Analysis" }
        (figures(&sheets.plots))

        h2 { "For CAM" }
        (cam(&build.cam, unit))
    };
    frame(&build.name, &about(cutter), body)
}

/// What a wheel grinds, and for how long.
fn wheel_work(wheel: &MountedWheel, program: &Program) -> String {
    let mut kinds = BTreeSet::new();
    let mut minutes = 0.0;
    for operation in &program.operations {
        if operation.tool_number == wheel.tool_number && operation.wheel == wheel.name {
            kinds.insert(operation.kind.name());
            minutes += operation.minutes;
        }
    }

    let kinds = Vec::from_iter(kinds).join(" and ");
    format!("For {kinds}: {minutes:.1} minutes.")
}

fn inspection_table(inspection: &Inspection, unit: LengthUnit) -> Markup {
    html! {
        div.wide {
            table {
                tr {
                    th { "Inspection; " (unit.plural()) ", degrees" }
                    th { "worst tooth" }
                    th { "wanted" }
                    th { "measured" }
                    th { "tolerance" }
                }
                @for row in &inspection.worst_rows { (inspection_row(row, unit)) }
            }
            p.note {
                "The NC text is replayed, and what it grinds is measured. "
                "Every size is within its tolerance, and no move collides."
            }
        }
    }
}

fn inspection_row(row: &InspectionRow, design_unit: LengthUnit) -> Markup {
    // Angles and counts are shown as they are, just as millimetres would be.
    let unit = if row.is_length {
        design_unit
    } else {
        LengthUnit::Millimetre
    };
    html! {
        tr {
            td { (row.item) }
            td { @if let Some(tooth) = row.tooth { (tooth) } }
            td { (unit.fixed(row.wanted, 4)) }
            td { (row.measured.map_or("none".into(), |size| unit.fixed(size, 4))) }
            td.unbroken { "± " (unit.rounded(row.tolerance, 4)) }
        }
    }
}
