//! Following one edge of the ground surface until it ends.
//!
//! Each stride guesses the next node on a parabola, and settles it on the edge. A node is *sound*
//! if it is within the rims of both its patches and no wheel has ground it away. The edge ends
//! between its last sound node and the first that is not.

use super::attempts::Lost;
use super::body::Body;
use super::curve::{EdgeCurve, Meeting, Node};
use super::patch::Source;
use super::rooms::{Room, Rooms};
use super::tolerances::{
    AT_END, GROUND_AWAY, LEAST_REACH, MOST_TURN, PAST_RIM, SAME_POINT, SHORTEST_STRIDE,
    STALLING_ANGLE, STALLING_ANGLE_ON_RIM,
};
use crate::envelope::Foot;
use crate::numeric::{Reading, V3, border, least, least_by, root_between};

/// An edge with more nodes than this is taken to be going round and round.
const MOST_NODES: usize = 30_000;

// The lengths of strides, as shares of the tool's radius. Longer ones may step over a small cut by
// another wheel, and shorter ones cost time.

/// The first stride is short, because corners come in clusters.
const FIRST_STRIDE: f64 = 0.004;
/// The longest stride while another wheel may be touching the edge.
const LONGEST_BESIDE_WHEEL: f64 = 0.1;
/// The longest stride on a ground edge.
const LONGEST_GROUND: f64 = 0.25;
/// The longest stride between two patches of the blank, whose edges are lines and circles.
const LONGEST_UNGROUND: f64 = 1.0;

/// Each stride aims at this share of [`MOST_TURN`], so that few have to be taken again.
const AIMED_TURN: f64 = 0.75;
/// A stride is at most this many times the last, whose curvature says little of what is far ahead.
const MOST_GROWTH: f64 = 4.0;
/// A stride that fails is divided by this, and tried again.
const SHORTENING: f64 = 2.5;
/// The curvature may be what spoiled the guess, so it is scaled by this at the same time.
const STRAIGHTENING: f64 = 0.9;
/// A node may settle this share of a stride from its guess. Farther, it may be on another branch.
const SETTLING_REACH: f64 = 0.25;

/// On an arc, the chord lies along the mean of the end tangents. Where it does not, the edge snakes
/// between them, and that skew counts as a turn with this weight.
const SKEW_WEIGHT: f64 = 8.0;
/// On a stride shorter than this, in mm, the skew is mostly the error of the nodes, and is ignored.
const SHORTEST_WITH_SKEW: f64 = 1e-4;

/// A stride shorter than this share of the tool's radius is not searched for a hidden cut. That
/// ends the shortening beside a wheel that only touches the edge.
const SHORTEST_WITH_HIDDEN_CUT: f64 = 1e-3;
/// A hidden cut must be deeper than this share of the stride. The point that is tested is only
/// interpolated, so a shallower one could be its own error.
const HIDDEN_CUT_DEPTH: f64 = 2e-3;
/// That point keeps this share of the stride from either end, since the ends are known to be sound.
const HIDDEN_CUT_MARGIN: f64 = 0.1;
/// Rooms count as at least this, in mm, so that the ratio of two is defined.
const LEAST_ROOM: f64 = 1e-9;

/// While an end is sought, rooms are exact up to this share of the tool's radius. Only those near
/// zero matter.
const EXACT_NEAR_END: f64 = 1e-3;
/// The most limits that are tried in one stride, each met earlier than the last.
const MOST_LIMITS: usize = 12;

/// Follows one edge.
pub struct Follower<'a> {
    pub body: &'a Body,
    pub curve: EdgeCurve,
    /// Points at which to stop, although the edge goes on. A closed edge has no other end.
    pub stops: &'a [V3],
    /// See [`super::Settings::stride_scale`].
    pub stride_scale: f64,
}

/// An edge, as far as it was followed.
pub struct Path {
    pub nodes: Vec<Node>,
    pub ending: Ending,
}

/// How a path ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The last node is the edge's end.
    Reached,
    /// The last node is a little short of the end, where the two patches touch.
    ///
    /// This happens where an envelope starts to fold. The edge along its rim gives way to one that
    /// crosses it, and neither can be followed right to that point.
    Stalled,
}

