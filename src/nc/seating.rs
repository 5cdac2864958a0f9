//! Chooses the pack that grinds each operation, and which way round its spindle stands.
//!
//! A wheel may sit on several packs, and a symmetric one can grind with either corner. Each such
//! *mount* leaves the same surface, but takes its idle wheels, its arbor and the housing elsewhere.
//! Those that would strike the bar are dropped. Of the rest, the ones that need the least stick-out
//! for the whole tool are kept, and among them the pack that is mounted already goes first. Where each
//! wheel has an arbor of its own, it is first put on that the better way round.

use std::f64::consts::TAU;
use std::sync::Arc;

use rayon::prelude::*;

use super::stickout::{least_grip, measurable, stickout_for};
use super::tooling::{Mount, Tooling};
use super::workspace::Workspace;
use crate::design::Cutter;
use crate::envelope::{Station, Stroke};
use crate::error::{Error, Result};
use crate::machine::{Machine, SWIVEL, Seat};
use crate::numeric::{greatest, greatest_by, least, least_by, spaced};
use crate::plan::{Operation, Plan, Role};
use crate::wheel::Wheel;

/// A stroke is drawn at the worst of this many steps along it.
const POSE_STEPS: usize = 16;

/// One mount, tried for the operations that one wheel does in one role.
pub struct Trial {
    pub mount: Arc<Mount>,
    pub role: Role,
    /// Why no stick-out can help.
    pub failure: Option<String>,
    /// The least stick-out that clears the workhead, in mm.
    pub stickout: f64,
    /// The stroke that fails, or else the one that needs that stick-out.
    stroke: Stroke,
    /// What a shorter stick-out would let happen.
    strike: String,
}

/// What is on the machine for a plan.
pub struct Seating {
    pub tooling: Tooling,
    /// For each operation.
    pub mounts: Vec<Arc<Mount>>,
}

pub fn seat(cutter: &Cutter, plan: &Plan) -> Result<Seating> {
    let machine = &cutter.grinding.machine;
    let tooling = tooling_for(machine, plan)?;
    if !machine.has_arbors() {
        let own = |operation: &Operation| mounts_of(&tooling, machine, operation).remove(0);
        let mounts = plan.operations.iter().map(own).collect();
        return Ok(Seating { tooling, mounts });
    }

    let trials = trials(machine, plan, &tooling, |_| true);
    let hardest = hardest(&trials);
    if let Some(trial) = hardest
        && let Some(obstacle) = trial.obstacle(cutter)
    {
        return Err(cannot_clear(trial, &obstacle));
    }
    let needed = hardest.map_or(0.0, |trial| measurable(trial.stickout));
    let stickout = cutter.grinding.stickout.unwrap_or(needed);

    let mut mounts: Vec<Arc<Mount>> = Vec::new();
    for (job, trials) in jobs(plan).zip(&trials) {
        let mounted = mounts.last().map(|mount| mount.seat.tool_number);
        let fitting = trials.iter().filter(|trial| trial.need() <= stickout);
        let chosen = fitting
            .min_by_key(|trial| Some(trial.mount.seat.tool_number) != mounted)
            .unwrap_or(&trials[0]);
        mounts.extend(job.iter().map(|_| chosen.mount.clone()));
    }
    Ok(Seating { tooling, mounts })
}

/// The machine's packs, or else its own arbors with each wheel on the better way round.
fn tooling_for(machine: &Machine, plan: &Plan) -> Result<Tooling> {
    if machine.wheel_offset.is_none() {
        return Tooling::new(machine, &plan.wheels);
    }

    let as_drawn = Tooling::on_own_arbors(machine, &plan.wheels, |_| false)?;
    let flipped = Tooling::on_own_arbors(machine, &plan.wheels, |_| true)?;
    Tooling::on_own_arbors(machine, &plan.wheels, |wheel| {
        let need = |tooling| {
            let trials = trials(machine, plan, tooling, |own| own.same_as(wheel));
            hardest(&trials).map_or(0.0, Trial::need)
        };
        !wheel.outline.is_symmetric() && need(&flipped) < need(&as_drawn)
    })
}

/// The best mount for the operations that are hardest to clear, and the worst station of those.
pub fn hardest_trial(cutter: &Cutter, plan: &Plan) -> Option<(Trial, Station)> {
    let machine = &cutter.grinding.machine;
    let tooling = tooling_for(machine, plan).ok()?;
    let each_best = trials(machine, plan, &tooling, |_| true)
        .into_iter()
        .filter_map(|own| least_by(own, Trial::need));
    let trial = greatest_by(each_best, Trial::need)?;

    let space = Workspace {
        machine,
        blank: &plan.blank,
        stickout: trial.stickout,
    };
    let gap = |&station: &Station| {
        let standing = Stroke::standing(station);
        match trial.failure {
            Some(_) => space.idle_nearest_to_bar(&trial.mount, standing).gap,
            None => space.nearest_to_workhead(&trial.mount, standing).gap,
        }
    };
    let stations = spaced(1.0, 0.0, POSE_STEPS).map(|t| trial.stroke.at(t));
    let worst = least_by(stations, gap)?;
    Some((trial, worst))
}

