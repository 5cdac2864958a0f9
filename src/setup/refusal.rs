//! What to change when no wheel grinds a flute.
//!
//! The refusal is about the wheel that comes closest. It offers the range of each value that this
//! wheel can grind, the nearest whole design, and any other wheel that would do.

use rayon::prelude::*;
use serde::Serialize;

use super::bar::Failure;
use super::five_axis::Effort;
use super::reach::{Attempt, Quantity, Reach};
use super::trial::{FailedFlute, Trial, shelf, solve_flute};
use crate::design::{Cutter, Method, Places};
use crate::envelope::FluteShape;
use crate::error::{Error, Sketch};
use crate::numeric::least_by;
use crate::units::{LengthUnit, MM_PER_INCH};
use crate::wheel::Wheel;

/// A core in inches is offered to six decimals. That is much finer than the micrometre to which it
/// was found, so the conversion takes nothing from its range.
const STEPS_PER_INCH: f64 = 1e6;

/// The error for a cutter on which every trial has failed.
pub fn refuse(cutter: &Cutter, places: &Places, trials: &[Trial]) -> Error {
    if let Some(error) = refuse_path(cutter, places, trials) {
        return error;
    }
    let Some(closest) = NearMiss::closest(cutter, trials) else {
        let message = "the shelf holds no wheel for this method";
        return Error::refused(message, "name a `flute_wheel`").at(places.of("grinding"));
    };
    let offers = Offers::of(cutter, &closest);
    let spelling = Spelling::of(places);

    let Offers { flute, wheel, .. } = &offers;
    let failure = closest.failure;
    let message = if cutter.grinding.flute_wheel.is_some() {
        format!("wheel {wheel} cannot grind flute {flute}: {failure}")
    } else {
        format!(
            "no wheel on the shelf can grind flute {flute}: with {wheel}, the closest, {failure}"
        )
    };

    let at_fault = offers.ranges.first();
    let key = spelling.key(at_fault.map_or(Quantity::Rake, |reach| reach.quantity));
    Error::refused(message, offers.remedy(cutter.grinding.method, spelling))
        .at(places.of(&format!("flute.{key}")))
        .with_detail(offers)
        .with_sketch(closest.sketch(cutter))
}

/// The key that makes the flutes' section change along the tool.
fn shaping_key(cutter: &Cutter) -> &'static str {
    if cutter.core_taper.is_some() && cutter.core(0).slope != 0.0 {
        "flute.core_taper"
    } else if cutter.teeth.taper != 0.0 {
        "tool.taper"
    } else {
        "flute.helix_end"
    }
}

/// Refuses flutes that need a path, where the method or the machine has only a screw.
pub fn check_motion(cutter: &Cutter, places: &Places) -> Result<(), Error> {
    let has_five_axes =
        cutter.grinding.method == Method::FiveAxis && cutter.grinding.machine.can_lift();
    if has_five_axes || cutter.flutes_are_screws() {
        return Ok(());
    }

    let key = shaping_key(cutter);
    let message = format!("`{key}` needs all five axes to move during a pass");
    let remedy = "remove it, or set method = \"5-axis\" and machine = \"generic-5axis\"";
    Err(Error::refused(message, remedy).at(places.of(key)))
}

/// The error for flutes that need a path, about the wheel that gets farthest.
fn refuse_path(cutter: &Cutter, places: &Places, trials: &[Trial]) -> Option<Error> {
    let failures = trials.iter().filter_map(|trial| match &trial.outcome {
        Err(FailedFlute {
            index,
            failure: Failure::Along(failure),
        }) => Some((trial.stock, index + 1, failure)),
        _ => None,
    });
    let (wheel, flute, failure) = least_by(failures, |(_, _, failure)| failure.gravity(cutter))?;

    let name = &wheel.name;
    let message = if cutter.grinding.flute_wheel.is_some() {
        format!("wheel {name} cannot grind the whole of flute {flute}: {failure}")
    } else {
        format!(
            "no wheel on the shelf can grind the whole of flute {flute}: with {name}, the closest, {failure}"
        )
    };

    let key = shaping_key(cutter);
    let z = failure.height().clamp(0.0, cutter.flute_length);
    let remedy = format!(
        "there the radius is {:.3} mm, the core radius {:.3} mm and the helix {:.1}°; lessen `{key}`, \
         or change `flute_angle` or the core\n\
         `solve` on a plain tool of those sizes gives the ranges that can be ground",
        cutter.teeth.side().radius_at(z),
        cutter.core(flute - 1).radius_at(z),
        cutter.teeth.helix_at(flute - 1, z),
    );
    let detail = serde_json::json!({ "flute": flute, "wheel": name, "height": z });
    let sketch = Sketch {
        z,
        flute: flute - 1,
        ..Sketch::default()
    };
    Some(
        Error::refused(message, remedy)
            .at(places.of(key))
            .with_detail(detail)
            .with_sketch(sketch),
    )
}

/// A wheel that has failed on a flute, and how near it can come.
struct NearMiss<'a> {
    attempt: Attempt<'a>,
    /// Counted from 0.
    flute: usize,
    failure: &'a Failure,
    nearest: Option<FluteShape>,
}

impl<'a> NearMiss<'a> {
    /// The wheel that grinds the nearest flute to the one that it fails on.
    fn closest(cutter: &Cutter, trials: &'a [Trial]) -> Option<Self> {
        let misses: Vec<Self> = trials
            .par_iter()
            .filter_map(|trial| Self::of(cutter, trial))
            .collect();
        least_by(misses, |miss| match miss.nearest {
            Some(shape) => miss.attempt.distance(shape),
            None => f64::MAX,
        })
    }

