//! End teeth. Each is made by three straight strokes right through the tip: a *gash*, which is the
//! notch ahead of the end edge that gives it a rake face and room for chips, and two flat
//! *reliefs* behind the edge.
//!
//! # The tooth's frame
//!
//! Each tooth is laid out in a frame of its own, and then turned about the axis to meet its side
//! edge at the tip. There x runs outward along the end edge, y runs back into the tooth, and z
//! runs toward the shank. The edge lies a little ahead of the axis, so that two teeth that reach
//! the centre leave a web between them. It rises toward the axis at the *dish* angle, so that the
//! tool stands on its corners.
//!
//! ```text
//!   The rake face, seen from ahead              A section square to the end edge
//!
//!   z        axis              /|               z            /
//!   ^         :       floor  /  |               ^    gash   /  rake face, which leans
//!   |         :            /    | side          |          /   back by the axial rake
//!   |         :          / rake | edge          |         /                   __--
//!   |         :        /   face |               |        /    tooth     __--  secondary
//!   |         : apex o__________|               |       /______-----''''
//!   +--> x    :        end edge                 +--> y  edge   primary
//! ```
//!
//! # How a gash is placed
//!
//! The gash wheel has a flat face, and a flank that meets it in a wedge. The face grinds the rake
//! face, and the wedge's corner grinds the floor. Three things fix the stroke ([`gash`]):
//!
//! 1. **The rake plane** holds the end edge, and leans back from the axis by the *axial rake*.
//!    The wheel's flat face lies in this plane, with the wheel's body ahead of the tooth.
//! 2. **The floor** is a line in that plane. It climbs outward and toward the shank at the *gash
//!    angle*. The rim of the flat face touches this line from the tip's side, and the wheel
//!    travels along it, so the face only slides in its own plane. The line is where the flat
//!    face ends: a rounded corner grinds the real bottom of the gash a little beyond it.
//! 3. **The apex** is where the floor crosses the line of the end edge, and so it is where the
//!    rake face ends. A *long* tooth cuts to the centre, and has its apex a little past the axis.
//!    A *short* tooth has its apex a little inside the point from which its edge must be whole.
//!
//! The flank is not placed at all. It follows from the wheel's wedge, and takes off the back of
//! the tooth ahead. So wheels are ranked by how nearly they open two fifths of the least pitch, up
//! to 55°. A large corner radius or a narrow rim counts against them.
//!
//! `Tip::stroke_and_lift` then turns this touch to the tooth's angle, and `Station::touching` finds
//! the wheel's place and tilt from it. The wheel slides both ways along the floor, out of the bar.
//!
//! # The reliefs, and the search for a sound end
//!
//! Each relief is a plane, ground by the straight periphery of a plain wheel. The wheel covers as
//! much of the end as it can without touching another tooth's edge ([`relief`]).
//!
//! The design leaves four choices open: the gash wheel, how far in the apexes of long and of short
//! teeth lie, and how far round the primary relief reaches. Too bold a choice *gouges* another
//! tooth's edge. Too timid a choice leaves a *pip*, which is stock that stands proud of the edges
//! and would rub. [`flaws`] measures both, and [`layout`] changes one choice at a time until
//! neither is left. What still stands is taken down by flats ([`heel`]). An end that keeps a flaw
//! is refused.
//!
//! # Noses
//!
//! A nose adds three things to that end. Each tooth is turned so that its gash hands over to the
//! flute's own face ([`aim`]). The edge is found where those faces meet the outline
//! ([`nose_edge`]), and the lands follow it ([`ruling`], [`nose_land`]). A ball is a corner radius with no flat:
//! its two flat reliefs shrink to the chisel at the centre. Its gash is not straight, but rolls
//! along an S-shaped edge ([`ball_edge`], [`ball_gash`]).

mod aim;
mod ball_edge;
mod ball_gash;
mod flaws;
mod flute_face;
mod gash;
mod guards;
mod heel;
mod high_spots;
mod layout;
mod nose_edge;
mod nose_land;
mod relief;
mod ruling;
#[cfg(test)]
mod tests;
mod tip;

pub use tip::EndTooth;

use super::blank::Blank;
use super::operation::{Operation, Role};
use crate::design::{Cutter, End, Nose};
use crate::envelope::Sweep;
use crate::error::{Error, Result};
use crate::wheel::Wheel;

