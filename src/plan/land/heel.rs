//! The facets that take the back of a tooth down, so that it cannot rub.
//!
//! A flat secondary land is a chord of the bar, and comes out of it again at about twice its angle
//! from the edge. A tooth that is wider than that would keep some of the bar's full radius. So
//! further flats follow the secondary round the tooth, until the last one runs out in the flute.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use super::facet::{Facet, bearing};
use super::fit::{Form, fit};
use super::tooth::{Land, Tooth};
use crate::design::Relief;
use crate::numeric::{V2, wrapped};
use crate::wheel::Outline;

/// How much steeper than the secondary land the facet is that ends it at its designed width, in the
/// order that is tried. A steeper one clears more, but its wheel is more likely to reach the core or
/// the tooth behind.
const ENDING_STEPS_DEG: [f64; 3] = [15.0, 10.0, 5.0];

/// A clearing facet aims to come out this many radians past the heel, or this share of the way to
/// the next edge if that is less. Its face is then no sliver.
const PAST_HEEL: f64 = 0.2;
const SHARE_OF_FLUTE: f64 = 0.4;

/// It starts this share of the way from the deepest point of the facet before to where that comes
/// out. The other shares are tried if the first cannot be ground.
const START_SHARES: [f64; 3] = [0.4, 0.6, 0.15];

/// It turns at least this far from the facet before, so that they meet in a clear edge. It dips at
/// most this far under the tangent to the bar, so that it does not weaken the tooth.
const LEAST_TURN_DEG: f64 = 8.0;
const STEEPEST_DIP_DEG: f64 = 14.0;

/// The most clearing facets on a tooth. Each gains about 35°, and one flute can leave 330°.
const MOST_FACETS: usize = 10;

/// The facet that ends the secondary land at its designed width. `None` if the design gives no
/// width, the tooth ends first, or no such facet can be ground.
pub fn ending(
    tooth: &Tooth,
    wheel: &Arc<Outline>,
    relief: Relief,
    secondary: &Facet,
) -> Option<Land> {
    let width = relief.secondary_width?;
    if !tooth.holds(secondary.at(width)) {
        return None;
    }
    ENDING_STEPS_DEG.into_iter().find_map(|steeper| {
        let facet = secondary.followed_at(width, secondary.angle + steeper.to_radians());
        fit(tooth, wheel, facet, Form::MayBeHollow)
    })
}

/// The facets after `last` that clear the heel, or as many of them as can be ground.
pub fn clearing(tooth: &Tooth, wheel: &Arc<Outline>, last: &Land) -> Vec<Land> {
    let mut lands: Vec<Land> = Vec::new();
    while lands.len() < MOST_FACETS {
        let before = lands.last().unwrap_or(last);
        let Some(heel) = tooth.heel().filter(|&heel| before.exit < heel) else {
            break;
        };

        let next = START_SHARES.into_iter().find_map(|share| {
            let facet = next_facet(tooth, before, share, heel);
            fit(tooth, wheel, facet, Form::MayBeHollow).filter(|land| land.exit > before.exit)
        });
        match next {
            Some(land) => lands.push(land),
            None => break,
        }
    }
    lands
}

/// The shallowest facet from a point of the land before that comes out past the heel, or else the
/// steepest that is allowed.
fn next_facet(tooth: &Tooth, before: &Land, start_share: f64, heel: f64) -> Facet {
    let last = &before.facet;
    let deepest = last.angle.min(before.exit);
    let start_bearing = deepest + start_share * (before.exit - deepest);
    let distance = last.distance_to_bearing(start_bearing).max(last.span);
    let start = last.at(distance);

    let aim = heel + PAST_HEEL.min(SHARE_OF_FLUTE * (tooth.least_pitch - heel));
    let (sin, cos) = aim.sin_cos();
    let chord = V2::new(cos, sin) * (tooth.clear_share() * tooth.radius) - start;

    // The chord's angle is unwrapped from the facet before, as a wide tooth passes half a turn.
    let to_aim = last.angle + last.along().perp(&chord).atan2(last.along().dot(&chord));
    let start_bearing = last.angle + wrapped(bearing(start) - last.angle);
    let steepest = start_bearing + STEEPEST_DIP_DEG.to_radians();
    let angle = if aim - start_bearing > FRAC_PI_2 {
        steepest
    } else {
        to_aim.min(steepest)
    };
    last.followed_at(
        distance,
        angle.max(last.angle + LEAST_TURN_DEG.to_radians()),
    )
}
