//! The feeds and the spindle's speed that a process gives.
//!
//! In the stock, the feed is the removal rate over the depth that the wheel meets, so that every pass
//! loads the wheel alike.

use std::f64::consts::PI;

use super::load::{Cut, Load};
use super::tooling::Mount;
use crate::design::Process;
use crate::machine::SECONDS_PER_MINUTE;
use crate::wheel::Wheel;

/// A pass counts as at least this deep, in mm, so that its feed is not divided by zero.
pub const LEAST_DEPTH: f64 = 1e-6;

/// A spindle speed is rounded down to a multiple of this, so that it prints as a round figure.
const RPM_STEP: f64 = 10.0;

/// It is never rounded down to a standstill.
const LEAST_RPM: f64 = 1.0;

/// The wheel moves at this many times `max_feed` where it is within the blank's outline, and removes
/// nothing. This must stay under the three times at which the inspection fails a feed.
const GROOVE_FEED: f64 = 2.0;

/// Stretches in the stock are joined while the fastest feed is within this factor of the slowest.
const LIKE_FEEDS: f64 = 1.3;

/// A stretch of an even stroke, up to one of its times, with its feed in mm a minute.
pub struct Pace {
    pub until: f64,
    pub feed: f64,
}

impl Process {
    /// The feeds along an even stroke. A finishing pass keeps one feed through all its stock, since
    /// the wheel would leave a mark where it stopped to change it.
    pub fn paces(&self, cut: &Cut, finishes: bool) -> Vec<Pace> {
        let mut paces: Vec<Pace> = Vec::new();
        let mut fastest_in_stock: Option<f64> = None;
        for stretch in cut.stretches() {
            let feed = self.feed_under(stretch.load);
            let is_stock = matches!(stretch.load, Load::Stock { .. });
            let fastest = fastest_in_stock
                .filter(|_| is_stock)
                .map(|so_far| so_far.max(feed));

            match (paces.last_mut(), fastest) {
                (Some(last), Some(fastest))
                    if finishes || fastest <= LIKE_FEEDS * last.feed.min(feed) =>
                {
                    last.until = stretch.until;
                    last.feed = last.feed.min(feed);
                    fastest_in_stock = Some(fastest);
                }
                _ => {
                    paces.push(Pace {
                        until: stretch.until,
                        feed,
                    });
                    fastest_in_stock = is_stock.then_some(feed);
                }
            }
        }
        paces
    }

    fn feed_under(&self, load: Load) -> f64 {
        match load {
            Load::Air => self.air_feed,
            Load::Groove => self.groove_feed(),
            Load::Stock { depth } => self.feed_for(depth),
        }
    }

    pub fn groove_feed(&self) -> f64 {
        GROOVE_FEED * self.max_feed
    }

    /// The feed in mm a minute, where each mm of it cuts this many mm² for each mm of width.
    pub fn feed_for(&self, depth: f64) -> f64 {
        (SECONDS_PER_MINUTE * self.removal_rate / depth.max(LEAST_DEPTH)).min(self.max_feed)
    }
}

/// The spindle speed for the surface speed, held under the ratings of the pack and the spindle.
pub fn rpm(mount: &Mount, process: &Process) -> f64 {
    let allowed = mount.wheel.rpm_at(process.surface_speed).min(mount.top_rpm);
    ((allowed / RPM_STEP).floor() * RPM_STEP).max(LEAST_RPM)
}

impl Wheel {
    /// The spindle speed that gives a surface speed in m/s.
    pub(crate) fn rpm_at(&self, surface_speed: f64) -> f64 {
        let mm_a_minute = surface_speed * 60_000.0;
        mm_a_minute / (2.0 * PI * self.outline.radius)
    }
}