use flaws::Flaws;
use gash::GashWheel;
use heel::Heels;
use layout::{Search, Trial};
use nose_land::NoseLander;
use relief::ReliefWheel;
use tip::{ARC_WHOLE_FROM, Tip, gash_overtakes_side, whole_radii};

/// A ball's gash climbs at 44° or more. A `gash_angle` under this is too far from that to pass unsaid.
const LEAST_QUIET_BALL_GASH_DEG: f64 = 38.0;

/// The most times that the end is laid out. A third seldom finds what a second has not.
const MOST_SEARCHES: usize = 3;

/// For judging the end, the side strokes start this far clear of the bar. Any gap serves, as they
/// only have to pass through the whole tip.
const SIDE_MARGIN_MM: f64 = 0.1;

/// The operations that grind the end, and where they leave its teeth. Both are empty if the design
/// has no end teeth. `sides` are the operations for the flutes and the lands.
pub fn operations(
    cutter: &Cutter,
    blank: &Blank,
    sides: &[Operation],
    warnings: &mut Vec<String>,
) -> Result<(Vec<Operation>, Vec<EndTooth>)> {
    let Some(end) = cutter.end else {
        return Ok((Vec::new(), Vec::new()));
    };
    require_grindable(cutter, end)?;

    // If no radius serves, the refusal is that of the last, which gives the teeth most room.
    let mut radii = whole_radii(cutter, end).into_iter().peekable();
    loop {
        let whole_radius = radii.next().unwrap_or(cutter.teeth.radius);
        let mut own_warnings = ball_warnings(cutter, end);
        let outcome = grind_end(cutter, end, blank, sides, whole_radius, &mut own_warnings);
        if outcome.is_ok() || radii.peek().is_none() {
            warnings.extend(own_warnings);
            return outcome;
        }
    }
}

/// The end whose short teeth are whole from a radius.
fn grind_end(
    cutter: &Cutter,
    end: End,
    blank: &Blank,
    sides: &[Operation],
    whole_radius: f64,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Operation>, Vec<EndTooth>)> {
    // A square end keeps the wheels that suit it best. A nose makes do with those it has, if it can.
    let has_nose = cutter.teeth.nose != Nose::Square;
    let mut mounted: Vec<&Wheel> = sides
        .iter()
        .filter(|_| has_nose)
        .map(|side| &side.wheel)
        .collect();
    let machine = &cutter.grinding.machine;
    let relief_wheel = if machine.packs.is_empty() {
        ReliefWheel::choose(cutter, &mounted)?
    } else {
        // The end is ground last, so the pack that is still mounted is that of the lands.
        let last = &sides[sides.len() - 1].wheel;
        let shelf = cutter.grinding.shelf.iter();
        ReliefWheel::choose(
            cutter,
            &Vec::from_iter(shelf.filter(|own| machine.share_a_pack(own, last))),
        )?
    };
    mounted.extend(has_nose.then(|| relief_wheel.wheel()));
    let gash_wheels = GashWheel::ranked(cutter, end, &mounted)?;

    // The flutes come first among the sides.
    let mut ground: Vec<Sweep> = sides.iter().map(|side| whole_sweep(side, blank)).collect();
    let mut tip = Tip::new(cutter, end, relief_wheel.corner_radius(), whole_radius);
    tip.aim(&ground[..cutter.teeth.count()])?;
    warnings.extend(tip.warning().map(String::from));
    warnings.extend(short_teeth_warning(&tip));

    let mut operations = match sides.iter().find(|side| side.role == Role::PrimaryLand) {
        Some(land) if has_nose => {
            NoseLander::new(&tip, blank, &land.wheel, &ground)?.operations(warnings)?
        }
        _ => Vec::new(),
    };
    ground.extend(operations.iter().map(Operation::sweep));

    let search = Search {
        tip: &tip,
        relief_wheel,
        gash_wheels: &gash_wheels,
        sides: &ground,
        suspects: Vec::new(),
    };
    let (best, flats) = sound_end(search)?;
    operations.extend(best.operations);
    operations.extend(flats);

    let mut teeth = tip.teeth.clone();
    for (tooth, stop) in teeth.iter_mut().zip(best.gash_stops) {
        tooth.gash_stop = stop;
    }
    for operation in &mut operations {
        let stops = operation.role == Role::Gash && teeth[operation.tooth].gash_stop.is_finite();
        if let Some(&stroke) = operation.motion.even().filter(|_| !stops) {
            let clearance = cutter.grinding.machine.clearance;
            operation.motion = blank
                .right_through(&operation.wheel.outline, stroke, clearance)
                .into();
        }
    }
    Ok((operations, teeth))
}

