//! The page of a comparison with finite elements, `fea.html`.

use std::collections::BTreeMap;

use maud::{Markup, html};

use super::view::{Group, Scene};
use super::{about, figures, frame};
use crate::design::Cutter;
use crate::fea::calculix::{Stress, greatest_principal};
use crate::fea::{Mesh, Triangle};
use crate::numeric::{V2, V3, greatest};
use crate::output::fea::{Row, load_words, rows};
use crate::output::plot::{GREY, Plot, Style};
use crate::results::Fea;

/// The colours of the bands of stress, from dark to light, so that they print in order. The last is
/// for what lies above the peak that is compared.
const BANDS: [[u8; 3]; 9] = [
    [0x3b, 0x4a, 0x8f],
    [0x36, 0x6a, 0xa6],
    [0x2c, 0x8d, 0xa3],
    [0x2f, 0xab, 0x8c],
    [0x6c, 0xc4, 0x62],
    [0xb8, 0xd4, 0x3a],
    [0xf3, 0xd2, 0x2e],
    [0xf2, 0x93, 0x2b],
    [0xd2, 0x3b, 0x32],
];
/// Each side of an element is drawn in this many pieces, so that the bands have smooth borders.
const PIECES: usize = 4;

/// `stresses` are those that the result compares, at each node of the mesh.
pub fn fea(cutter: &Cutter, result: &Fea, mesh: &Mesh, stresses: &[Stress]) -> String {
    let body = html! {
        section.verdict.doubt[!result.warnings.is_empty()] {
            h2 { "Finite elements beside the fast model" }
            div.wide {
                table {
                    tr { th {} th { "CalculiX" } th { "fast model" } th { "difference" } }
                    @for row in rows(result) { (table_row(&row)) }
                }
            }
            @for warning in &result.warnings { p { "Warning: " (warning) } }
        }

        h2 { "Greatest principal stress " (load_words(result)) }
        (coloured_tool(cutter, result, mesh, stresses))
        p.note {
            "The mesh has " (result.mesh.tetrahedra) " ten-node tetrahedra, and is held rigidly at "
            "its far face. Stresses at the loaded edges and at that face show how they are modelled, "
            "so the comparison keeps clear of both."
        }
        (figures(&[stress_plot(result)]))
    };
    frame(&result.name, &about(cutter), body)
}

fn table_row(row: &Row) -> Markup {
    html! {
        tr {
            td { (row.name) }
            @for cell in row.cells() { td { (cell) } }
        }
    }
}

fn coloured_tool(cutter: &Cutter, result: &Fea, mesh: &Mesh, stresses: &[Stress]) -> Markup {
    let principal: Vec<f64> = stresses.iter().map(greatest_principal).collect();
    let of_all = || greatest(principal.iter().copied());
    let top = result
        .stress
        .peak
        .map_or_else(of_all, |peak| peak.fea)
        .max(f64::MIN_POSITIVE);
    let width = top / (BANDS.len() - 1) as f64;

    let mut pieces = Pieces::default();
    for triangle in &mesh.triangles {
        pieces.add(mesh, triangle, &principal);
    }
    let mut groups: Vec<Group> = (0..BANDS.len())
        .map(|band| band_group(band, width))
        .collect();
    for corners in pieces.triangles {
        let stress = corners
            .iter()
            .map(|&corner| pieces.stresses[corner])
            .sum::<f64>()
            / 3.0;
        let band = ((stress / width) as usize).min(BANDS.len() - 1);
        groups[band].corners.extend(corners);
    }

    let scene = Scene {
        points: pieces.points,
        key: groups
            .iter()
            .map(|group| (group.name.clone(), group.colour))
            .collect(),
        groups,
        facing: result.stress.fea_at.map_or(0.0, |[x, y, _]| y.atan2(x)),
        description: "The tool, coloured by stress.",
        remedy: "Give a larger --size.",
    };
    scene.view(
        cutter.teeth.radius,
        cutter.flute_length.max(result.stickout),
    )
}

/// A band is `width` N/mm² wide.
fn band_group(band: usize, width: f64) -> Group {
    let decimals = (1.0 - width.log10().floor()).clamp(0.0, 6.0) as usize;
    let [low, high] = [band, band + 1].map(|count| count as f64 * width);
    let name = match band {
        0 => format!("under {high:.decimals$} N/mm²"),
        _ if band + 1 == BANDS.len() => format!("over {low:.decimals$} N/mm²"),
        _ => format!("{low:.decimals$} to {high:.decimals$}"),
    };
    Group {
        name,
        colour: BANDS[band],
        corners: Vec::new(),
    }
}

/// The surface as small flat triangles.
#[derive(Default)]
struct Pieces {
    points: Vec<[f64; 3]>,
    /// At each point, in N/mm².
    stresses: Vec<f64>,
    triangles: Vec<[usize; 3]>,
    /// The place of each point, by its face and its shares of the mesh's corners. Points are shared
    /// within a face only, so that its edges stay sharp.
    known: BTreeMap<(usize, Vec<(usize, usize)>), usize>,
}

impl Pieces {
    fn add(&mut self, mesh: &Mesh, triangle: &Triangle, principal: &[f64]) {
        let mut place_of = |i: usize, j: usize| {
            let counts = [PIECES - i - j, i, j];
            let mut shares: Vec<_> = triangle.nodes.into_iter().zip(counts).collect();
            shares.retain(|&(_, count)| count > 0);
            shares.sort_unstable();

            *self
                .known
                .entry((triangle.face, shares))
                .or_insert_with(|| {
                    let weights =
                        Triangle::weights(counts.map(|count| count as f64 / PIECES as f64));
                    let nodes = || triangle.nodes.into_iter().zip(weights);
                    let point: V3 = nodes()
                        .map(|(node, weight)| mesh.nodes[node] * weight)
                        .sum();
                    self.stresses
                        .push(nodes().map(|(node, weight)| principal[node] * weight).sum());
                    self.points.push(point.into());
                    self.points.len() - 1
                })
        };

        for i in 0..PIECES {
            for j in 0..PIECES - i {
                let [first, second] = [place_of(i + 1, j), place_of(i, j + 1)];
                self.triangles.push([place_of(i, j), first, second]);
                if i + j + 1 < PIECES {
                    self.triangles.push([first, place_of(i + 1, j + 1), second]);
                }
            }
        }
    }
}

fn stress_plot(result: &Fea) -> String {
    let rows = &result.stress.by_height;
    let top = greatest(rows.iter().map(|row| row.stress.fea.max(row.stress.model)));
    let limits = result
        .stress
        .clear
        .map(|z| vec![V2::new(z, 0.0), V2::new(z, top)]);

    Plot::new(
        "The greatest stress at each height",
        "height from the tip, mm",
        "N/mm²",
    )
    .with_zero()
    .line("CalculiX", rows.iter().map(|row| (row.z, row.stress.fea)))
    .styled_line(
        "fast model",
        Style::Dashed,
        rows.iter().map(|row| (row.z, row.stress.model)),
    )
    .draw("compared between", Style::Hair, GREY, limits.into())
    .svg()
}
