//! The text of a first design: `template.toml`, filled with usual proportions.
//!
//! The proportions are rules of thumb to start from, and no result depends on them. Lengths are
//! multiples of the diameter unless they say otherwise, and angles are in degrees.

use std::f64::consts::PI;

use super::shape::Shape;
use super::size::Size;
use super::work::Work;
use crate::units::MM_PER_METRE;

// A length is so many diameters and so many mm more, which gives a small tool something to hold.
const FLUTE_LENGTH: f64 = 2.2;
const FLUTE_LENGTH_EXTRA_MM: f64 = 0.5;
const OVERALL_LENGTH: f64 = 4.0;
const OVERALL_LENGTH_EXTRA_MM: f64 = 35.0;
const LEAST_OVERALL_LENGTH: f64 = 5.5;

// The core's diameter. It grows with the number of flutes, as each needs less room for its chips.
const CORE: f64 = 0.43;
const CORE_PER_FLUTE: f64 = 0.045;
const THICKEST_CORE: f64 = 0.76;

/// The flute's opening, as a share of the pitch.
const OPENING: f64 = 0.76;

/// In the uneven pitch that is offered, every second tooth is moved by this share of the pitch.
const PITCH_SHIFT: f64 = 0.03;

// The width of all primary lands together, and the greatest width of one.
const ALL_LANDS: f64 = 0.28;
const WIDEST_LAND: f64 = 0.07;

// An end tooth's primary land is this many times as wide as a side's, and this much less steep.
const END_LAND_WIDTH: f64 = 1.1;
const END_LAND_FLATTER: f64 = 3.0;

const GASH_ANGLE: f64 = 40.0;
const BALL_GASH_ANGLE: f64 = 45.0;

// A router bit's one flute takes over half of the bar, nearly down to the axis.
const ONE_FLUTE_CORE: f64 = 0.2;
const ONE_FLUTE_OPENING: f64 = 0.53;
const ONE_FLUTE_HELIX: f64 = 25.0;
/// So deep a flute is strongly hooked, and a narrower land would need its gash set back.
const ONE_FLUTE_LAND: f64 = 0.13;

const RADIAL_DEPTH: f64 = 0.1;

/// A small tool is run at this speed, rpm, where its cutting speed would call for more.
const FASTEST_SPINDLE: f64 = 30_000.0;

/// The width that a line's key and value are padded to, so that the comments line up.
const CODE_WIDTH: usize = 28;

/// Changes to the usual cutter, which may let the built-in wheels grind it.
#[derive(Clone, Copy)]
pub struct Easing {
    helix: f64,
    rake: f64,
    gash_angle: f64,
    /// The change in the flute's share of the pitch.
    opening: f64,
}

/// The easings to try, from none to the greatest.
pub const EASINGS: [Easing; 6] = [
    Easing::new(0.0, 0.0, 0.0, 0.0),
    Easing::new(-1.0, 0.0, -5.0, -0.02),
    Easing::new(-3.0, -1.0, -10.0, 0.02),
    Easing::new(-5.0, -2.0, -10.0, -0.05),
    Easing::new(-8.0, -4.0, -15.0, -0.1),
    Easing::new(-10.0, -5.0, -15.0, -0.15),
];

impl Easing {
    const fn new(helix: f64, rake: f64, gash_angle: f64, opening: f64) -> Self {
        Self {
            helix,
            rake,
            gash_angle,
            opening,
        }
    }
}

/// The choices that fix a first design.
#[derive(Clone, Copy)]
pub struct Draft<'a> {
    pub size: &'a Size,
    pub work: &'a Work,
    pub flutes: usize,
    pub shape: &'a Shape,
    pub easing: Easing,
    /// The depth of its cut, in the design's unit.
    pub axial_depth: f64,
}

