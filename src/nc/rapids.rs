//! Ways for rapid moves that are proven to clear the bar and the chuck.
//!
//! A *way* is a list of stations, joined by straight blocks. A few simple ways are tried, the
//! shortest first: straight there, a low hop over the bar, and a high one over the chuck. The first
//! that is proven clear is taken. The proofs are against the unground blank, so a way is safe
//! whatever has been ground before it.

use super::margins::{CHANGE_GAP, HOP_GAP, RAPID_GAP, RAPID_PATH};
use super::tooling::{Mount, Tooling};
use super::workspace::Workspace;
use crate::envelope::Station;
use crate::error::{Error, Result};
use crate::numeric::{V3, greatest};

/// A wheel that cannot rise straight up first steps aside by each of these in turn, as shares of
/// its reach and the bar's radius together. The last is sure to take it past the bar.
const SIDESTEPS: [f64; 4] = [0.1, 0.3, 1.0, 2.0];
/// A move goes straight to the next pass only if it swivels by less than this, in radians. That
/// allows for the rounding of the swivel's word, and little more.
const SAME_SWIVEL: f64 = 1e-5;

/// The height at which no wheel can meet anything, in whole mm.
pub fn safe_height(tooling: &Tooling, space: Workspace) -> f64 {
    let largest = greatest(tooling.mounts.iter().map(|mount| mount.radius()));
    (largest + space.greatest_height() + CHANGE_GAP * space.machine.clearance).ceil()
}

/// The place past the tip at which every wheel is clear at any swivel, as X of the reference
/// machine in whole mm.
pub fn safe_place_past_tip(tooling: &Tooling, space: Workspace) -> f64 {
    let machine = space.machine;
    let swing =
        |mount: &Mount| mount.reach() + 2.0 * machine.pivot.norm() + mount.seat.offset.abs();
    let widest_swing = greatest(tooling.mounts.iter().map(|mount| swing(mount)));

    let [tip, _] = space.blank.z_range();
    (tip - widest_swing - CHANGE_GAP * machine.clearance).floor()
}

/// Finds the ways for one wheel.
pub struct WayFinder<'a> {
    space: Workspace<'a>,
    mount: &'a Mount,
    safe_height: f64,
}

impl<'a> WayFinder<'a> {
    pub fn new(tooling: &Tooling, space: Workspace<'a>, mount: &'a Mount) -> Self {
        Self {
            space,
            mount,
            safe_height: safe_height(tooling, space),
        }
    }

    /// A way from a station up to the safe height. It starts with that station.
    pub fn way_out(&self, from: Station) -> Result<Vec<Station>> {
        self.way_up(from, None, self.safe_height)
            .ok_or_else(|| no_way("out"))
    }

    /// A way to the start of a pass, whose way out of the cut is `lift`. A wheel that has just been
    /// mounted has no station to come `from`, and comes down from the safe height.
    pub fn way_in(&self, from: Option<Station>, to: Station, lift: V3) -> Result<Vec<Station>> {
        if let Some(here) = from {
            if (here.beta - to.beta).abs() < SAME_SWIVEL && self.is_clear(&[here, to]) {
                return Ok(vec![here, to]);
            }
            if let Some(way) = self.hop(from, to, lift, self.height_over_bar()) {
                return Ok(way);
            }
        }
        self.hop(from, to, lift, self.safe_height)
            .ok_or_else(|| no_way("in"))
    }

    /// The height at which this wheel passes over the bar, though not over the chuck.
    fn height_over_bar(&self) -> f64 {
        let gap = HOP_GAP * self.space.machine.clearance;
        self.mount.radius() + self.space.blank.greatest_radius() + gap
    }

    /// A clear way up to a height, across, and down again.
    fn hop(
        &self,
        from: Option<Station>,
        to: Station,
        lift: V3,
        height: f64,
    ) -> Option<Vec<Station>> {
        let mut way = match from {
            Some(here) => self.way_up(here, None, height)?,
            None => Vec::new(),
        };
        let way_down = self.way_up(to, Some(lift), height)?.into_iter().rev();
        way.extend(way_down);
        self.is_clear(&way).then_some(way)
    }

    /// A clear way from a station up to a height. If the wheel cannot rise straight up, it first
    /// steps toward the tip, away from the bar's side, or along `lift`.
    fn way_up(&self, from: Station, lift: Option<V3>, height: f64) -> Option<Vec<Station>> {
        let mut directions = vec![-V3::z(), V3::x() * from.at.x.signum()];
        if let Some(lift) = lift {
            directions.push(lift);
        }

        let reach = self.mount.outline.reach() + self.space.blank.greatest_radius();
        let mut sidesteps = vec![V3::zeros()];
        for share in SIDESTEPS {
            sidesteps.extend(directions.iter().map(|direction| direction * share * reach));
        }

        sidesteps.into_iter().find_map(|sidestep| {
            let aside = from.shifted(sidestep);
            let above = aside.shifted(V3::y() * (height - aside.at.y).max(0.0));
            let way = vec![from, aside, above];
            self.is_clear(&way).then_some(way)
        })
    }

    fn is_clear(&self, way: &[Station]) -> bool {
        way.windows(2)
            .all(|block| self.block_is_clear(block[0], block[1]))
    }

    fn block_is_clear(&self, from: Station, to: Station) -> bool {
        let machine = self.space.machine;
        let from = machine.position(from, self.mount.seat);
        let to = machine.position(to, self.mount.seat);

        machine
            .strokes(from, to, self.mount.seat, RAPID_PATH * machine.clearance)
            .into_iter()
            .all(|stroke| {
                self.space
                    .is_clear(self.mount, stroke, RAPID_GAP * machine.clearance)
            })
    }
}

fn no_way(direction: &str) -> Error {
    Error::refused(
        format!("the wheel finds no clear way {direction}"),
        "give a longer `grinding.stickout`, or name a smaller wheel",
    )
}
