//! Where each end tooth points: the turn that makes its gash meet the flute's own face.
//!
//! An edge is formed by whichever of the two lies farther back. The flute should form the outer
//! part, so that the edge runs into the side edge with no step. So the gash is kept just ahead of
//! the flute at the end edge's outer corner, and is *set back* only for a reason:
//!
//! - The flute's face has too little rake there, as on a straight or a reversed helix.
//! - It is hooked so deeply that the edge would sag under the flat end relief.
//! - The nose reaches in so far that the flute's face is already swinging ahead.

use super::ball_edge::BallEdge;
use super::flute_face::FluteFace;
use super::nose_edge::Faces;
use super::tip::{EndTooth, SetBack, Tip};
use crate::design::{Nose, Spot};
use crate::envelope::Sweep;
use crate::error::Result;
use crate::numeric::{border, greatest, least, spaced, turned};

/// A flute's face may form the edge if its rake falls short by no more than this.
const RAKE_SHORTFALL_DEG: f64 = 1.0;

/// A flute's hook is looked for from this share of the radius outward, in this many steps, and up
/// to this far behind the edge. No core is much thinner, and a rake of 30° hooks by less.
const HOOKED_FROM: f64 = 0.6;
const HOOK_STEPS: usize = 16;
const DEEPEST_HOOK_RADIANS: f64 = 0.3;

/// A gash is set this far behind the hook, so that it cuts into the flute's face and leaves no sliver.
const SET_BACK_MARGIN_RADIANS: f64 = 0.006;

/// The hook may make the edge sag by this share of a primary land's fall.
const MOST_SAG: f64 = 0.2;

/// Under a nose, the gash is this share of the radius ahead of the flute at the end edge's corner.
/// The inner part of that edge then stands only a micrometre or two proud of its line.
const AHEAD_AT_CORNER: f64 = 0.004;

/// The gash hands over to the flute between these shares of a nose. Any lower, and the end relief
/// would cut the edge that swings back. Any higher, and the gash might nick the side edge.
const EARLIEST_HANDOVER: f64 = 0.2;
const LATEST_HANDOVER: f64 = 0.8;
const HANDOVER_STEPS: usize = 12;

/// The step along the nose over which the flute's swing is judged, as a share of the radius.
const SWING_STEP: f64 = 1e-3;

impl Tip<'_> {
    /// Turns each tooth to meet its flute, and finds its edge round any nose. `flutes` are by tooth.
    pub fn aim(&mut self, flutes: &[Sweep]) -> Result<()> {
        let teeth = &self.cutter.teeth;
        let face = |(tooth, sweep)| FluteFace {
            teeth,
            tooth,
            sweep,
        };
        let faces: Vec<FluteFace> = flutes.iter().enumerate().map(face).collect();

        match teeth.nose {
            Nose::Square => self.aim_square(&faces),
            Nose::Radius(_) | Nose::Chamfer { .. } => self.aim_under_corner(&faces),
            Nose::Ball => self.aim_on_ball(&faces)?,
        }
        Ok(())
    }

    fn aim_square(&mut self, faces: &[FluteFace]) {
        let Some((reason, angle)) = square_set_back(self, faces) else {
            return;
        };
        for tooth in &mut self.teeth {
            tooth.angle += angle;
        }
        self.set_back = Some(reason);
        self.dip = 0.0;
    }

    fn aim_under_corner(&mut self, faces: &[FluteFace]) {
        let [first, _] = self.outline.span();
        let corner = self.outline.end_corner();
        let own_ahead = if self.is_round() { self.ahead } else { 0.0 };
        self.dip = 0.0;

        let mut hooks = Vec::new();
        for (index, &flute) in faces.iter().enumerate() {
            let angle = under_corner(self, &flute);
            let gash = |spot: Spot| angle + self.turn_into_gash(spot, own_ahead * spot.tilt.cos());
            let faces = Faces {
                outline: &self.outline,
                flute,
                gash,
                ahead: own_ahead,
            };
            hooks.push((faces.bearing(first) - gash(corner)) * corner.radius);

            let edge = faces.edge();
            self.nose_edges.push(edge);
            self.teeth[index].angle = angle;
        }
        self.dip = greatest(hooks) * self.end.primary_angle.to_radians().tan();
    }

    fn aim_on_ball(&mut self, faces: &[FluteFace]) -> Result<()> {
        for (index, &flute) in faces.iter().enumerate() {
            let rake = self.end.axial_rake.to_radians();
            let edge = BallEdge::meeting(flute, &self.outline, self.ahead, rake)?;
            let faces = Faces {
                outline: &self.outline,
                flute,
                gash: |spot: Spot| edge.bearing(spot.tilt),
                ahead: self.ahead,
            };
            self.nose_edges.push(faces.edge());
            self.ball_edges.push(edge);
            self.teeth[index].angle = edge.angle;
        }
        Ok(())
    }
}

