//! A corner of the surface, and the edges that leave it.
//!
//! Any number of patches may pass through a corner, and some are tangent there, so its edges are
//! found by trial. Each pair of patches suggests a direction. A tiny step is taken along it each
//! way, and the step starts an edge if it ends on the finished tool.

use super::body::Body;
use super::curve::{EdgeCurve, Meeting, Node, inset_gradients};
use super::patch::Patch;
use super::repeat::Repeat;
use super::rooms::Rooms;
use super::tolerances::{
    ALONG_RIM, ALONG_RIM_ANGLE, GROUND_AWAY, LEAST_ANGLE_AT_CORNER, SHARES_RIM, TANGENT_COSINE,
};
use crate::envelope::{Foot, Phase};
use crate::numeric::{V3, least_by};

/// Two edges between the same patches are one if their tangents have a greater dot product than
/// this. The tangents are nearly equal or nearly opposite, so the value hardly matters.
const SAME_WAY: f64 = 0.5;

/// A patch that an edge arrives on is one that the corner has found, if their times, as shares of
/// the stroke, differ by less than this. Two sheets of one envelope are much farther apart.
const SAME_TIME: f64 = 1e-4;

/// An inset's gradient counts as at least this, per mm. A rim that the patch does not have has no
/// gradient, and so comes out as very far away.
const LEAST_GRADIENT: f64 = 1e-9;

/// A rim within this many corner sizes may bear on the step, which is one size long.
const RIM_REACH: f64 = 2.0;

/// A source within this many corner sizes may have removed the step's end, which can settle up to
/// one size from where it was aimed.
const SOURCE_REACH: f64 = 3.0;

/// A point where edges meet.
#[derive(Clone)]
pub struct Corner {
    pub point: V3,
    /// The patches that pass through it. Not all of them need border an edge.
    pub patches: Vec<Patch>,
    pub departures: Vec<Departure>,
    pub rooms: Rooms,
}

/// The start of an edge.
#[derive(Clone, Copy)]
pub struct Departure {
    pub curve: EdgeCurve,
    /// A node a tiny step from the corner, heading away from it.
    pub first: Node,
    /// The side that the first of that node's two patches is on.
    pub first_patch_side: Side,
    pub sides: Sides,
    /// The edge's place in the graph, once it has been traced.
    pub edge: Option<usize>,
}

/// A side of an edge, seen from outside the tool while travelling along it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

/// The patch on each side of a departure, as places in its corner's list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Sides {
    pub left: usize,
    pub right: usize,
}

/// Finds the departures from corners of one body.
#[derive(Clone, Copy)]
pub struct CornerFinder<'a> {
    pub body: &'a Body,
    /// For a cross-section, its height. Only the edges in its plane are then found.
    pub level: Option<f64>,
    /// See [`super::Settings::corner_size`].
    pub size: f64,
}

/// An edge that might leave a corner.
#[derive(Clone, Copy)]
struct Candidate {
    /// Its two patches, as places in the corner's list.
    pair: [usize; 2],
    meeting: Meeting,
    /// Its direction, of either sign and any length.
    along: V3,
}

/// A patch as it is seen from one point.
#[derive(Clone, Copy)]
struct LocalPatch {
    patch: Patch,
    foot: Foot,
    inset_gradients: [V3; Foot::RIMS],
}

impl Corner {
    /// A corner with no departures, until it is told of them by [`Self::admit`].
    pub fn bare(point: V3, rooms: Rooms) -> Self {
        Self {
            point,
            patches: Vec::new(),
            departures: Vec::new(),
            rooms,
        }
    }

    /// The place of a patch in this corner's list.
    pub fn place_of(&self, patch: &Patch) -> Option<usize> {
        let sheets = (0..self.patches.len()).filter(|&i| self.patches[i].key() == patch.key());
        least_by(sheets, |&i| (self.patches[i].t - patch.t).abs())
    }

    /// The departure that leads back along an edge that arrives with the node `last`, whose first
    /// patch is on the left.
    pub fn way_back(&self, last: &Node) -> Option<usize> {
        let sides = Sides {
            left: self.place_of(&last.patches[1])?,
            right: self.place_of(&last.patches[0])?,
        };
        self.departure_toward(sides, -last.tangent)
    }

    /// Whether an edge that arrives with the node `last` would go on from here between the same
    /// two patches, as a rim and a crossing do from each other at a fold.
    pub fn carries_on(&self, last: &Node) -> bool {
        let [Some(left), Some(right)] = last.patches.map(|patch| self.place_of(&patch)) else {
            return false;
        };
        let onward = self.departure_toward(Sides { left, right }, last.tangent);
        onward.is_some() && (self.point - last.point).dot(&last.tangent) > 0.0
    }

