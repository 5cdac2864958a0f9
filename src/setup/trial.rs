//! One wheel, tried on the flutes of a cutter by the design's method.

use super::along;
use super::bar::{Bar, Failure, Flute};
use super::five_axis::{Effort, solve_pose};
use super::two_axis::{self, Solved};
use crate::design::{Cutter, Duty, Method};
use crate::envelope::FluteShape;
use crate::numeric::greatest_by;
use crate::wheel::{Shape, Wheel};

/// A wheel, and what came of trying it on every flute.
pub struct Trial<'a> {
    /// The wheel before any dressing.
    pub stock: &'a Wheel,
    pub outcome: Result<Vec<Flute>, FailedFlute>,
}

/// The first flute that a wheel cannot grind.
pub struct FailedFlute {
    /// Counted from 0.
    pub index: usize,
    pub failure: Failure,
}

impl<'a> Trial<'a> {
    pub fn of(cutter: &Cutter, stock: &'a Wheel, effort: Effort) -> Self {
        Self {
            stock,
            outcome: solve_flutes(cutter, stock, effort),
        }
    }
}

/// The wheels that the design's method may choose from. The 2-axis method dresses a plain one.
pub fn shelf(cutter: &Cutter) -> impl Iterator<Item = &Wheel> {
    let grinding = &cutter.grinding;
    grinding
        .shelf_for(Duty::Flute)
        .filter(|wheel| match grinding.method {
            Method::FiveAxis => true,
            Method::TwoAxis => matches!(wheel.size.shape, Shape::Straight),
        })
}

/// Sets one wheel for one flute. The 2-axis method takes the wheel as stock, and has one effort.
pub fn solve_flute(
    method: Method,
    wheel: &Wheel,
    bar: Bar,
    target: FluteShape,
    effort: Effort,
) -> Result<Solved, Failure> {
    match method {
        Method::FiveAxis => Ok(Solved {
            solution: solve_pose(&wheel.outline, bar, target, effort)?,
            wheel: wheel.clone(),
        }),
        Method::TwoAxis => two_axis::solve(wheel, bar, target),
    }
}

fn solve_flutes(cutter: &Cutter, stock: &Wheel, effort: Effort) -> Result<Vec<Flute>, FailedFlute> {
    let mut flutes: Vec<Flute> = Vec::new();
    for (index, &target) in cutter.flutes.iter().enumerate() {
        // Flutes that are alike share one solution.
        let is_like =
            |other: usize| cutter.flutes[other] == target && cutter.teeth.wind_alike(other, index);
        let twin = (0..index).find(|&other| is_like(other));
        if let Some(twin) = twin {
            flutes.push(flutes[twin].clone());
            continue;
        }

        let flute = if cutter.flutes_are_screws() {
            solve_screw(cutter, index, stock, effort)
        } else {
            solve_path(cutter, index, stock)
        };
        flutes.push(flute.map_err(|failure| FailedFlute { index, failure })?);
    }
    Ok(flutes)
}

fn solve_screw(
    cutter: &Cutter,
    index: usize,
    stock: &Wheel,
    effort: Effort,
) -> Result<Flute, Failure> {
    let target = cutter.flutes[index];
    let solved = solve_flute(
        cutter.grinding.method,
        stock,
        cutter.bar(index),
        target,
        effort,
    )?;
    Ok(Flute {
        wheel: solved.wheel,
        solution: solved.solution,
        twist: cutter.teeth.twist_at(index, 0.0),
        course: None,
    })
}

/// Of the wheel's clean paths, the one with the most room.
fn solve_path(cutter: &Cutter, index: usize, wheel: &Wheel) -> Result<Flute, Failure> {
    let bar = cutter.bar(index);
    let courses = along::solve(cutter, index, &wheel.outline).map_err(Failure::Along)?;
    let best =
        greatest_by(courses, |course| bar.comfort(&course.margin)).ok_or(Failure::OutOfReach)?;
    Ok(Flute::along(cutter, index, wheel, best))
}