    fn of(cutter: &Cutter, trial: &'a Trial) -> Option<Self> {
        let failed = trial.outcome.as_ref().err()?;
        let attempt = Attempt::new(cutter, trial.stock, failed.index);
        Some(Self {
            attempt,
            flute: failed.index,
            failure: &failed.failure,
            nearest: attempt.nearest(),
        })
    }

    /// Draws the pose that interferes least or, where no pose gives the flute, the nearest flute.
    fn sketch(&self, cutter: &Cutter) -> Sketch {
        let bar = self.attempt.bar;
        let mut sketch = Sketch {
            flute: self.flute,
            ..Sketch::default()
        };

        match self.failure {
            Failure::Interferes(found) => {
                if let Some(section) = bar.section(&found.outline, found.pose) {
                    sketch.add(cutter, self.flute, &section, Some(&found.interference));
                }
            }
            Failure::Along(_) => {}
            Failure::OutOfReach => {
                sketch.nearest = true;
                if let Some(shape) = self.nearest
                    && let Some(solved) = self.attempt.solve(shape)
                    && let Some(section) = bar.section(&solved.wheel.outline, solved.solution.pose)
                {
                    sketch.add(cutter, self.flute, &section, None);
                }
            }
        }
        sketch
    }
}

/// What can be ground in place of the design. This is the error's `detail`.
#[derive(Serialize)]
struct Offers {
    /// Counted from 1.
    flute: usize,
    wheel: String,
    nearest: Option<FluteShape>,
    /// The value that needs the least change comes first.
    ranges: Vec<Reach>,
    wheels_that_would: Vec<String>,
}

impl Offers {
    fn of(cutter: &Cutter, miss: &NearMiss) -> Self {
        let mut ranges: Vec<Reach> = Quantity::ALL
            .into_par_iter()
            .filter_map(|quantity| miss.attempt.reach(quantity))
            .collect();
        ranges.sort_by(|a, b| a.change.total_cmp(&b.change));

        // If the design names no wheel, the whole shelf has failed already.
        let mut wheels_that_would = Vec::new();
        if cutter.grinding.flute_wheel.is_some() {
            for wheel in shelf(cutter).filter(|wheel| grinds_every_flute(cutter, wheel)) {
                wheels_that_would.push(wheel.name.clone());
            }
        }

        Self {
            flute: miss.flute + 1,
            wheel: miss.attempt.wheel.name.clone(),
            nearest: miss.nearest,
            ranges,
            wheels_that_would,
        }
    }

    /// The offers in words, one to a line.
    fn remedy(&self, method: Method, spelling: Spelling) -> String {
        let mut lines = Vec::new();
        for reach in &self.ranges {
            let range = spelling.range(reach);
            lines.push(format!("with the other two values kept, {range}"));
        }
        if let Some(nearest) = self.nearest {
            let design = spelling.design(nearest);
            lines.push(format!("the nearest design that it grinds has {design}"));
        }

        if self.wheels_that_would.is_empty() {
            let instead = match method {
                Method::TwoAxis => "try method = \"5-axis\"",
                Method::FiveAxis => "`flutesmith form-wheel` computes a wheel for a section",
            };
            lines.push(format!("no shelf wheel grinds it as designed; {instead}"));
        } else {
            let wheels = self.wheels_that_would.join(", ");
            lines.push(format!("these wheels grind it as designed: {wheels}"));
        }
        lines.join("\n")
    }
}

fn grinds_every_flute(cutter: &Cutter, wheel: &Wheel) -> bool {
    let method = cutter.grinding.method;
    cutter.flutes.iter().enumerate().all(|(index, &target)| {
        solve_flute(method, wheel, cutter.bar(index), target, Effort::Quick).is_ok()
    })
}

/// How the design's file gives the core. An offer follows it, so that it can be typed as it stands.
#[derive(Clone, Copy)]
struct Spelling {
    as_diameter: bool,
    inch: bool,
}

impl Spelling {
    fn of(places: &Places) -> Self {
        Self {
            as_diameter: places.keys.contains_key("flute.core_diameter"),
            inch: places.unit == LengthUnit::Inch,
        }
    }

    fn key(self, quantity: Quantity) -> &'static str {
        match quantity {
            Quantity::Rake => "rake",
            Quantity::FluteAngle => "flute_angle",
            Quantity::CoreRadius if self.as_diameter => "core_diameter",
            Quantity::CoreRadius => "core_radius",
        }
    }

    /// A core radius in mm, as the file would give it. `round` is used only for inches.
    fn core(self, radius: f64, round: fn(f64) -> f64) -> f64 {
        let size = if self.as_diameter {
            2.0 * radius
        } else {
            radius
        };
        if self.inch {
            round(size / MM_PER_INCH * STEPS_PER_INCH) / STEPS_PER_INCH
        } else {
            size
        }
    }

    fn core_unit(self) -> &'static str {
        if self.inch { " (inch)" } else { "" }
    }

    fn range(self, reach: &Reach) -> String {
        let key = self.key(reach.quantity);
        let [low, high] = reach.range;
        if reach.quantity != Quantity::CoreRadius {
            return format!("`{key}` reaches {low} to {high}");
        }

        let low = self.core(low, f64::ceil);
        let high = self.core(high, f64::floor);
        format!("`{key}` reaches {low} to {high}{}", self.core_unit())
    }

    fn design(self, shape: FluteShape) -> String {
        format!(
            "rake = {}, flute_angle = {}, {} = {}{}",
            shape.rake,
            shape.flute_angle,
            self.key(Quantity::CoreRadius),
            self.core(shape.core_radius, f64::round),
            self.core_unit()
        )
    }
}
