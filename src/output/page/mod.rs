//! Pages of HTML that stand alone, with their styles, scripts and drawings inside them.
//!
//! This module holds the frame that all pages share. `maud` escapes every value that is put into a
//! page, so a user's text is only ever text.

pub mod along_edge;
mod cam;
pub mod drawing;
mod fea;
pub mod nose;
pub mod plots;
mod refusal;
mod tool;
mod verdict;
pub mod view;

pub use fea::fea;
pub use refusal::refusal;
pub use tool::{DrawnWheel, Sheets, tool};

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::summary::short;
use crate::design::{Cutter, Nose};
use crate::error::printable;
use crate::units::{LengthUnit, MM_PER_INCH};

/// A page may use its own styles and scripts, and may fetch nothing.
const SECURITY_POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// A whole page, headed by a name and one line about it.
pub fn frame(name: &str, about: &str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(PreEscaped(SECURITY_POLICY));
                title { (name) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                header { h1 { (name) } p { (about) } }
                (body)
                footer {
                    "Flutesmith " (env!("CARGO_PKG_VERSION")) ". These results are simulated: "
                    "no Flutesmith program has run on a real grinder."
                }
            }
        }
    };

    page.into_string()
        .lines()
        .map(|line| printable(line) + "\n")
        .collect()
}

/// Drawings and plots, two to a row.
pub fn figures(svgs: &[String]) -> Markup {
    html! {
        div.pair {
            @for svg in svgs { figure { (PreEscaped(svg)) } }
        }
    }
}

/// A cutter's main sizes in one line.
fn about(cutter: &Cutter) -> String {
    let teeth = &cutter.teeth;
    let mut helices = Vec::new();
    for flute in 0..teeth.count() {
        let [at_tip, at_end] = [0.0, cutter.flute_length].map(|z| short(teeth.helix_at(flute, z)));
        let words = if at_tip == at_end {
            format!("{at_tip}°")
        } else {
            format!("{at_tip}° to {at_end}°")
        };
        if !helices.contains(&words) {
            helices.push(words);
        }
    }

    let unit = cutter.unit;
    let diameter = 2.0 * teeth.radius;
    let in_the_other_unit = match unit {
        LengthUnit::Millimetre => format!("{:.4} in", diameter / MM_PER_INCH),
        LengthUnit::Inch => LengthUnit::Millimetre.words(diameter),
    };
    let taper = if teeth.taper == 0.0 {
        String::new()
    } else {
        format!(" tapering by {}° a side", short(teeth.taper))
    };
    let nose = match teeth.nose {
        Nose::Square => String::new(),
        Nose::Radius(radius) => format!(", corner radius {}", unit.words(radius)),
        Nose::Chamfer { width, angle } => {
            format!(", chamfer {} at {}°", unit.words(width), short(angle))
        }
        Nose::Ball => ", ball nose".into(),
    };
    format!(
        "⌀ {} ({in_the_other_unit}){taper}{nose}, {} flutes, helix {}, {}-hand cut; \
         flute length {}, overall length {}",
        unit.words(diameter),
        teeth.count(),
        helices.join(" and "),
        if teeth.left_cut { "left" } else { "right" },
        unit.words(cutter.flute_length),
        unit.words(cutter.overall_length)
    )
}