impl Draft<'_> {
    pub fn text(&self) -> String {
        let mut template = Template(include_str!("template.toml").into());
        self.fill_heading(&mut template);
        self.fill_tool(&mut template);
        self.fill_flute(&mut template);
        self.fill_lands(&mut template);
        self.fill_cut(&mut template);
        template.with_aligned_comments()
    }

    fn fill_heading(&self, template: &mut Template) {
        let unit = &self.size.unit;
        let name = format!(
            "{} {}{}, {} {}, for {}",
            self.size.written.trim_matches('"'),
            unit.key,
            self.shape.words(),
            self.flutes,
            if self.flutes == 1 { "flute" } else { "flutes" },
            self.work.name
        );
        template.fill("name", name);
        template.fill("work", self.work.name);
        template.fill("units", unit.key);
        template.fill("unit_words", unit.plural);
    }

    fn fill_tool(&self, template: &mut Template) {
        let Size {
            diameter,
            written,
            unit,
        } = self.size;
        template.fill("diameter", written);
        template.fill("flutes", self.flutes);
        template.fill("shape", self.shape.lines());

        let one_mm = self.size.in_own_unit(1.0);
        let fluted = to_step(
            FLUTE_LENGTH * diameter + FLUTE_LENGTH_EXTRA_MM * one_mm,
            unit.flute_length_step,
        );
        template.fill("flute_length", fluted);

        let at_end = diameter + 2.0 * fluted * self.shape.taper.to_radians().tan();
        let shank = if self.shape.taper > 0.0 {
            (at_end / unit.shank_step).ceil() * unit.shank_step
        } else {
            *diameter
        };
        let shank = shank.max(unit.least_shank);
        if shank == *diameter {
            template.fill("shank_diameter", written);
        } else {
            template.fill("shank_diameter", shank);
        }

        let widest = at_end.max(*diameter);
        let overall = (OVERALL_LENGTH * widest + OVERALL_LENGTH_EXTRA_MM * one_mm)
            .max(LEAST_OVERALL_LENGTH * widest);
        template.fill("overall_length", to_step(overall, unit.bar_length_step));
    }

    fn fill_flute(&self, template: &mut Template) {
        let usual_core = (CORE + CORE_PER_FLUTE * self.flutes as f64).min(THICKEST_CORE);
        let (usual_core, opening) = if self.flutes == 1 {
            (ONE_FLUTE_CORE, ONE_FLUTE_OPENING)
        } else {
            (usual_core, OPENING)
        };
        let core_radius = (usual_core + self.work.extra_core) / 2.0 * self.size.diameter;
        let flute_angle = (opening + self.easing.opening) * self.pitch();
        let helix = if self.flutes == 1 {
            ONE_FLUTE_HELIX
        } else {
            self.work.helix
        };
        let pitches: Vec<String> = (0..self.flutes)
            .map(|tooth| (self.uneven_angle(tooth + 1) - self.uneven_angle(tooth)).to_string())
            .collect();

        template.fill("helix", helix + self.easing.helix);
        template.fill("rake", self.work.rake + self.easing.rake);
        template.fill("core_radius", to_figures(core_radius, 3));
        template.fill("flute_angle", flute_angle.round());
        template.fill("pitch", format!("[{}]", pitches.join(", ")));
    }

    fn pitch(&self) -> f64 {
        360.0 / self.flutes as f64
    }

    /// Where a tooth stands with the uneven pitch, in whole degrees from tooth 0. The tooth after
    /// the last is tooth 0 again, at 360, so the pitches add up exactly.
    fn uneven_angle(&self, tooth: usize) -> f64 {
        let even = (self.pitch() * tooth as f64).round();
        if tooth % 2 == 1 && tooth < self.flutes {
            even + (PITCH_SHIFT * self.pitch()).round()
        } else {
            even
        }
    }

    fn fill_lands(&self, template: &mut Template) {
        let diameter = self.size.diameter;
        let land = if self.flutes == 1 {
            ONE_FLUTE_LAND
        } else {
            (ALL_LANDS / self.flutes as f64).min(WIDEST_LAND)
        };
        template.fill("primary_angle", self.work.relief);
        template.fill("primary_width", to_figures(land * diameter, 2));
        template.fill("end_angle", self.work.relief - END_LAND_FLATTER);
        template.fill("end_width", to_figures(END_LAND_WIDTH * land * diameter, 2));
        if self.shape.is_ball() {
            template.drop_line("dish");
            template.fill("gash_angle", BALL_GASH_ANGLE);
        } else {
            template.fill("gash_angle", GASH_ANGLE + self.easing.gash_angle);
        }
    }

    fn fill_cut(&self, template: &mut Template) {
        // Without coefficients the table is commented out, and names a file for the user to make.
        let coefficients = self.work.coefficients;
        template.fill("cut", if coefficients.is_some() { "" } else { "# " });
        template.fill("material", coefficients.unwrap_or("material.toml"));

        let diameter = self.size.diameter;
        let speed = MM_PER_METRE * self.work.cutting_speed * self.size.in_own_unit(1.0);
        let rpm = to_figures((speed / diameter / PI).min(FASTEST_SPINDLE), 2);
        template.fill("spindle_speed", rpm);
        template.fill("speeds", format!("{}, {}", rpm / 2.0, rpm * 2.0));

        template.fill("feed_per_tooth", to_figures(self.work.feed * diameter, 2));
        template.fill("axial_depth", to_figures(self.axial_depth, 2));
        template.fill("radial_depth", to_figures(RADIAL_DEPTH * diameter, 2));
    }
}

/// A text with blanks that are written as `{name}`.
struct Template(String);

impl Template {
    fn fill(&mut self, blank: &str, value: impl ToString) {
        self.0 = self.0.replace(&format!("{{{blank}}}"), &value.to_string());
    }

    /// Leaves out the line that gives a key.
    fn drop_line(&mut self, key: &str) {
        let kept = self.0.lines().filter(|line| !line.starts_with(key));
        self.0 = kept.flat_map(|line| [line, "\n"]).collect();
    }

    fn with_aligned_comments(&self) -> String {
        let mut text = String::new();
        for line in self.0.lines() {
            match line.split_once("  # ") {
                Some((code, comment)) => text += &format!("{code:<CODE_WIDTH$}  # {comment}"),
                None => text += line,
            }
            text.push('\n');
        }
        text
    }
}

fn to_step(length: f64, step: f64) -> f64 {
    (length / step).round() * step
}

/// Rounds to so many significant figures. It goes through text, so that the result prints short.
fn to_figures(value: f64, figures: usize) -> f64 {
    let decimals = figures - 1;
    format!("{value:.decimals$e}").parse().unwrap_or(value)
}
