//! Joins the passes into one row of steps, with the wheel changes and rapid moves between them.
//!
//! For each pass the machine changes or resets the wheel if it must, indexes the bar, comes to the
//! start by a clear way, feeds through the cut, and feeds out of it. Every position is rounded as
//! its words will be, and checked against the machine's travel.

use std::f64::consts::TAU;

use super::dialect::SHORTEST_BLOCK;
use super::feeds::rpm;
use super::margins::FEED_PATH;
use super::order::{grinding_order, same_hand_setting};
use super::pass::{Leg, Pass};
use super::rapids::{WayFinder, safe_height, safe_place_past_tip};
use super::step::Step;
use super::tooling::{Mount, Tooling};
use super::work::Work;
use super::workspace::Workspace;
use crate::design::Process;
use crate::envelope::Station;
use crate::error::{Error, Result};
use crate::machine::{ALONG, AXIS_COUNT, Machine, Position, ROTARY, SECONDS_PER_MINUTE, UP};
use crate::numeric::{V3, greatest, least, least_by};

/// No block may take more minutes than this. Its inverse-time F word would have fewer than two
/// digits, and so slow a feed is surely a slip.
const LONGEST_BLOCK: f64 = 100.0;
/// The bar may be wound back by up to this many turns, to keep a pass within the rotary axis's
/// travel. That spans the longest travel that a machine file can give.
const MOST_TURNS: i32 = 600;

/// All that the machine does.
pub struct Route {
    pub steps: Vec<Step>,
    /// The time of each operation of the plan, with the moves that lead to it.
    pub minutes: Vec<f64>,
}

/// Routes the operations of a plan, of which there must be at least one.
pub fn route(
    works: &[Work],
    tooling: &Tooling,
    space: Workspace,
    process: &Process,
) -> Result<Route> {
    let mut router = Router {
        process,
        tooling,
        machine: space.machine,
        space,
        steps: Vec::new(),
        mount: &works[0].mount,
        is_mounted: false,
        is_blending: false,
        at: None,
        rotary: 0.0,
        minutes: 0.0,
    };
    let mut minutes = vec![0.0; works.len()];

    for index in grinding_order(works, space.machine) {
        router.grind(&works[index.operation], index.pass)?;
        minutes[index.operation] += std::mem::take(&mut router.minutes);
    }

    router.withdraw()?;
    minutes[works.len() - 1] += router.minutes;
    Ok(Route {
        steps: router.steps,
        minutes,
    })
}

/// The steps so far, and the state that they leave the machine in.
struct Router<'a> {
    process: &'a Process,
    tooling: &'a Tooling,
    machine: &'a Machine,
    space: Workspace<'a>,
    steps: Vec<Step>,
    /// The wheel at work, or the first one while none `is_mounted`.
    mount: &'a Mount,
    is_mounted: bool,
    /// The wheel is under way along a path, and does not stop before the next block.
    is_blending: bool,
    /// Where the axes stand. It is unknown after a wheel change or a hand setting.
    at: Option<Position>,
    /// Where the rotary axis stands, which those do not change.
    rotary: f64,
    /// The time that has not yet been booked to an operation.
    minutes: f64,
}

impl<'a> Router<'a> {
    /// Adds the pass of an operation that has this index.
    fn grind(&mut self, work: &'a Work, index: usize) -> Result<()> {
        let (operation, pass) = (work.operation, &work.passes[index]);
        self.ready_wheel(&work.mount, pass.start())?;
        self.steps.push(Step::Operation {
            surface: operation.surface(),
            pass: index + 1,
            passes: work.passes.len(),
        });

        // Whole turns are added, so that the bar indexes by the shortest way.
        let indexed = pass.turned(TAU * self.whole_turns(pass));
        let lift = operation.motion.carried(operation.lift, pass.start());
        self.cut(&indexed, lift).map_err(|error| {
            let message = format!("{}: {}", operation.name(), error.cause());
            Error::refused(message, &error.problems()[0].remedy)
        })
    }