/// The best layout and the flats that leave nothing to rub, or a refusal that names its flaw.
///
/// The search judges pips on a coarse grid. If the close search for high spots then finds one that
/// no flat can reach, the search is made again, and looks there too.
fn sound_end(mut search: Search<'_>) -> Result<(Trial<'_>, Vec<Operation>)> {
    let tip = search.tip;
    let mut searches_left = MOST_SEARCHES;
    loop {
        let layout = search.best();
        layout.flaws.require_no_gouge()?;
        let is_plain = !tip.outline.has_nose() && tip.teeth.len() > 1;
        if is_plain && !layout.flaws.has_pip(tip.radius) {
            return Ok((layout, Vec::new()));
        }

        let ends = layout.operations.iter().map(Operation::sweep);
        let mut ground: Vec<Sweep> = ends.chain(search.sides.iter().cloned()).collect();
        let heels = Heels::cleared(tip, search.relief_wheel, &mut ground);
        searches_left -= 1;
        if searches_left > 0 && heels.near_centre().next().is_some() {
            search.suspects.extend(heels.near_centre());
            continue;
        }

        if tip.outline.has_nose() {
            heels.require_clear()?;
        }
        if layout.flaws.has_pip(tip.radius) {
            Flaws::find(tip, &[], &ground, &[]).require_sound(tip.radius)?;
        }
        return Ok((layout, heels.flats));
    }
}

/// The keys of `[end]` that a ball cannot follow.
fn ball_warnings(cutter: &Cutter, end: End) -> Vec<String> {
    let mut warnings = Vec::new();
    if cutter.teeth.nose == Nose::Ball && end.dish != 0.0 {
        warnings.push("a ball has no dish, so `end.dish` is not used".into());
    }
    if cutter.teeth.nose == Nose::Ball && end.gash_angle < LEAST_QUIET_BALL_GASH_DEG {
        warnings.push(
            "a ball's gash must come out near the side, so its floor climbs at about 45°".into(),
        );
    }
    warnings
}

/// A corner radius is taken to cut with every tooth, so the designer is told if it does not.
fn short_teeth_warning(tip: &Tip) -> Option<String> {
    let outline = &tip.outline;
    let stop_on_arc = tip.whole_radius > outline.flat + ARC_WHOLE_FROM * outline.arc
        && tip.teeth.iter().any(|tooth| !tooth.reaches_axis);
    (matches!(outline.nose, Nose::Radius(_)) && stop_on_arc).then(|| {
        format!(
            "the short teeth stop on the corner radius, {:.3} mm from the axis",
            tip.whole_radius
        )
    })
}

fn require_grindable(cutter: &Cutter, end: End) -> Result<()> {
    if !cutter.grinding.machine.can_lift() {
        return Err(Error::refused(
            "a machine with only X and A cannot grind end teeth",
            "remove [end], or set machine = \"generic-5axis\"",
        ));
    }
    let has_corner = matches!(cutter.teeth.nose, Nose::Radius(_) | Nose::Chamfer { .. });
    if has_corner && gash_overtakes_side(cutter, end) {
        return Err(Error::refused(
            "the axial rake is more than the helix gives, so each gash would cut into the side edge above the nose",
            "give a `helix` of the cut's own hand, and an `axial_rake` no greater than it",
        ));
    }
    if cutter.teeth.count() < 2 && cutter.teeth.nose == Nose::Ball {
        return Err(Error::refused(
            "a ball nose needs at least two flutes",
            "add a flute, or give a `corner_radius`",
        ));
    }
    Ok(())
}

/// What a side operation sweeps, once its stroke is started in the air ahead of the tip.
fn whole_sweep(side: &Operation, blank: &Blank) -> Sweep {
    blank.started_in_air(side.clone(), SIDE_MARGIN_MM).sweep()
}
