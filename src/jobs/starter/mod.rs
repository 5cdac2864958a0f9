//! The job of writing a first design.
//!
//! The design is a template, filled with usual proportions for its size and its work material. It
//! is eased until the built-in wheels can grind it, and its cut is kept clear of chatter.

mod draft;
mod shape;
mod size;
mod work;

use std::fs::File;
use std::io::Write;
use std::ops::RangeInclusive;
use std::path::Path;

use super::ranges::within;
use super::{Options, Outcome, build, stability};
use crate::design::{Design, Lobes};
use crate::error::{Error, Place, Result};
use crate::results::{FORMAT, NewDesign};
use draft::{Draft, EASINGS};
use shape::Shape;
use size::Size;
use work::Work;

/// The numbers of flutes that the usual proportions cover.
const FLUTE_COUNTS: RangeInclusive<usize> = 1..=8;

const BALL_FLUTE_COUNTS: RangeInclusive<usize> = 2..=6;

/// A corner that is nearly a ball leaves no room for short teeth, so it gets this many flutes.
const NEARLY_A_BALL_FLUTES: usize = 2;

/// The limit of chatter is also found at this multiple of the design's speed. On the steep side of
/// a lobe, so small a change lowers it much.
const NEARBY_SPEED: f64 = 1.02;

/// The design's cut is at most this share of the limit of chatter, as its modes are only assumed.
const SHARE_OF_LIMIT: f64 = 0.75;

/// What [`new_design()`] is asked for. Start from `Starter::default()`: 10 mm, for steel.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Starter {
    /// The diameter, as `10`, `0.375in` or `3/8`. A fraction is in inches.
    pub diameter: Option<String>,
    /// Whether a diameter with no unit is in inches. Then so is the design.
    pub inch: bool,
    /// The number of flutes. The default suits the material.
    pub flutes: Option<usize>,
    /// The work material: `steel`, `aluminium`, `stainless` or `titanium`.
    pub material: Option<String>,
    /// A corner radius, in the design's unit. A tool has at most one of this, a chamfer and a ball.
    pub corner_radius: Option<f64>,
    /// The radial width of a 45° chamfer on the corner, in the design's unit.
    pub chamfer: Option<f64>,
    /// Whether the tool has a ball nose.
    pub ball: bool,
    /// The angle between the side and the axis, in degrees.
    pub taper: Option<f64>,
}

/// Writes a commented design to `path`, after building it once to prove it.
///
/// A file that exists is never replaced.
pub fn new_design(path: impl AsRef<Path>, starter: &Starter) -> Result<Outcome<NewDesign>> {
    let path = path.as_ref();
    let size = Size::read(starter.diameter.as_deref(), starter.inch)?;
    let work = Work::named(starter.material.as_deref().unwrap_or("steel"))?;
    let shape = Shape::read(starter, &size)?;
    let flutes = starter.flutes.unwrap_or(if shape.is_nearly_a_ball(&size) {
        NEARLY_A_BALL_FLUTES
    } else {
        work.flutes
    });
    within(
        "--flutes",
        flutes,
        if shape.is_ball() {
            BALL_FLUTE_COUNTS
        } else {
            FLUTE_COUNTS
        },
    )?;

    let usual = Draft {
        size: &size,
        work,
        flutes,
        shape: &shape,
        easing: EASINGS[0],
        axial_depth: size.diameter,
    };
    let (mut draft, mut warnings) = first_that_builds(usual, path)?;
    if let Some(depth) = stable_depth(&draft.text(), path) {
        draft.axial_depth = size.in_own_unit(depth).min(draft.axial_depth);
    }
    let text = draft.text();
    write_new(path, &text)?;

    if work.coefficients.is_none() {
        warnings.push(format!(
            "there are no built-in cutting coefficients for {}, so [cut] is commented out; \
             `flutesmith identify` finds them",
            work.name
        ));
    }
    Ok(Outcome::new(NewDesign {
        format: FORMAT,
        file: path.display().to_string(),
        design: text,
        warnings,
    }))
}

/// The draft with the least easing that builds whole and with no warning, or failing that the first
/// that builds, with its warnings.
fn first_that_builds<'a>(usual: Draft<'a>, path: &Path) -> Result<(Draft<'a>, Vec<String>)> {
    let mut with_warning = None;
    for easing in EASINGS {
        let draft = Draft { easing, ..usual };
        let built = Design::parse(&draft.text(), path)
            .and_then(|design| build(&design, &Options::default()));
        match built.ok().filter(|built| built.report.failure().is_none()) {
            Some(built) if built.result.warnings.is_empty() => return Ok((draft, Vec::new())),
            Some(built) => with_warning = with_warning.or(Some((draft, built.result.warnings))),
            None => {}
        }
    }

    with_warning.ok_or_else(|| {
        Error::refused(
            "the built-in wheels grind no usual cutter of this size and shape with so many flutes",
            "ask for fewer flutes, or a larger diameter",
        )
    })
}

/// A depth in mm that is safely under the limit of chatter, at and just above the design's speed.
/// It is `None` if the design has no cut, or no limit is found.
fn stable_depth(text: &str, path: &Path) -> Option<f64> {
    let design = Design::parse(text, path).ok()?;
    let rpm = design.cut?.spindle_speed?;
    let lobes = Lobes {
        rpm: vec![rpm, NEARBY_SPEED * rpm],
        ..Lobes::default()
    };

    let limits = stability(&design, &lobes, &|_| ()).ok()?.result.limits;
    let depths = limits.iter().filter_map(|limit| limit.depth);
    Some(SHARE_OF_LIMIT * depths.reduce(f64::min)?)
}

fn write_new(path: &Path, text: &str) -> Result<()> {
    let written = File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes()));
    written.map_err(|cause| {
        Error::input(
            format!("cannot write the design: {cause}"),
            "name a new file, in a folder that exists",
        )
        .at(Place::file(path.display()))
    })
}