/// What makes a node unsound, and so ends an edge.
#[derive(Clone, Copy, Debug)]
enum Limit {
    /// The edge runs off one of its own two patches, over this rim.
    Rim { patch: usize, rim: usize },
    /// The edge runs into a sweep, or out of the blank.
    Source(Source),
}

/// The way ahead from a node, as a parabola.
#[derive(Clone, Copy)]
struct Stride {
    /// In mm.
    length: f64,
    /// The rate at which the tangent changes, per mm.
    bend: V3,
}

impl Stride {
    /// The point of the parabola that is `distance` ahead of a node.
    fn guess(&self, from: &Node, distance: f64) -> V3 {
        from.point + from.tangent * distance + self.bend * (distance * distance / 2.0)
    }
}

impl Follower<'_> {
    /// The nodes from `first` to the edge's end, or to a stop. `rooms` is carried along with them.
    pub fn follow(&self, first: Node, rooms: &mut Rooms) -> Result<Path, Lost> {
        let mut nodes = vec![first];
        let mut travelled = 0.0;
        let mut stride = Stride {
            length: FIRST_STRIDE * self.body.size_at(first.point.z) * self.stride_scale,
            bend: V3::zeros(),
        };

        while nodes.len() < MOST_NODES {
            let here = nodes[nodes.len() - 1];
            let Some((next, turn)) = self.take_stride(&here, stride) else {
                stride.length /= SHORTENING;
                stride.bend *= STRAIGHTENING;
                if stride.length < SHORTEST_STRIDE {
                    return Path::stalled(nodes, self.curve.meeting, "an edge cannot be followed");
                }
                continue;
            };

            if let Some(stop) = self.stop_between(&here, &next) {
                return Ok(Path::reached(nodes, stop));
            }

            let rooms_here = rooms.clone();
            if let Some(limit) = self.broken_limit(&next, rooms) {
                return match self.find_end(&here, next, stride.length, limit, rooms) {
                    Some(end) => Ok(Path::reached(nodes, end)),
                    None => Path::stalled(nodes, self.curve.meeting, "an edge has no clear end"),
                };
            }

            // Both nodes are sound, but a wheel may cut between them. If so, stride into that cut.
            if let Some(share) = self.hidden_cut(&here, &next, &rooms_here, rooms) {
                stride.length *= share;
                *rooms = rooms_here;
                continue;
            }

            travelled += stride.length;
            let for_turn = stride.length * (AIMED_TURN * MOST_TURN / turn).min(MOST_GROWTH);
            stride = Stride {
                length: for_turn.min(self.longest_stride(&next, travelled, rooms)),
                bend: (next.tangent - here.tangent) / stride.length,
            };
            nodes.push(next);
        }

        // An edge may crawl toward a fold for longer than it takes another to go round and round.
        if stride.length < SHORTEST_WITH_SKEW {
            return Path::stalled(nodes, self.curve.meeting, "an edge never ends");
        }
        Err(Lost::new(first.point, "an edge never ends"))
    }

    /// The node near `guess`, on the edge that passes through `from`.
    fn settle(&self, from: &Node, guess: V3, reach: f64) -> Option<Node> {
        let meeting = self.curve.meeting;
        meeting.settle(self.body, from.patches, guess, from.tangent, reach)
    }

    /// The next node and the turn on the way to it, if the edge turns gently enough.
    fn take_stride(&self, from: &Node, stride: Stride) -> Option<(Node, f64)> {
        let reach = SETTLING_REACH * stride.length + LEAST_REACH;
        let to = self.settle(from, stride.guess(from, stride.length), reach)?;
        let turn = turn_between(from, &to, stride.length);
        (turn < MOST_TURN).then_some((to, turn))
    }

    /// The longest stride from a node that is unlikely to pass a cut by another wheel.
    fn longest_stride(&self, node: &Node, travelled: f64, rooms: &Rooms) -> f64 {
        let radius = self.body.size_at(node.point.z);
        let scale = self.stride_scale;

        // Nothing can cut the edge within the room to the nearest other source. A stride may be up
        // to twice that, as the next node's room covers the far part, and `hidden_cut` probes any
        // gap between the two. Where there is next to no room, strides grow with the distance from
        // the corner, or the edge would crawl.
        let others = rooms.nearer_than(radius);
        let others = others.filter(|room| !node.lies_on(room.source));
        let in_the_clear = (1.0 + scale) * least(others.map(|room| room.at_least));
        let beside_wheel =
            scale * (FIRST_STRIDE * radius + travelled).min(LONGEST_BESIDE_WHEEL * radius);

        let sources = node.patches.map(|patch| patch.source);
        let longest = if sources == [Source::Blank; 2] {
            LONGEST_UNGROUND
        } else {
            LONGEST_GROUND * scale
        };

        // No stride may reach a sweep that is not listed, as `hidden_cut` does not look at those.
        beside_wheel
            .max(in_the_clear)
            .min(longest * radius)
            .min(rooms.to_others)
    }

    /// The node at a stop, if one lies on this edge between two nodes.
    fn stop_between(&self, from: &Node, to: &Node) -> Option<Node> {
        self.stops
            .iter()
            .filter(|&&stop| (stop - from.point).dot(&(to.point - stop)) > 0.0)
            .find_map(|&stop| self.settle(from, stop, SAME_POINT))
    }

    /// What makes a node unsound, if anything does. If it is within its rims, `rooms` moves to it.
    fn broken_limit(&self, node: &Node, rooms: &mut Rooms) -> Option<Limit> {
        for (patch, foot) in node.feet.iter().enumerate() {
            for rim in 0..Foot::RIMS {
                if !self.curve.along_rims[patch][rim] && foot.insets[rim] < -PAST_RIM {
                    return Some(Limit::Rim { patch, rim });
                }
            }
        }

        rooms.move_to(self.body, node.point, 0.0);
        let deepest = least_by(rooms.nearer_than(-GROUND_AWAY), |room| room.at_least)?;
        Some(Limit::Source(deepest.source))
    }

    /// The share of the way between two sound nodes at which another sweep is found to cut across.
    fn hidden_cut(&self, from: &Node, to: &Node, before: &Rooms, after: &Rooms) -> Option<f64> {
        let length = (to.point - from.point).norm();
        if length <= SHORTEST_WITH_HIDDEN_CUT * self.body.radius {
            return None;
        }

        let mut first_cut: Option<f64> = None;
        // A sweep can reach the edge only if the rooms at both ends leave some of it uncovered.
        let near_start = before.nearer_than(f64::INFINITY);
        for Room {
            source,
            at_least: behind,
        } in near_start
        {
            let ahead = after.to(source);
            let may_reach = behind + ahead < length;
            if source == Source::Blank || to.lies_on(source) || !may_reach {
                continue;
            }

            let share = likeliest_share(behind, ahead);
            let bow = (from.tangent - to.tangent) * (length * share * (1.0 - share) / 2.0);
            let on_edge = from.point.lerp(&to.point, share) + bow;
            if self.body.room(source, on_edge, 0.0) < -HIDDEN_CUT_DEPTH * length {
                first_cut = Some(first_cut.map_or(share, |first| first.min(share)));
            }
        }
        first_cut
    }

    /// The edge's end, between a sound node and one `length` farther on that breaks `limit`.
    ///
    /// The node at that limit may break another, which the edge met earlier in the same stride. The
    /// search then goes on with that one.
    fn find_end(
        &self,
        sound: &Node,
        mut past: Node,
        length: f64,
        mut limit: Limit,
        rooms: &mut Rooms,
    ) -> Option<Node> {
        let bend = (past.point - sound.point - sound.tangent * length) * (2.0 / (length * length));
        let stride = Stride { length, bend };

        let mut distance = length;
        for _ in 0..MOST_LIMITS {
            distance = self.distance_to(limit, sound, stride, &past, distance)?;
            past = self.node_within(sound, stride, distance)?;
            match self.broken_limit(&past, rooms) {
                Some(earlier) => limit = earlier,
                None => return Some(past),
            }
        }
        None
    }

    /// How far along a stride from `sound` a limit is met. `past` is `beyond` mm along the stride,
    /// and breaks that limit.
    fn distance_to(
        &self,
        limit: Limit,
        sound: &Node,
        stride: Stride,
        past: &Node,
        beyond: f64,
    ) -> Option<f64> {
        let margin_at = |distance| {
            self.node_within(sound, stride, distance)
                .map_or(f64::NAN, |node| self.margin(limit, &node))
        };

        // The room to a source that the edge lies on stays at zero until it falls. That gives a
        // root finder no slope to follow, so the place is found by bisection.
        if let Limit::Source(source) = limit
            && (sound.lies_on(source) || self.margin(limit, sound) < GROUND_AWAY)
        {
            let is_sound = |distance| margin_at(distance) >= 0.0;
            return Some(border(0.0, beyond, SHORTEST_STRIDE, is_sound));
        }

        let start = Reading {
            x: 0.0,
            value: self.margin(limit, sound),
        };
        let end = Reading {
            x: beyond,
            value: self.margin(limit, past),
        };
        root_between(start, end, AT_END, margin_at)
    }

    /// The node that is `distance` along a stride that has already been taken.
    fn node_within(&self, from: &Node, stride: Stride, distance: f64) -> Option<Node> {
        let reach = stride.length + LEAST_REACH;
        self.settle(from, stride.guess(from, distance), reach)
    }

    /// How far a node is within a limit. It falls through zero at the edge's end.
    fn margin(&self, limit: Limit, node: &Node) -> f64 {
        match limit {
            Limit::Rim { patch, rim } => node.feet[patch].insets[rim],
            // The end is put halfway to counting as ground away, so that it is safely sound.
            Limit::Source(source) => {
                let ceiling = EXACT_NEAR_END * self.body.radius;
                self.body.room(source, node.point, ceiling) + GROUND_AWAY / 2.0
            }
        }
    }
}

