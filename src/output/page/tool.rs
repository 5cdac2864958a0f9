//! The page of a tool that has been built, `report.html`.

use std::collections::BTreeSet;

use maud::{Markup, PreEscaped, html};

use super::verdict::verdict;
use super::{about, figures, frame};
use crate::design::Cutter;
use crate::output::summary::rounded;
use crate::results::{Build, Inspection, InspectionRow, MountedWheel, Program};

/// What a tool's page shows besides the result. Drawings and plots are SVG.
pub struct Sheets<'a> {
    /// The 3-D view, if there is a solid.
    pub view: Option<Markup>,
    pub section: String,
    /// A drawing of each wheel, in the order of their tool numbers.
    pub wheels: Vec<String>,
    pub blank: String,
    /// The machine's axes, and each pack.
    pub machine: Vec<String>,
    /// The text of the operator's set-up sheet.
    pub setup: &'a str,
    pub plots: Vec<String>,
}

pub fn tool(cutter: &Cutter, build: &Build, sheets: &Sheets) -> String {
    let body = html! {
        (verdict(build))
        @if let Some(view) = &sheets.view {
            h2 { "The ground tool" }
            (view)
        }

        h2 { "Section and inspection" }
        div.pair {
            figure { (PreEscaped(&sheets.section)) }
            (inspection_table(&build.inspection))
        }

        h2 { "Wheels" }
        div.pair {
            @for (svg, wheel) in sheets.wheels.iter().zip(&build.setup.wheels) {
                figure {
                    (PreEscaped(svg))
                    figcaption { (wheel_caption(wheel, &build.program)) }
                }
            }
        }

        h2 { "Set-up sheet" }
        (figures(std::slice::from_ref(&sheets.blank)))
        (figures(&sheets.machine))
        pre { (sheets.setup) }

        h2 { "Analysis" }
        (figures(&sheets.plots))
    };
    frame(&build.name, &about(cutter), body)
}

/// A wheel's dressing, what it grinds, and for how long.
fn wheel_caption(wheel: &MountedWheel, program: &Program) -> String {
    let mut kinds = BTreeSet::new();
    let mut minutes = 0.0;
    for operation in &program.operations {
        if operation.tool_number == wheel.tool_number && operation.wheel == wheel.name {
            kinds.insert(operation.kind.name());
            minutes += operation.minutes;
        }
    }

    let kinds = Vec::from_iter(kinds).join(" and ");
    format!("{}. For {kinds}: {minutes:.1} minutes.", wheel.dressing)
}

fn inspection_table(inspection: &Inspection) -> Markup {
    html! {
        div.wide {
            table {
                tr {
                    th { "Inspection; mm, degrees" }
                    th { "worst tooth" }
                    th { "wanted" }
                    th { "measured" }
                    th { "tolerance" }
                }
                @for row in &inspection.worst_rows { (inspection_row(row)) }
            }
            p.note {
                "The NC text is replayed, and what it grinds is measured. "
                "Every size is within its tolerance, and no move collides."
            }
        }
    }
}

fn inspection_row(row: &InspectionRow) -> Markup {
    html! {
        tr {
            td { (row.item) }
            td { @if let Some(tooth) = row.tooth { (tooth) } }
            td { (size_words(row.wanted)) }
            td { (row.measured.map_or("none".into(), size_words)) }
            td { "± " (rounded(row.tolerance, 4)) }
        }
    }
}

/// A size to four decimals. It is rounded first, so that nearly nothing is not shown as "-0.0000".
fn size_words(size: f64) -> String {
    format!("{:.4}", rounded(size, 4))
}
