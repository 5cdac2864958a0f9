//! The tool's cross-section, with the design's sizes and whatever goes wrong in grinding it.
//!
//! Sketches and sizes are laid out in the right-cut frame, and mirrored for a left-cut tool as they
//! are drawn.

use std::f64::consts::TAU;

use nalgebra::Rotation2;

use crate::design::{Cutter, Relief};
use crate::error::{Gouge, Sketch};
use crate::numeric::{V2, polar, spaced};
use crate::output::plot::{BLUE, GREEN, GREY, Plot, RED, SKY, Style};
use crate::output::summary::short;
use crate::units::LengthUnit;

// The layout, in radii of the tool. Sizes stand outside the tool, and inside the picture.

/// From the axis to the picture's border.
const PICTURE_REACH: f64 = 1.6;
/// From the axis to the ends of the lines that bound the flute, and to the flute angle's text.
const FLUTE_LINES_REACH: f64 = 1.42;
/// The radius of the arc between those lines.
const FLUTE_ARC_RADIUS: f64 = 1.36;
/// From the edge to the outer end of the rake's line, which ends beside the flute's line.
const RAKE_LINE_LENGTH: f64 = 0.42;
const RAKE_TEXT_RADIUS: f64 = 1.47;
const DIAMETER_LINE_REACH: f64 = 1.2;
const DIAMETER_TEXT_RADIUS: f64 = 1.28;
/// The length of the lines that bound the land, and the distance of its text from it.
const LAND_LINE_LENGTH: f64 = 0.15;
const LAND_TEXT_DISTANCE: f64 = 0.3;
/// The radius of the ring round a gouge, and the distance of its text towards the axis.
const GOUGE_RING_RADIUS: f64 = 0.07;
const GOUGE_TEXT_DISTANCE: f64 = 0.2;
/// The enlarged view of an edge is centred at this radius, to take in the rake face.
const DETAIL_CENTRE_RADIUS: f64 = 0.8;
/// From an enlarged view's centre to its border.
const DETAIL_REACH: f64 = 0.4;

/// The core's text stands at this share of the core's radius.
const CORE_TEXT_SHARE: f64 = 0.2;
/// The core and the diameter are marked this share of a turn from the edge, far from other sizes.
const DIAMETERS_TURN: f64 = 0.45;
/// The chords in an arc. A whole circle is then within a tenth of a pixel.
const ARC_STEPS: usize = 120;

type Path = Vec<V2>;

/// The cross-section at the sketch's height. `ground` is the finished section in the tool frame.
/// Without it, the sketch's grooves are drawn on the bar.
pub fn section(cutter: &Cutter, sketch: &Sketch, ground: Option<Vec<Path>>) -> Plot {
    let radius = radius_of(cutter, sketch);
    let title = format!(
        "Cross-section at z = {}, seen from the shank",
        cutter.unit.words(sketch.z)
    );
    let corner = V2::repeat(PICTURE_REACH * radius);
    let mut plot = Plot::new(&title, cutter.unit.axis("x"), cutter.unit.axis("y"))
        .equal_axes()
        .within(-corner, corner);

    plot = match ground {
        Some(rings) => draw_ground_tool(plot, rings),
        None => draw_grooves(plot, cutter, sketch),
    };

    let wheel = paths_in_tool_frame(cutter, &sketch.wheel);
    plot = plot
        .draw("the wheel, as it passes", Style::Hair, SKY, wheel)
        .draw("", Style::Hair, GREY, vec![circle(radius)]);
    plot = draw_sizes(plot, cutter, sketch);
    draw_faults(plot, cutter, sketch)
}

