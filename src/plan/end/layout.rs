//! The choices that a design leaves open on the end, and the search for a sound set of them.
//!
//! The search starts from the most cautious value of each choice. It then takes the choices in
//! turn, tries every value of one while the others stay, and keeps a change that lessens the flaws.

use rayon::prelude::*;

use super::ball_gash::BallGash;
use super::flaws::Flaws;
use super::gash::GashWheel;
use super::relief::{Relief, ReliefWheel};
use super::tip::Tip;
use crate::envelope::Sweep;

use crate::numeric::{V3, least_by};
use crate::plan::operation::Operation;

/// How far past the axis a long tooth's apex may lie, as shares of the radius. Too little leaves a
/// pip at the centre, and too much cuts the edge opposite.
const LONG_OVERRUNS: [f64; 3] = [0.03, 0.07, 0.12];

/// How far inside the inner end of its edge a short tooth's apex may lie, likewise. Too little
/// leaves stock between the teeth, and too much cuts a long tooth's edge.
const SHORT_OVERRUNS: [f64; 3] = [0.12, 0.2, 0.27];

/// How far round behind its edge a primary relief may reach, in radians. Too little leaves stock on
/// the back of a wide tooth. Close to half a turn, the wheel's corner would run along the edge
/// itself, so even a secondary relief stops at [`WIDEST_WRAP`].
const PRIMARY_WRAPS: [f64; 3] = [1.9, 2.4, WIDEST_WRAP];
const WIDEST_WRAP: f64 = 2.9;

/// How far past its apex a straight gash may stop, as shares of the radius. On a steep helix, one
/// that goes right through meets the side edge of the tooth ahead. The rim of a wheel that stops
/// curves away from that edge.
const GASH_STOPS: [f64; 3] = [f64::INFINITY, 0.4, 0.02];

/// How fast a ball's gash draws back from the centre as it rolls: see [`BallGash::retreat`]. A slow
/// retreat opens the gash most, and a fast one spares the tooth ahead.
const RETREATS: [f64; 3] = [0.25, 0.45, 0.65];

/// A ball's long gashes pass the axis by this share of the radius less than a straight one's, as
/// its web is far thinner.
const BALL_LESS_OVERRUN: f64 = 0.035;

/// A gash is counted as opening at most this share of the pitch, so that a blunt gash wheel cannot
/// pull the reliefs back off their own tooth.
const WIDEST_OPENING: f64 = 0.6;

/// How often each choice is revisited. The second round lets an early choice answer a later one.
const ROUNDS: usize = 2;

/// The search stops at flaws this slight, as a share of the radius. It is well under the pip that
/// is accepted, so that a better end is looked for even where the first would pass.
const GOOD_ENOUGH: f64 = 0.0005;

/// A change must lessen the flaws by this share of the radius. Pips are compared no more finely, so
/// a smaller gain would be noise.
const LEAST_GAIN: f64 = 1e-4;

/// What stays the same throughout the search.
pub struct Search<'a> {
    pub tip: &'a Tip<'a>,
    pub relief_wheel: ReliefWheel<'a>,
    /// At least one, and the best first.
    pub gash_wheels: &'a [GashWheel<'a>],
    /// What the flutes and the lands remove.
    pub sides: &'a [Sweep],
    /// Points under which an earlier search has left a pip.
    pub suspects: Vec<V3>,
}

/// One value for each open choice.
#[derive(Clone, Copy)]
struct Layout<'a> {
    /// One of [`LONG_OVERRUNS`].
    long_overrun: f64,
    /// One of [`PRIMARY_WRAPS`].
    primary_wrap: f64,
    /// One of [`SHORT_OVERRUNS`].
    short_overrun: f64,
    gash_wheel: GashWheel<'a>,
    /// The place in [`GASH_STOPS`], or on a ball in [`RETREATS`].
    caution: usize,
}

/// A field of [`Layout`].
#[derive(Clone, Copy)]
enum Choice {
    LongOverrun,
    PrimaryWrap,
    ShortOverrun,
    GashWheel,
    Caution,
}

/// A layout that has been ground and judged.
pub struct Trial<'a> {
    layout: Layout<'a>,
    pub operations: Vec<Operation>,
    pub flaws: Flaws,
    /// For each tooth, the x at which its gash stops.
    pub gash_stops: Vec<f64>,
}

impl Choice {
    /// In the order that they are tried.
    const ALL: [Choice; 5] = [
        Choice::LongOverrun,
        Choice::PrimaryWrap,
        Choice::ShortOverrun,
        Choice::GashWheel,
        Choice::Caution,
    ];
}

