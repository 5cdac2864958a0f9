//! The figures of a comparison with finite elements, as rows for people and as a table.

use super::tables::table;
use crate::results::{Compared, Fea};
use crate::units::MICRONS_PER_MM;

/// Figures are shown to this many digits, which is more than the two models share.
const DIGITS: i32 = 4;

/// One figure, found both ways.
pub struct Row {
    /// With its unit.
    pub name: String,
    figure: Compared,
    /// From the result's unit to the one that is shown.
    scale: f64,
}

impl Row {
    /// The FEA's figure, the fast model's, and their difference.
    pub fn cells(&self) -> [String; 3] {
        let [fea, model] = [self.figure.fea, self.figure.model].map(|value| self.scale * value);
        let whole_digits = if fea == 0.0 {
            1
        } else {
            fea.abs().log10().floor() as i32 + 1
        };
        let decimals = (DIGITS - whole_digits).max(0) as usize;
        [
            format!("{fea:.decimals$}"),
            format!("{model:.decimals$}"),
            format!("{:+.1}%", 100.0 * self.figure.difference()),
        ]
    }
}

pub fn rows(fea: &Fea) -> Vec<Row> {
    let row = |name: String, figure: Compared, scale: f64| Row {
        name,
        figure,
        scale,
    };
    let mut rows = Vec::new();
    for (axis, figure) in ["x", "y"].into_iter().zip(fea.tip_compliance) {
        rows.push(row(
            format!("tip compliance in {axis}, µm/N"),
            figure,
            MICRONS_PER_MM,
        ));
    }
    for (order, figure) in ["first", "second"].into_iter().zip(fea.frequencies) {
        rows.push(row(format!("{order} frequency, Hz"), figure, 1.0));
    }
    if let Some(cut) = &fea.cut {
        let name = format!("deflection in the cut at {:.0}°, µm", cut.angle);
        rows.push(row(name, cut.tip_deflection, MICRONS_PER_MM));
    }
    if let Some(peak) = fea.stress.peak {
        rows.push(row(
            format!("peak stress {}, N/mm²", load_words(fea)),
            peak,
            1.0,
        ));
    }
    rows
}

/// What the stress is under.
pub fn load_words(fea: &Fea) -> &'static str {
    if fea.cut.is_some() {
        "in the cut"
    } else {
        "under 1 N"
    }
}

pub fn stress_table(fea: &Fea) -> String {
    let rows = fea.stress.by_height.iter();
    table(
        ["z", "fea", "model"],
        rows.map(|row| [row.z, row.stress.fea, row.stress.model]),
    )
}