    /// The departure that repeats one of the corner that is a wave `below`.
    pub fn departure_above(
        &self,
        below: &Self,
        departure: usize,
        repeat: &Repeat,
    ) -> Option<usize> {
        let Departure { sides, first, .. } = &below.departures[departure];
        let sides = Sides {
            left: self.place_of(&repeat.patch(below.patches[sides.left])?)?,
            right: self.place_of(&repeat.patch(below.patches[sides.right])?)?,
        };
        self.departure_toward(sides, repeat.direction(first.tangent))
    }

    /// The corner one wave up, with no edges and no rooms yet. `None` if it may differ there.
    pub fn repeated(&self, repeat: &Repeat) -> Option<Self> {
        let patches = self.patches.iter().map(|&patch| repeat.patch(patch));
        let departures = self.departures.iter().map(|departure| {
            Some(Departure {
                first: repeat.node(&departure.first)?,
                edge: None,
                ..*departure
            })
        });

        Some(Self {
            point: repeat.point(self.point)?,
            patches: patches.collect::<Option<_>>()?,
            departures: departures.collect::<Option<_>>()?,
            rooms: Rooms::unknown(),
        })
    }

    /// Adds the way back along such an edge, if the corner lacks it.
    ///
    /// A corner cannot find an edge that fades out at it, nor a sheet that folds there, so it must
    /// be told of them.
    pub fn admit(&mut self, last: &Node, curve: EdgeCurve) {
        let sides = Sides {
            left: self.place_or_add(last.patches[1]),
            right: self.place_or_add(last.patches[0]),
        };
        if self.departures.iter().any(|known| known.sides == sides) {
            return;
        }

        self.departures.push(Departure {
            curve,
            first: Node {
                tangent: -last.tangent,
                ..*last
            },
            first_patch_side: Side::Right,
            sides,
            edge: None,
        });
    }

    fn place_or_add(&mut self, patch: Patch) -> usize {
        self.place_of(&patch).unwrap_or_else(|| {
            self.patches.push(patch);
            self.patches.len() - 1
        })
    }

    fn departure_toward(&self, sides: Sides, heading: V3) -> Option<usize> {
        self.departures
            .iter()
            .position(|known| known.sides == sides && known.first.tangent.dot(&heading) > SAME_WAY)
    }
}

impl CornerFinder<'_> {
    /// The corner at `point`, with all its departures. The `known` patches pass through it.
    pub fn corner_at(&self, point: V3, known: &[Patch], mut rooms: Rooms) -> Corner {
        rooms.move_to(self.body, point, RIM_REACH * self.size);
        let locals = self.patches_through(point, known, &rooms);
        let mut corner = Corner {
            patches: locals.iter().map(|local| local.patch).collect(),
            ..Corner::bare(point, rooms)
        };

        if self.level.is_none() {
            self.try_rims(&mut corner, &locals);
        }
        self.try_crossings(&mut corner, &locals);
        corner
    }

    /// The patches that pass through a point within their rims, or very nearly.
    fn patches_through(&self, point: V3, known: &[Patch], rooms: &Rooms) -> Vec<LocalPatch> {
        let mut patches: Vec<Patch> = rooms
            .nearer_than(self.size)
            .flat_map(|room| self.body.patches_near(room.source, point, self.size))
            .collect();
        for patch in known.iter().copied().chain(self.level.map(Patch::level)) {
            let found = patches
                .iter()
                .any(|old| old.is_same_sheet(&patch, SAME_TIME));
            if !found {
                patches.push(patch);
            }
        }

        let mut locals: Vec<LocalPatch> = patches
            .into_iter()
            .filter_map(|patch| LocalPatch::at(self.body, patch, point))
            .filter(|local| local.is_within_rims(RIM_REACH * self.size))
            .collect();

        // Two patches share each rim, and it is followed on whichever comes first. The rim of an
        // imprint or of a line is the best conditioned.
        locals.sort_by_key(|local| {
            let is_envelope = local.patch.phase == Phase::Moving;
            let is_arc = !self.body.element(&local.patch).is_line();
            (is_envelope, is_arc)
        });
        locals
    }

    /// Tries each rim near the corner as an edge, with each other patch of the same source.
    fn try_rims(&self, corner: &mut Corner, locals: &[LocalPatch]) {
        for (i, local) in locals.iter().enumerate() {
            let distances = local.rim_distances();
            for rim in (0..Foot::RIMS).filter(|&rim| distances[rim] < RIM_REACH * self.size) {
                for (j, neighbour) in locals.iter().enumerate() {
                    if j != i && neighbour.patch.source == local.patch.source {
                        let candidate = Candidate {
                            pair: [i, j],
                            meeting: Meeting::Rim(rim),
                            along: local.foot.normal.cross(&local.inset_gradients[rim]),
                        };
                        self.try_both_ways(corner, candidate);
                    }
                }
            }
        }
    }

    /// Tries the crossing of each pair of patches as an edge.
    fn try_crossings(&self, corner: &mut Corner, locals: &[LocalPatch]) {
        for (i, a) in locals.iter().enumerate() {
            for (j, b) in locals.iter().enumerate().skip(i + 1) {
                if self.level.is_none() || a.patch.is_level() || b.patch.is_level() {
                    let candidate = Candidate {
                        pair: [i, j],
                        meeting: Meeting::Crossing,
                        along: a.foot.normal.cross(&b.foot.normal),
                    };
                    self.try_both_ways(corner, candidate);
                }
            }
        }
    }

    fn try_both_ways(&self, corner: &mut Corner, candidate: Candidate) {
        let Some(along) = candidate.along.try_normalize(LEAST_ANGLE_AT_CORNER) else {
            return;
        };
        for heading in [along, -along] {
            if let Some(departure) = self.try_step(corner, candidate, heading)
                && corner.departure_toward(departure.sides, heading).is_none()
            {
                corner.departures.push(departure);
            }
        }
    }

    /// Takes one step from the corner, and gives the departure if it ends on an edge of the tool.
    fn try_step(&self, corner: &Corner, candidate: Candidate, heading: V3) -> Option<Departure> {
        let Candidate { pair, meeting, .. } = candidate;
        let patches = pair.map(|place| corner.patches[place]);
        let guess = corner.point + heading * self.size;
        let first = meeting.settle(self.body, patches, guess, heading, self.size)?;

        let a = LocalPatch::at(self.body, first.patches[0], first.point)?;
        let b = LocalPatch::at(self.body, first.patches[1], first.point)?;
        let curve = EdgeCurve {
            meeting,
            along_rims: [a.rims_touched(self.size)?, b.rims_touched(self.size)?],
        };
        let into_a = into_first_patch(&curve, &a, &b)?;
        if self.is_ground_away(corner, first.point) {
            return None;
        }

        // The normal points into the tool, so this is to the left as seen from outside.
        let leftward = first.tangent.cross(&a.foot.normal);
        let (first_patch_side, left, right) = if leftward.dot(&into_a) < 0.0 {
            (Side::Right, pair[1], pair[0])
        } else {
            (Side::Left, pair[0], pair[1])
        };
        Some(Departure {
            curve,
            first,
            first_patch_side,
            sides: Sides { left, right },
            edge: None,
        })
    }

    /// Whether any source has removed a point that is one step from the corner.
    fn is_ground_away(&self, corner: &Corner, point: V3) -> bool {
        corner
            .rooms
            .nearer_than(SOURCE_REACH * self.size)
            .any(|room| self.body.room(room.source, point, self.size) < -GROUND_AWAY)
    }
}

