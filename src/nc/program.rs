//! The whole program for a plan on one machine, as steps in no dialect.

use std::sync::Arc;

use super::feeds::rpm;
use super::margins::RAPID_GAP;
use super::route::route;
use super::seating::{Seating, seat};
use super::step::Step;
use super::stickout::{chosen_stickout, grip_warning};
use super::tooling::{Mount, Tooling};
use super::work::{Work, least_stickout, require_idle_clear};
use super::workspace::Workspace;
use crate::design::{Cutter, Grinding, Places, Process};
use crate::error::{Error, Result};
use crate::machine::{Dialect, Machine, NumberedWheel, PivotDatum, SWIVEL};
use crate::plan::{Blank, Plan};

/// Past this many passes, the depth per pass is surely a slip.
const MOST_PASSES: usize = 3000;
/// A wheel that is held under this share of the wanted surface speed draws a warning, as the feeds
/// take no account of it.
const LEAST_QUIET_SPEED: f64 = 0.5;
/// A motion that swivels by less than this, in radians, keeps its swivel but for rounding.
const NO_SWIVEL: f64 = 1e-9;

#[derive(Clone, Debug)]
pub struct Program {
    pub steps: Vec<Step>,
    /// The design's machine, holding the bar at this stick-out.
    pub machine: Machine,
    pub tooling: Tooling,
    /// From the finished tip to the chuck's face, in mm, as programmed.
    pub stickout: f64,
    /// The least stick-out that the wheels allow.
    pub least_stickout: f64,
    /// For each operation of the plan.
    pub costs: Vec<Cost>,
    pub warnings: Vec<String>,
}

/// What one operation takes.
#[derive(Clone, Debug)]
pub struct Cost {
    pub mount: Arc<Mount>,
    pub passes: usize,
    /// This includes the moves that lead to it.
    pub minutes: f64,
}

impl Program {
    pub fn new(cutter: &Cutter, plan: &Plan, places: &Places) -> Result<Self> {
        let Grinding {
            machine, process, ..
        } = &cutter.grinding;
        let at_machine = |error: Error| error.at(places.of("grinding.machine"));

        check_pass_count(plan, process, places)?;
        check_swivel_is_controlled(plan, machine).map_err(at_machine)?;
        let Seating { tooling, mounts } = seat(cutter, plan).map_err(at_machine)?;
        let works_on = |holding: &Machine| {
            Work::all(cutter, plan, &mounts, holding)
                .map_err(|error| error.at(places.of("grinding")))
        };

        // The passes decide the stick-out. Where that moves the pivot, their blocks are cut anew.
        let mut works = works_on(&machine.holding(plan.blank.shank_start()))?;
        let least_stickout = least_stickout(&works, machine, &plan.blank);
        let stickout = chosen_stickout(cutter, places, least_stickout)?;
        let holding = machine.holding(stickout);
        if machine.pivot_datum == PivotDatum::Chuck {
            works = works_on(&holding)?;
        }

        let space = Workspace {
            machine: &holding,
            blank: &plan.blank,
            stickout,
        };
        require_idle_clear(&works, space, RAPID_GAP * machine.clearance).map_err(at_machine)?;
        let route = route(&works, &tooling, space, process).map_err(at_machine)?;

        let mut warnings = machine.warnings.clone();
        warnings.extend(grip_warning(cutter, stickout));
        warnings.extend(steady_warning(space));
        warnings.extend(speed_warnings(&mounts, process));
        warnings.extend(blending_warning(&route.steps, machine));

        let costs = works.iter().zip(route.minutes).map(|(work, minutes)| Cost {
            mount: work.mount.clone(),
            passes: work.passes.len(),
            minutes,
        });
        Ok(Self {
            costs: costs.collect(),
            steps: route.steps,
            machine: holding,
            tooling,
            stickout,
            least_stickout,
            warnings,
        })
    }

    /// The cycle time. It counts acceleration and wheel changes if the machine's file gives them, and
    /// never hand settings.
    pub fn minutes(&self) -> f64 {
        self.costs.iter().map(|cost| cost.minutes).sum()
    }