    /// Mounts a wheel, has it set by hand and starts it, as far as that is not done.
    fn ready_wheel(&mut self, mount: &'a Mount, start: Station) -> Result<()> {
        let machine = self.machine;
        let tool_number = mount.seat.tool_number;
        let start = machine.rounded(machine.position(start, mount.seat));

        let is_mounted = self.is_mounted && tool_number == self.mount.seat.tool_number;
        let is_set = self
            .at
            .is_some_and(|at| same_hand_setting(machine, at, start));
        let is_running = is_mounted
            && is_set
            && mount.wheel.same_as(&self.mount.wheel)
            && mount.turning == self.mount.turning;

        if !(is_mounted && is_set) {
            self.withdraw()?;
            if !is_mounted {
                self.steps.push(Step::Mount { tool_number });
                self.wait(machine.shop.change_time.unwrap_or(0.0));
            }
            if machine.can_lift() {
                // A wheel change may leave the wheel anywhere, so it first goes straight up.
                self.withdraw_axis(UP, safe_height(self.tooling, self.space))?;
            }
            if machine.has_hand_axes() {
                machine
                    .hand_axes()
                    .iter()
                    .try_for_each(|&axis| machine.check_travel(axis, start[axis]))?;
                self.steps.push(Step::HandSet(start));
                if is_mounted {
                    self.wait(machine.shop.spindle_wait);
                }
            }
        }
        if !is_running {
            self.steps.push(Step::Run {
                wheel: mount.wheel.name.clone(),
                rpm: rpm(mount, self.process),
                turning: mount.turning,
            });
            self.wait(machine.shop.spindle_wait);
        }

        self.mount = mount;
        self.is_mounted = true;
        Ok(())
    }

    fn wait(&mut self, seconds: f64) {
        self.minutes += seconds / SECONDS_PER_MINUTE;
    }

    /// Takes the wheel to where it is changed or set: up or, if it cannot lift, out past the tip.
    fn withdraw(&mut self) -> Result<()> {
        if !self.machine.can_lift() {
            self.withdraw_axis(ALONG, safe_place_past_tip(self.tooling, self.space))?;
        } else if let Some(here) = self.station() {
            let way = self.way_finder().way_out(here)?;
            self.rapid_along(&way[1..])?;
        }
        self.at = None;
        Ok(())
    }

    /// Moves one axis to a value of the reference machine.
    fn withdraw_axis(&mut self, axis: usize, reference_value: f64) -> Result<()> {
        let to = self
            .machine
            .rounded_value(axis, reference_value * self.machine.axes[axis].sign);
        self.machine.check_travel(axis, to)?;
        self.steps.push(Step::Withdraw { axis, to });
        Ok(())
    }

    /// The count of turns that brings a pass's start nearest to where the bar stands, while the whole
    /// pass stays within the rotary axis's travel.
    fn whole_turns(&self, pass: &Pass) -> f64 {
        let turns = pass
            .legs
            .iter()
            .flat_map(|leg| [leg.stroke.from.turn, leg.stroke.to.turn]);
        let extremes = [least(turns.clone()), greatest(turns)];
        let sign = self.machine.axes[ROTARY].sign;
        let nearest = ((self.rotary_value(pass.start().turn) - self.rotary) * sign / 360.0).round();

        let within_travel = (-MOST_TURNS..=MOST_TURNS)
            .map(|more| nearest + f64::from(more))
            .filter(|turns| {
                extremes.iter().all(|turn| {
                    let value = self.rotary_value(turn + TAU * turns);
                    self.machine.is_within_travel(ROTARY, value)
                })
            });

        // If none fits, the move is refused for its travel when it is made.
        least_by(within_travel, |turns| (turns - nearest).abs()).unwrap_or(nearest)
    }

    /// The rotary axis's value for a station's turn in radians.
    fn rotary_value(&self, turn: f64) -> f64 {
        -turn.to_degrees() * self.machine.axes[ROTARY].sign
    }