/// A section enlarged about its gouge or, where there is none, about its edge. Returns `None` if
/// nothing was ground.
pub fn detail(section: Plot, cutter: &Cutter, sketch: &Sketch) -> Option<String> {
    let radius = radius_of(cutter, sketch);
    let centre = match sketch.gouge {
        Some(gouge) => gouge.place,
        None if sketch.grooves.is_empty() => return None,
        None => {
            let edge = cutter.teeth.edge_radians(sketch.flute, sketch.z);
            at(DETAIL_CENTRE_RADIUS * radius, edge)
        }
    };

    let centre = in_tool_frame(cutter, centre);
    let reach = V2::repeat(DETAIL_REACH * radius);
    let enlarged = section
        .titled("The same, enlarged")
        .within(centre - reach, centre + reach);
    Some(enlarged.svg())
}

/// The tool's radius at the sketch's height.
fn radius_of(cutter: &Cutter, sketch: &Sketch) -> f64 {
    cutter.teeth.side().radius_at(sketch.z)
}

fn draw_ground_tool(plot: Plot, rings: Vec<Path>) -> Plot {
    let outlines = rings
        .iter()
        .map(|ring| [&ring[..], &ring[..1]].concat())
        .collect();
    plot.draw("the tool as ground", Style::Area(0.3), GREY, rings)
        .draw("", Style::Line, GREY, outlines)
}

fn draw_grooves(mut plot: Plot, cutter: &Cutter, sketch: &Sketch) -> Plot {
    let bar = vec![circle(radius_of(cutter, sketch))];
    plot = plot.draw("the bar", Style::Area(0.12), GREY, bar);

    // Each groove is a series of its own, so that overlaps show darker. The key names the first.
    let mut name = if sketch.nearest {
        "the nearest flute that can be ground"
    } else {
        "flutes"
    };
    for groove in paths_in_tool_frame(cutter, &sketch.grooves) {
        plot = plot.draw(name, Style::Area(0.35), BLUE, vec![groove]);
        name = "";
    }
    plot
}

fn draw_sizes(mut plot: Plot, cutter: &Cutter, sketch: &Sketch) -> Plot {
    let teeth = &cutter.teeth;
    let flute = cutter.flute_at(sketch.flute, sketch.z);
    let edge = teeth.edge_radians(sketch.flute, sketch.z);

    let mut sizes = Dimensions::round(radius_of(cutter, sketch), cutter.unit);
    sizes.mark_flute(edge, flute.rake, flute.flute_angle, flute.core_radius);
    sizes.mark_diameters(edge + DIAMETERS_TURN * TAU, flute.core_radius);
    if let Some(relief) = cutter.relief_at(sketch.z) {
        // The land is marked on the tooth behind, clear of the rake.
        let edge_behind = teeth.edge_radians(teeth.previous(sketch.flute), sketch.z);
        sizes.mark_land(edge_behind, relief);
    }

    let core = vec![circle(flute.core_radius)];
    let lines = paths_in_tool_frame(cutter, &sizes.lines);
    plot =
        plot.draw("as designed", Style::Dashed, GREEN, core)
            .draw("", Style::Dashed, GREEN, lines);
    for (place, text) in sizes.texts {
        plot = plot.label(in_tool_frame(cutter, place), text);
    }
    plot
}

fn draw_faults(mut plot: Plot, cutter: &Cutter, sketch: &Sketch) -> Plot {
    let name = "ground by the wrong part of the wheel";
    let strays = paths_in_tool_frame(cutter, &sketch.strays);
    plot = plot.draw(name, Style::Bold, RED, strays);

    let Some(Gouge { place, depth }) = sketch.gouge else {
        return plot;
    };
    let radius = radius_of(cutter, sketch);
    let ring = circle(GOUGE_RING_RADIUS * radius)
        .into_iter()
        .map(|point| in_tool_frame(cutter, point + place))
        .collect();
    let depth = format!(
        "{} {} deep",
        cutter.unit.fixed(depth, 4),
        cutter.unit.symbol()
    );
    let beside = place - place.normalize() * GOUGE_TEXT_DISTANCE * radius;
    plot.draw("the deepest gouge", Style::Line, RED, vec![ring])
        .label(in_tool_frame(cutter, beside), depth)
}