    /// The machine with the plan's bar in its chuck.
    pub fn workspace<'a>(&'a self, blank: &'a Blank) -> Workspace<'a> {
        Workspace {
            machine: &self.machine,
            blank,
            stickout: self.stickout,
        }
    }

    /// Each wheel that grinds, in the order of the tool numbers.
    pub fn wheels(&self) -> Vec<NumberedWheel> {
        let grinding = self
            .tooling
            .mounts
            .iter()
            .filter(|mount| self.grinds_with(mount));
        grinding
            .map(|mount| NumberedWheel {
                tool_number: mount.seat.tool_number,
                wheel: mount.wheel.clone(),
            })
            .collect()
    }

    /// Whether any operation uses this wheel of this pack.
    pub fn grinds_with(&self, mount: &Mount) -> bool {
        self.costs.iter().any(|Cost { mount: used, .. }| {
            used.seat.tool_number == mount.seat.tool_number && used.wheel.same_as(&mount.wheel)
        })
    }

    /// The wheels of each tool number that the program mounts.
    pub fn packs(&self) -> impl Iterator<Item = &[Arc<Mount>]> {
        self.tooling
            .packs()
            .filter(|pack| pack.iter().any(|mount| self.grinds_with(mount)))
    }
}

fn check_pass_count(plan: &Plan, process: &Process, places: &Places) -> Result<()> {
    let total_depth: f64 = plan.operations.iter().map(|each| each.depth).sum();
    if total_depth > MOST_PASSES as f64 * process.depth_per_pass {
        let message = format!(
            "`depth_per_pass` of {} mm needs over {MOST_PASSES} passes",
            process.depth_per_pass
        );
        return Err(Error::refused(message, "raise it").at(places.of("grinding.depth_per_pass")));
    }
    Ok(())
}

/// Names every surface for which the wheel must swivel as it grinds, if the swivel is set by hand.
fn check_swivel_is_controlled(plan: &Plan, machine: &Machine) -> Result<()> {
    let mut roles: Vec<&str> = Vec::new();
    for operation in &plan.operations {
        let role = operation.role.name();
        if operation.motion.fastest().swivel.abs() > NO_SWIVEL && !roles.contains(&role) {
            roles.push(role);
        }
    }
    if machine.is_controlled(SWIVEL) || roles.is_empty() {
        return Ok(());
    }

    let message = format!(
        "machine {} has {} set by hand, so it cannot grind these, in which the wheel swivels: {}",
        machine.name,
        machine.axes[SWIVEL].letter,
        roles.join(", ")
    );
    let remedy = "name a machine with five axes, or design a square end on flutes of one section";
    Err(Error::refused(message, remedy))
}

fn steady_warning(space: Workspace) -> Option<String> {
    let [tip, _] = space.blank.z_range();
    (space.steady()?.high.z < tip)
        .then(|| "the steady rest stands past the tip, and holds nothing".into())
}

/// A Fanuc's program cannot say how far the control may round the corners between blocks.
fn blending_warning(steps: &[Step], machine: &Machine) -> Option<String> {
    let tolerance = steps.iter().find_map(|step| match step {
        Step::Blend { tolerance } => Some(tolerance),
        _ => None,
    })?;
    (machine.dialect == Dialect::Fanuc).then(|| {
        format!(
            "G64 takes no tolerance on a Fanuc: \
             set the control to round corners by at most {tolerance} mm"
        )
    })
}

fn speed_warnings(mounts: &[Arc<Mount>], process: &Process) -> Vec<String> {
    let mut warnings = Vec::new();
    for mount in mounts {
        let warning = format!(
            "wheel {} is held under half of `surface_speed`; lower the feeds to suit",
            mount.wheel.name
        );
        let wanted = mount.wheel.rpm_at(process.surface_speed);
        if rpm(mount, process) < LEAST_QUIET_SPEED * wanted && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    warnings
}