impl<'a> Search<'a> {
    /// The best layout that is found.
    pub fn best(&self) -> Trial<'a> {
        let radius = self.tip.radius;
        let mut best = self.trial(Layout {
            long_overrun: LONG_OVERRUNS[0],
            primary_wrap: PRIMARY_WRAPS[0],
            short_overrun: SHORT_OVERRUNS[0],
            gash_wheel: self.gash_wheels[0],
            caution: 0,
        });

        for choice in Choice::ALL.repeat(ROUNDS) {
            let severity = best.flaws.severity();
            if severity <= GOOD_ENOUGH * radius {
                break;
            }

            if matches!(choice, Choice::Caution) && !best.flaws.has_gouge() {
                continue;
            }

            let variants = self.variants(best.layout, choice).into_par_iter();
            let trials: Vec<Trial> = variants.map(|layout| self.trial(layout)).collect();
            let better = least_by(trials, |trial| trial.flaws.severity())
                .filter(|trial| trial.flaws.severity() < severity - LEAST_GAIN * radius);
            if let Some(better) = better {
                best = better;
            }
        }

        best
    }

    /// The layout with each value of one choice.
    fn variants(&self, layout: Layout<'a>, choice: Choice) -> Vec<Layout<'a>> {
        match choice {
            Choice::LongOverrun => Vec::from(LONG_OVERRUNS.map(|long_overrun| Layout {
                long_overrun,
                ..layout
            })),
            Choice::PrimaryWrap => Vec::from(PRIMARY_WRAPS.map(|primary_wrap| Layout {
                primary_wrap,
                ..layout
            })),
            Choice::ShortOverrun => Vec::from(SHORT_OVERRUNS.map(|short_overrun| Layout {
                short_overrun,
                ..layout
            })),
            Choice::GashWheel => {
                Vec::from_iter(self.gash_wheels.iter().map(|&gash_wheel| Layout {
                    gash_wheel,
                    ..layout
                }))
            }
            // Which wheel is best changes with this, so the two are tried together.
            Choice::Caution => {
                let with_each_wheel =
                    |caution| self.variants(Layout { caution, ..layout }, Choice::GashWheel);
                (1..GASH_STOPS.len()).flat_map(with_each_wheel).collect()
            }
        }
    }

    fn trial(&self, layout: Layout<'a>) -> Trial<'a> {
        let operations: Vec<Operation> = (0..self.tip.teeth.len())
            .flat_map(|tooth| self.grind_tooth(layout, tooth))
            .collect();
        Trial {
            layout,
            flaws: Flaws::find(self.tip, &operations, self.sides, &self.suspects),
            gash_stops: (0..self.tip.teeth.len())
                .map(|tooth| self.stop_x(layout, tooth))
                .collect(),
            operations,
        }
    }

    fn apex_x(&self, layout: Layout, tooth: usize) -> f64 {
        let tip = self.tip;
        if tip.teeth[tooth].reaches_axis {
            -layout.long_overrun * tip.radius
        } else {
            tip.teeth[tooth].inner - layout.short_overrun * tip.radius
        }
    }

    fn stop_x(&self, layout: Layout, tooth: usize) -> f64 {
        self.apex_x(layout, tooth) + GASH_STOPS[layout.caution] * self.tip.radius
    }

    fn gash(&self, layout: Layout, tooth: usize) -> Operation {
        let tip = self.tip;
        let apex_x = self.apex_x(layout, tooth);
        let Some(&edge) = tip.ball_edges.get(tooth) else {
            return layout
                .gash_wheel
                .grind(tip, tooth, apex_x, self.stop_x(layout, tooth));
        };

        let less = if tip.teeth[tooth].reaches_axis {
            BALL_LESS_OVERRUN
        } else {
            0.0
        };
        let gash = BallGash {
            tip,
            edge,
            wheel: layout.gash_wheel,
            apex: (apex_x / tip.radius + less).asin(),
            retreat: RETREATS[layout.caution],
        };
        gash.grind(tooth)
    }

    /// The gash and the two reliefs of one tooth.
    fn grind_tooth(&self, layout: Layout, tooth: usize) -> [Operation; 3] {
        let tip = self.tip;

        // The relief wheel's corner leaves no step if it runs down the middle of the gash behind
        // this tooth. That gash belongs to the previous tooth.
        let teeth = &tip.cutter.teeth;
        let pitch = teeth.pitch[teeth.previous(tooth)].to_radians();
        let opening = layout.gash_wheel.opening(tip.end);
        let gash_behind = pitch - opening.min(WIDEST_OPENING * pitch) / 2.0;

        let wheel = self.relief_wheel;
        [
            self.gash(layout, tooth),
            Relief::primary(tip, tooth).grind(wheel, gash_behind.min(layout.primary_wrap)),
            Relief::secondary(tip, tooth).grind(wheel, gash_behind.min(WIDEST_WRAP)),
        ]
    }
}