    /// Comes to the start of a pass, feeds through it, and feeds out.
    fn cut(&mut self, pass: &Pass, lift: V3) -> Result<()> {
        let start = pass.start();
        let way = if self.machine.can_lift() {
            self.way_finder().way_in(self.station(), start, lift)?
        } else {
            self.way_in_along_bar(start)
        };
        self.rapid_along(&way)?;

        for run in pass.legs.chunk_by(|a, b| a.blends == b.blends) {
            if run[0].blends {
                self.feed_blended(run)?;
            } else {
                run.iter().try_for_each(|leg| self.feed(leg))?;
            }
        }
        Ok(())
    }

    /// Feeds through the blocks of a curved path without stopping between them.
    fn feed_blended(&mut self, blocks: &[Leg]) -> Result<()> {
        let tolerance = self.process.path_tolerance;
        self.steps.push(Step::Blend { tolerance });
        for block in blocks {
            self.go(block.stroke.to, Some(block.minutes))?;
            self.is_blending = true;
        }
        self.is_blending = false;
        self.steps.push(Step::StopBlending);
        Ok(())
    }

    /// A hand-set wheel can come only along the bar. After a setting, the bar is indexed first,
    /// while the wheel is still past the tip.
    fn way_in_along_bar(&self, start: Station) -> Vec<Station> {
        if self.at.is_some() {
            return vec![start];
        }
        let start_x = self.position(start)[ALONG] * self.machine.axes[ALONG].sign;
        let back = safe_place_past_tip(self.tooling, self.space) - start_x;
        vec![start.shifted(V3::z() * back), start]
    }

    fn rapid_along(&mut self, way: &[Station]) -> Result<()> {
        way.iter().try_for_each(|&station| self.go(station, None))
    }

    /// Feeds along an even stroke. That takes one block if the stroke is linear in the axes, and
    /// otherwise as many as hold it.
    fn feed(
        &mut self,
        &Leg {
            stroke, minutes, ..
        }: &Leg,
    ) -> Result<()> {
        let from = self.position(stroke.from);
        let to = self.position(stroke.to);
        let blocks = self
            .machine
            .strokes(from, to, self.mount.seat, FEED_PATH)
            .len();

        let minutes = minutes / blocks as f64;
        for block in 1..=blocks {
            self.go(stroke.at(block as f64 / blocks as f64), Some(minutes))?;
        }
        Ok(())
    }

    /// Adds one block, unless it would move nothing. A rapid move has no `minutes`.
    fn go(&mut self, station: Station, minutes: Option<f64>) -> Result<()> {
        let machine = self.machine;
        let to = machine.rounded(self.position(station));
        (0..AXIS_COUNT).try_for_each(|axis| machine.check_travel(axis, to[axis]))?;

        // A feed move is slowed to what its axes can do.
        let quickest = self.at.map_or(0.0, |at| machine.rapid_minutes(at, to));
        let minutes = minutes.map(|minutes| minutes.max(quickest));
        if minutes.is_some_and(|minutes| minutes > LONGEST_BLOCK) {
            return Err(Error::refused(
                format!("one pass would take over {LONGEST_BLOCK} minutes"),
                "raise `removal_rate` or `max_feed`",
            ));
        }

        if self.at != Some(to) {
            let steady = minutes.map_or(quickest, |minutes| minutes.max(SHORTEST_BLOCK));
            self.minutes += match self.at {
                Some(at) if !self.is_blending => machine.minutes_from_rest(at, to, steady),
                _ => steady,
            };
            self.steps.push(Step::Move { to, minutes });
        }
        self.at = Some(to);
        self.rotary = to[ROTARY];
        Ok(())
    }

    /// Where the wheel stands, if that is known.
    fn station(&self) -> Option<Station> {
        self.at.map(|at| self.machine.station(at, self.mount.seat))
    }

    fn position(&self, station: Station) -> Position {
        self.machine.position(station, self.mount.seat)
    }

    fn way_finder(&self) -> WayFinder<'a> {
        WayFinder::new(self.tooling, self.space, self.mount)
    }
}