/// A direction from an edge toward the part of patch `a` that is on the tool. `None` if `a` and `b`
/// do not really meet as the curve says.
fn into_first_patch(curve: &EdgeCurve, a: &LocalPatch, b: &LocalPatch) -> Option<V3> {
    match curve.meeting {
        // What is left of `a` is on the material's side of `b`. A crossing that runs along a rim is
        // refused, because that edge is found as the rim.
        Meeting::Crossing => {
            let along_a_rim = curve.along_rims.as_flattened().contains(&true);
            (!along_a_rim).then_some(b.foot.normal)
        }
        // The neighbour must share this rim. If the two are tangent, it must also carry on beyond
        // the rim, and not lie back over `a`.
        Meeting::Rim(rim) => {
            let inward = a.inset_gradients[rim];
            let tangent = a.foot.normal.dot(&b.foot.normal) > TANGENT_COSINE;
            let carries_on = (0..Foot::RIMS)
                .filter(|&other| curve.along_rims[1][other])
                .any(|other| !tangent || b.inset_gradients[other].dot(&inward) < 0.0);
            (b.foot.height.abs() < SHARES_RIM && carries_on).then_some(inward)
        }
    }
}

impl LocalPatch {
    fn at(body: &Body, patch: Patch, point: V3) -> Option<Self> {
        let foot = body.foot(&patch, point)?;
        Some(Self {
            patch: patch.at_time(foot.t),
            foot,
            inset_gradients: inset_gradients(body, &patch, point, &foot)?,
        })
    }

    /// How far the point is inside each rim, in mm.
    fn rim_distances(&self) -> [f64; Foot::RIMS] {
        std::array::from_fn(|rim| {
            self.foot.insets[rim] / self.inset_gradients[rim].norm().max(LEAST_GRADIENT)
        })
    }

    /// Whether the point is less than `allowance` mm beyond every rim.
    fn is_within_rims(&self, allowance: f64) -> bool {
        let distances = self.rim_distances();
        distances.iter().all(|&distance| distance > -allowance)
    }

    /// Which rims the point is on. `None` if it is beyond any.
    fn rims_touched(&self, corner_size: f64) -> Option<[bool; Foot::RIMS]> {
        let on_rim = (ALONG_RIM_ANGLE * corner_size).min(ALONG_RIM);
        self.is_within_rims(on_rim)
            .then(|| self.rim_distances().map(|distance| distance < on_rim))
    }
}