/// The whole turns, in radians, to add to β for the swivel to keep within its travel. It is `None`
/// if no number of them will do.
pub fn swivel_turns(machine: &Machine, seat: Seat, strokes: &[Stroke]) -> Option<f64> {
    let betas = strokes.iter().flat_map(|own| [own.from.beta, own.to.beta]);
    let extremes = [least(betas.clone()), greatest(betas)];
    let fits = |beta| machine.is_within_travel(SWIVEL, machine.swivel_for(beta, seat));
    [0.0, TAU, -TAU]
        .into_iter()
        .find(|turns| extremes.iter().all(|beta| fits(beta + turns)))
}

/// The runs of operations that one wheel does in one role. All the teeth are ground alike.
fn jobs(plan: &Plan) -> impl Iterator<Item = &[Operation]> {
    plan.operations
        .chunk_by(|a, b| a.role == b.role && a.wheel.same_as(&b.wheel))
}

/// For each job whose wheel is `wanted`, a trial of every mount of that wheel.
fn trials(
    machine: &Machine,
    plan: &Plan,
    tooling: &Tooling,
    wanted: impl Fn(&Wheel) -> bool,
) -> Vec<Vec<Trial>> {
    let try_all = |job: &[Operation]| {
        let chords = job.iter().flat_map(|operation| operation.motion.chords());
        let strokes = Vec::from_iter(chords.map(|chord| chord.stroke));
        mounts_of(tooling, machine, &job[0])
            .into_par_iter()
            .map(|mount| Trial::of(machine, plan, job, mount, &strokes))
            .collect()
    };
    Vec::from_iter(jobs(plan).filter(|job| wanted(&job[0].wheel)))
        .into_par_iter()
        .map(try_all)
        .collect()
}

fn mounts_of(tooling: &Tooling, machine: &Machine, operation: &Operation) -> Vec<Arc<Mount>> {
    let mut mounts = Vec::new();
    for mount in &tooling.mounts {
        if mount.wheel.same_as(&operation.wheel) {
            mounts.push(mount.clone());
            if machine.has_arbors() {
                mounts.extend(mount.end_for_end().map(Arc::new));
            }
        }
    }
    mounts
}

/// Of each job's best trial, the worst.
fn hardest(trials: &[Vec<Trial>]) -> Option<&Trial> {
    let each_best = trials
        .iter()
        .filter_map(|own| least_by(own, |trial| trial.need()));
    greatest_by(each_best, |trial| trial.need())
}

impl Trial {
    fn of(
        machine: &Machine,
        plan: &Plan,
        job: &[Operation],
        mount: Arc<Mount>,
        strokes: &[Stroke],
    ) -> Self {
        let mut space = Workspace {
            machine,
            blank: &plan.blank,
            stickout: plan.blank.shank_start(),
        };
        let mut trial = Self {
            mount: mount.clone(),
            role: job[0].role,
            failure: None,
            stickout: space.stickout,
            stroke: strokes[0],
            strike: String::new(),
        };

        // The strokes nearest the chuck come last, and spare the others a search if they go first.
        for &stroke in strokes.iter().rev() {
            let idle = space.idle_nearest_to_bar(&mount, stroke);
            if idle.gap <= machine.clearance {
                trial.failure = Some(idle.strike());
                trial.stroke = stroke;
                return trial;
            }

            trial.stickout = stickout_for(space, &mount, stroke);
            if trial.stickout > space.stickout {
                space.stickout = trial.stickout;
                trial.strike = space.nearest_to_workhead(&mount, stroke).strike();
                trial.stroke = stroke;
            }
        }

        let can_swivel = |operation: &Operation| {
            let chords = operation.motion.chords();
            let strokes = Vec::from_iter(chords.iter().map(|chord| chord.stroke));
            swivel_turns(machine, mount.seat, &strokes).is_some()
        };
        if !job.iter().all(can_swivel) {
            trial.failure = Some("the swivel passes the end of its travel".into());
        }
        trial
    }

    /// Why this mount will not do for a cutter, at any stick-out that its design allows.
    pub fn obstacle(&self, cutter: &Cutter) -> Option<String> {
        let longest = cutter.overall_length - least_grip(cutter);
        let allowed = cutter.grinding.stickout.unwrap_or(longest);
        let needed = measurable(self.stickout);

        let is_too_long = needed > allowed && !self.strike.is_empty();
        let too_long = || {
            format!(
                "{} at any stick-out under {needed} mm, and this tool has {allowed} at most",
                self.strike
            )
        };
        self.failure.clone().or_else(|| is_too_long.then(too_long))
    }

    /// The stick-out, which is endless if the mount fails.
    fn need(&self) -> f64 {
        match self.failure {
            Some(_) => f64::INFINITY,
            None => self.stickout,
        }
    }
}

fn cannot_clear(trial: &Trial, obstacle: &str) -> Error {
    let Mount { wheel, seat, .. } = &*trial.mount;
    let longer = match trial.failure {
        Some(_) => "",
        None => "lengthen `grinding.stickout` or `overall_length`; or ",
    };
    Error::refused(
        format!(
            "T{} cannot grind a {} with wheel {}: {obstacle}",
            seat.tool_number,
            trial.role.name(),
            wheel.name
        ),
        format!(
            "{longer}set {} farther from the spindle's nose and from other wheels, flip it, or use a larger wheel",
            wheel.name
        ),
    )
}