/// The lines and the texts that mark the design's sizes. Places round the tool are in radians, and
/// the design's own angles in degrees.
struct Dimensions {
    /// The tool's radius.
    radius: f64,
    unit: LengthUnit,
    lines: Vec<Path>,
    texts: Vec<(V2, String)>,
}

impl Dimensions {
    fn round(radius: f64, unit: LengthUnit) -> Self {
        Self {
            radius,
            unit,
            lines: Vec::new(),
            texts: Vec::new(),
        }
    }

    fn line(&mut self, from: V2, to: V2) {
        self.lines.push(vec![from, to]);
    }

    fn text(&mut self, place: V2, text: String) {
        self.texts.push((place, text));
    }

    fn mark_flute(&mut self, edge: f64, rake: f64, flute_angle: f64, core_radius: f64) {
        let radius = self.radius;
        let reach = FLUTE_LINES_REACH * radius;
        let heel = edge - flute_angle.to_radians();
        let rake_face = edge - rake.to_radians();

        self.line(at(core_radius, edge), at(reach, edge));
        self.line(
            at(radius, edge) - at(radius - core_radius, rake_face),
            at(radius, edge) + at(RAKE_LINE_LENGTH * radius, rake_face),
        );
        self.line(at(radius, heel), at(reach, heel));
        self.lines.push(arc(FLUTE_ARC_RADIUS * radius, heel, edge));

        let over_flute = at(reach, (heel + edge) / 2.0);
        self.text(over_flute, format!("flute {}°", short(flute_angle)));
        let over_edge = at(RAKE_TEXT_RADIUS * radius, edge);
        self.text(over_edge, format!("rake {}°", short(rake)));
    }

    fn mark_diameters(&mut self, angle: f64, core_radius: f64) {
        let radius = self.radius;
        self.line(V2::zeros(), at(core_radius, angle));
        self.line(at(radius, angle), at(DIAMETER_LINE_REACH * radius, angle));

        let inside = at(CORE_TEXT_SHARE * core_radius, angle);
        self.text(
            inside,
            format!("core radius {}", self.unit.short(core_radius)),
        );
        let outside = at(DIAMETER_TEXT_RADIUS * radius, angle);
        self.text(outside, format!("⌀ {}", self.unit.short(2.0 * radius)));
    }

    fn mark_land(&mut self, edge: f64, relief: Relief) {
        let front = at(self.radius, edge);
        let back = Rotation2::new(edge) * relief.back_of_primary(self.radius);

        let outward = at(LAND_LINE_LENGTH * self.radius, edge);
        self.line(front, front + outward);
        self.line(back, back + outward);
        self.line(front, back);

        let width = self.unit.short(relief.primary_width);
        let angle = short(relief.primary_angle);
        let beside = back + at(LAND_TEXT_DISTANCE * self.radius, edge);
        self.text(beside, format!("land {width} at {angle}°"));
    }
}

fn at(radius: f64, angle: f64) -> V2 {
    polar(radius, angle, 0.0).xy()
}

fn arc(radius: f64, from: f64, to: f64) -> Path {
    spaced(from, to, ARC_STEPS)
        .map(|angle| at(radius, angle))
        .collect()
}

fn circle(radius: f64) -> Path {
    arc(radius, 0.0, TAU)
}

/// Takes a point from the right-cut frame to the tool frame.
fn in_tool_frame(cutter: &Cutter, point: V2) -> V2 {
    if cutter.teeth.left_cut {
        V2::new(point.x, -point.y)
    } else {
        point
    }
}

fn paths_in_tool_frame(cutter: &Cutter, paths: &[Path]) -> Vec<Path> {
    let mut paths = paths.to_vec();
    for point in paths.iter_mut().flatten() {
        *point = in_tool_frame(cutter, *point);
    }
    paths
}
