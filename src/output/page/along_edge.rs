//! The plots of a tooth's angles along its edge, as the replay of the program measures them.

use crate::numeric::V2;
use crate::output::plot::{Plot, Style};
use crate::results::{Inspection, InspectionRow};
use crate::units::LengthUnit;

/// Each plot's title, and the items of the inspection that it shows.
const PLOTS: [(&str, &[&str]); 2] = [
    (
        "Rake and relief along edge 1",
        &["rake", "primary relief", "secondary relief"],
    ),
    (
        "Helix and flute angle along edge 1",
        &["helix", "flute angle"],
    ),
];

/// Measured angles are drawn whole, and designed ones dashed over them.
pub fn along_edge(inspection: &Inspection, unit: LengthUnit) -> [String; 2] {
    PLOTS.map(|(title, items)| {
        let mut plot = Plot::new(title, unit.axis("height from the tip"), "degrees")
            .with_zero()
            .with_x_zero();
        for (colour, item) in items.iter().enumerate() {
            let measured = by_height(inspection, item, |row| row.measured);
            let wanted = by_height(inspection, item, |row| Some(row.wanted));
            if !measured.is_empty() {
                plot = plot.draw(item, Style::Line, colour, vec![measured]).draw(
                    "",
                    Style::Dashed,
                    colour,
                    vec![wanted],
                );
            }
        }
        plot.svg()
    })
}

fn by_height(
    inspection: &Inspection,
    item: &str,
    value: fn(&InspectionRow) -> Option<f64>,
) -> Vec<V2> {
    let rows = inspection.rows.iter().chain(&inspection.along);
    let mut points: Vec<V2> = rows
        .filter(|row| row.item == item && row.tooth == Some(1))
        .filter_map(|row| Some(V2::new(row.z?, value(row)?)))
        .collect();
    points.sort_by(|a, b| a.x.total_cmp(&b.x));
    points
}