/// The reason and the angle, if the teeth of a square end must all be turned back. `faces` are by
/// tooth.
fn square_set_back(tip: &Tip, faces: &[FluteFace]) -> Option<(SetBack, f64)> {
    let teeth = &tip.cutter.teeth;
    let rake_slope = (tip.end.axial_rake - RAKE_SHORTFALL_DEG).to_radians().tan();
    let lacks_rake = (0..teeth.count())
        .any(|index| teeth.twist_at(index, 0.0) * HOOKED_FROM * tip.radius < rake_slope);

    let pairs = tip.teeth.iter().zip(faces);
    let hook = greatest(pairs.map(|(tooth, face)| hook_behind(tip, tooth, face)));
    let reason = if lacks_rake {
        SetBack::ForRake
    } else if sags(tip, hook * tip.radius) {
        SetBack::ForSag
    } else {
        return None;
    };
    Some((reason, hook + SET_BACK_MARGIN_RADIANS))
}

/// The most that a flute reaches behind its tooth's end edge, in radians.
fn hook_behind(tip: &Tip, tooth: &EndTooth, face: &FluteFace) -> f64 {
    greatest(spaced(HOOKED_FROM, 1.0, HOOK_STEPS).map(|share| {
        let on_edge = tip.edge(share * tip.radius);
        let is_open = |behind: f64| face.sweep.removes(turned(on_edge, tooth.angle + behind));
        if is_open(0.0) {
            let tolerance = SET_BACK_MARGIN_RADIANS / 4.0;
            border(0.0, DEEPEST_HOOK_RADIANS, tolerance, is_open)
        } else {
            0.0
        }
    }))
}

/// Whether an end edge that is hooked back by so many mm lies too far under its line.
fn sags(tip: &Tip, hook: f64) -> bool {
    hook * tip.end.primary_angle.to_radians().tan() - tip.dip
        > MOST_SAG * tip.cutter.least_land_fall()
}

/// The angle of an end tooth that runs into a corner radius or a chamfer.
fn under_corner(tip: &Tip, face: &FluteFace) -> f64 {
    let outline = &tip.outline;
    let [first, last] = outline.span();
    let on_nose = |share: f64| outline.on_nose(first + share * (last - first));
    // The angle at which the gash's plane passes through the flute's edge at a spot.
    let through = |spot: Spot| Some(face.bearing_at(spot)? - tip.gash_turn_at(spot));

    let corner = outline.end_corner();
    let least_rake = tip.cutter.least_nose_rake().to_radians();
    let has_rake = |spot: &Spot| face.rake_at(*spot).is_some_and(|rake| rake >= least_rake);
    let farther_out = outline.on_nose(first + SWING_STEP * tip.radius);
    let at_corner = through(corner).filter(|&angle| {
        let swings_ahead = outline.arc > 0.0 && through(farther_out) > Some(angle);
        has_rake(&corner) && !swings_ahead
    });

    let wanted = match at_corner {
        Some(angle) => {
            let radii = spaced(HOOKED_FROM * corner.radius, corner.radius, HOOK_STEPS);
            let hook = greatest(radii.filter_map(|radius| through(outline.at_radius(radius))));
            if sags(tip, (hook - angle) * corner.radius) {
                hook + SET_BACK_MARGIN_RADIANS
            } else {
                angle - AHEAD_AT_CORNER * tip.radius / corner.radius
            }
        }
        None => spaced(EARLIEST_HANDOVER, LATEST_HANDOVER, HANDOVER_STEPS)
            .map(on_nose)
            .find(has_rake)
            .and_then(through)
            .unwrap_or(f64::INFINITY),
    };

    // The gash's own rake falls as it climbs the nose, so the flute must have taken over by then.
    let shares = || spaced(0.0, LATEST_HANDOVER, HANDOVER_STEPS).map(on_nose);
    let wanted_rake = least_rake - RAKE_SHORTFALL_DEG.to_radians();
    let for_flute =
        shares().filter(|spot| gash_rake_at(tip, *spot) < wanted_rake && has_rake(spot));
    let latest = least(
        for_flute
            .chain([on_nose(LATEST_HANDOVER)])
            .filter_map(through),
    );

    // On a straight flute the side edge is no farther back than that, and must be cleared too.
    let top = on_nose(1.0);
    let at_side = face.teeth.edge_radians(face.tooth, top.z) - tip.gash_turn_at(top);
    wanted.min(latest).min(at_side - AHEAD_AT_CORNER / 2.0)
}

/// The rake of a flat gash at a spot of a nose, in radians.
fn gash_rake_at(tip: &Tip, spot: Spot) -> f64 {
    let (sin, cos) = spot.tilt.sin_cos();
    (tip.end.axial_rake.to_radians().tan() * cos + tip.gash_turn_at(spot) * sin).atan()
}