impl Path {
    fn reached(mut nodes: Vec<Node>, end: Node) -> Self {
        nodes.push(end);
        Self {
            nodes,
            ending: Ending::Reached,
        }
    }

    /// A path that can go no farther. That is an error, with the reason `why`, unless the path has
    /// made some way and its patches nearly touch.
    fn stalled(nodes: Vec<Node>, meeting: Meeting, why: &'static str) -> Result<Self, Lost> {
        let last = nodes[nodes.len() - 1];
        let limit = match meeting {
            Meeting::Crossing => STALLING_ANGLE,
            Meeting::Rim(_) => STALLING_ANGLE_ON_RIM,
        };
        if last.crease() < limit && nodes.len() > 2 {
            let ending = Ending::Stalled;
            Ok(Self { nodes, ending })
        } else {
            Err(Lost::new(last.point, why))
        }
    }

    pub fn last(&self) -> Node {
        self.nodes[self.nodes.len() - 1]
    }
}

/// The most that the tangent or either normal turns in a stride of this length, in radians.
fn turn_between(from: &Node, to: &Node, length: f64) -> f64 {
    let mut turn = (to.tangent - from.tangent).norm();
    for (before, after) in from.feet.iter().zip(&to.feet) {
        turn = turn.max((after.normal - before.normal).norm());
    }

    if length > SHORTEST_WITH_SKEW {
        let chord = (to.point - from.point) / length;
        let skew = chord.cross(&(from.tangent + to.tangent)).norm();
        turn = turn.max(skew * SKEW_WEIGHT);
    }
    turn
}

/// Where along a stride a sweep is likeliest to cut, given the room to it at each end.
fn likeliest_share(behind: f64, ahead: f64) -> f64 {
    let behind = behind.max(LEAST_ROOM);
    let ahead = ahead.max(LEAST_ROOM);
    (behind / (behind + ahead)).clamp(HIDDEN_CUT_MARGIN, 1.0 - HIDDEN_CUT_MARGIN)
}
