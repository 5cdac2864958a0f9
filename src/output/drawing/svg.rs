//! A drawing's marks as SVG, which prints at its true size on A4.

use std::fmt::{self, Write};

use super::view::SHEET;
use crate::numeric::V2;
use crate::output::marks::{CHAIN_DASHES, Layer, Mark, Text};
use crate::output::plot::escaped;
use crate::output::polyline::Polyline;
use crate::output::summary::{rounded, short};

/// A font's size over the height of its capitals, in the usual sans-serif fonts.
const SIZE_BY_CAPITAL: f64 = 1.39;

/// A point of the sheet as SVG has it: with y downward, and to a hundredth of a millimetre.
struct At(V2);

impl fmt::Display for At {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y] = [self.0.x, SHEET.y - self.0.y].map(|own| rounded(own, 2));
        write!(f, "{x} {y}")
    }
}

pub fn document(marks: &[Mark]) -> String {
    let mut svg = String::new();
    write_document(&mut svg, marks).expect("a string takes any text");
    svg
}

fn write_document(svg: &mut String, marks: &[Mark]) -> fmt::Result {
    let [width, height] = SHEET.into();
    writeln!(
        svg,
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}mm' height='{height}mm' \
         viewBox='0 0 {width} {height}' role='img' aria-label='The dimensioned drawing of the tool' \
         font-family='Arial, Helvetica, sans-serif' stroke-linejoin='round' stroke-linecap='round'>\
         <rect width='{width}' height='{height}' fill='#fff'/>"
    )?;
    write_marks(svg, marks)?;
    writeln!(svg, "</svg>")
}

fn write_marks(svg: &mut String, marks: &[Mark]) -> fmt::Result {
    // A view has thousands of lines, so those of one layer that follow each other share a path.
    let share_a_path = |one: &Mark, other: &Mark| match (one, other) {
        (Mark::Line(one, _), Mark::Line(other, _)) => one == other,
        _ => false,
    };

    for run in marks.chunk_by(share_a_path) {
        match &run[0] {
            Mark::Line(layer, _) => {
                open_path(svg, *layer)?;
                for mark in run {
                    if let Mark::Line(_, polyline) = mark {
                        write_polyline(svg, polyline)?;
                    }
                }
                writeln!(svg, "'/>")?;
            }
            Mark::Hatch(hatch) => {
                open_path(svg, Layer::Hatch)?;
                for &[from, to] in &hatch.strokes {
                    write!(svg, "M{}L{}", At(from), At(to))?;
                }
                writeln!(svg, "'/>")?;
            }
            Mark::Arrowhead(corners) => {
                let [a, b, c] = corners.map(At);
                writeln!(svg, "<path d='M{a}L{b}L{c}Z'/>")?;
            }
            Mark::Text(_, text) => write_text(svg, text)?,
            Mark::Dimension(dimension) => write_marks(svg, &dimension.picture)?,
        }
    }
    Ok(())
}

fn open_path(svg: &mut String, layer: Layer) -> fmt::Result {
    let width = layer.pen_width();
    write!(
        svg,
        "<path fill='none' stroke='#000' stroke-width='{width}' "
    )?;
    if layer == Layer::Centre {
        let dashes = CHAIN_DASHES.map(|length| length.to_string()).join(" ");
        write!(svg, "stroke-dasharray='{dashes}' ")?;
    }
    write!(svg, "d='")
}

fn write_polyline(svg: &mut String, polyline: &Polyline) -> fmt::Result {
    let vertices = &polyline.vertices;
    let Some(first) = vertices.first() else {
        return Ok(());
    };
    write!(svg, "M{}", At(first.at))?;

    let ends = vertices[1..].iter().chain(polyline.closed.then_some(first));
    for (start, end) in vertices.iter().zip(ends) {
        if start.bulge == 0.0 {
            write!(svg, "L{}", At(end.at))?;
        } else {
            let radius = short(start.radius_to(end.at).abs());
            let is_long = u8::from(start.bulge.abs() > 1.0);
            let is_clockwise = u8::from(start.bulge < 0.0);
            write!(
                svg,
                "A{radius} {radius} 0 {is_long} {is_clockwise} {}",
                At(end.at)
            )?;
        }
    }
    Ok(())
}

fn write_text(svg: &mut String, text: &Text) -> fmt::Result {
    write!(svg, "<text transform='translate({})", At(text.at))?;
    if text.angle != 0.0 {
        write!(svg, " rotate({})", short(-text.angle.to_degrees()))?;
    }
    writeln!(
        svg,
        "' y='{}' font-size='{}' text-anchor='{}'>{}</text>",
        short(text.height / 2.0),
        short(SIZE_BY_CAPITAL * text.height),
        if text.is_centred { "middle" } else { "start" },
        escaped(&text.words)
    )
}
