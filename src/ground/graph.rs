//! The whole net of corners and edges that can be reached from some seeds.
//!
//! The net grows from one corner. Each departure that has no edge yet is followed to its end, which
//! is a known corner or a new one with departures of its own. The net is complete when every
//! departure has its edge.

use std::collections::{BTreeMap, BTreeSet};

use super::attempts::Lost;
use super::body::Body;
use super::corner::{Corner, CornerFinder, Departure, Side};
use super::curve::{Meeting, Node};
use super::edge::{Edge, EdgeEnd};
use super::mending::{mend_faded_end, mend_folded_rim};
use super::repeat::Repeat;
use super::rooms::Rooms;
use super::tolerances::{FOLD_REACH, RETRY_STRIDE_SCALES, SAME_POINT, STALL_REACH, Settings};
use super::trace::{Ending, Follower, Path};
use crate::numeric::{V3, least_by};

/// A net that is still growing after this many edges is taken to be growing without end.
const MOST_EDGES: usize = 80_000;

/// A path that ends where it began is a closed edge only if it has this many nodes. A shorter one
/// has not gone anywhere.
const FEWEST_NODES_IN_RING: usize = 5;

/// A node within this many corner sizes of an edge's end is dropped. The end is moved to its corner
/// by up to one size, which would put a kink in so short a piece.
const CROWDING_END: f64 = 20.0;

/// Corners are looked up by bands of this height, in mm, which is about the longest reach asked for.
const CORNER_BAND: f64 = 0.02;

fn band(z: f64) -> i64 {
    (z / CORNER_BAND).floor() as i64
}

/// The corners and edges of a body's surface, or of one cross-section's outline.
pub struct Graph<'a> {
    body: &'a Body,
    /// For a cross-section, its height.
    level: Option<f64>,
    settings: Settings,
    /// Where corners are put on edges that close on themselves, and so have none of their own.
    ring_corners: Vec<V3>,
    pub corners: Vec<Corner>,
    /// The places of the corners, by their height in steps of [`CORNER_BAND`].
    corners_by_band: BTreeMap<i64, Vec<usize>>,
    /// An edge is taken out when it proves to have stepped over a corner. The rest keep their
    /// places.
    pub edges: Vec<Option<Edge>>,
    /// How the body repeats, if edges are to be copied from wave to wave.
    repeat: Option<&'a Repeat>,
    /// With a repeat, the band and the place of each corner that may still have an open departure.
    waiting: BTreeSet<(i64, usize)>,
    /// How many edges were copied, and not traced.
    pub copied_edges: usize,
}

impl<'a> Graph<'a> {
    /// An empty net for the body's whole surface.
    pub fn of_surface(body: &'a Body, settings: Settings) -> Self {
        Self {
            body,
            level: None,
            settings,
            ring_corners: Vec::new(),
            corners: Vec::new(),
            corners_by_band: BTreeMap::new(),
            edges: Vec::new(),
            repeat: None,
            waiting: BTreeSet::new(),
            copied_edges: 0,
        }
    }

    /// The same net, which copies its edges from wave to wave if a repeat is given.
    pub fn repeating(self, repeat: Option<&'a Repeat>) -> Self {
        Self { repeat, ..self }
    }

    /// An empty net for the outline of the cross-section at height `z`.
    pub fn of_section(body: &'a Body, z: f64, settings: Settings) -> Self {
        Self {
            level: Some(z),
            ..Self::of_surface(body, settings)
        }
    }

    pub(super) fn is_section(&self) -> bool {
        self.level.is_some()
    }

    /// The edges that have not been taken out.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.edges.iter().flatten()
    }

    /// Adds every edge that is joined to the one through `seed`.
    pub fn grow_from(&mut self, seed: V3) -> Result<(), Lost> {
        self.add_first_corner(seed)?;

        let mut latest_corner = 0;
        for _ in 0..MOST_EDGES {
            let lowest = self.lowest_waiting();
            let Some(start) = lowest.or_else(|| self.open_departure(latest_corner)) else {
                return Ok(());
            };
            self.trace_with_retries(start)?;
            latest_corner = start.corner;
        }
        Err(Lost::new(seed, "the surface has too many corners"))
    }

    /// A seed may lie anywhere on an edge, so this follows that edge to a true corner. An edge that
    /// closes on itself is given two corners, so that each part has two different ends.
    fn add_first_corner(&mut self, seed: V3) -> Result<(), Lost> {
        let unknown = Rooms::unknown();
        let at_seed = self.corner_finder().corner_at(seed, &[], unknown);
        let Some(&Departure { curve, first, .. }) = at_seed.departures.first() else {
            return Err(Lost::new(seed, "no edge is found"));
        };

        let follower = Follower {
            body: self.body,
            curve,
            stops: &[first.point],
            stride_scale: self.settings.stride_scale,
        };
        let mut rooms = at_seed.rooms;
        let path = follower.follow(first, &mut rooms)?;

        let came_back = (path.last().point - first.point).norm() < SAME_POINT;
        if came_back && path.nodes.len() >= FEWEST_NODES_IN_RING {
            if self.edges().any(|edge| edge.passes_through(&first)) {
                return Ok(());
            }
            let halfway = path.nodes[path.nodes.len() / 2];
            self.ring_corners.extend([first.point, halfway.point]);
        }

        self.corner_at(&path.last(), rooms);
        Ok(())
    }

    /// A departure that has no edge yet. The search starts at the corner `from`, and wraps round.
    fn open_departure(&self, from: usize) -> Option<EdgeEnd> {
        (from..self.corners.len())
            .chain(0..from)
            .find_map(|corner| self.open_departure_at(corner))
    }

    /// The lowest open departure of a net that repeats. Copies go only upward, so it comes first.
    fn lowest_waiting(&mut self) -> Option<EdgeEnd> {
        loop {
            let &(_, corner) = self.waiting.first()?;
            if let Some(start) = self.open_departure_at(corner) {
                return Some(start);
            }
            self.waiting.pop_first();
        }
    }

    fn open_departure_at(&self, corner: usize) -> Option<EdgeEnd> {
        let mut departures = self.corners[corner].departures.iter();
        let departure = departures.position(|departure| departure.edge.is_none())?;
        Some(EdgeEnd { corner, departure })
    }

    /// Traces one edge, in shorter and shorter strides until it arrives properly.
    fn trace_with_retries(&mut self, start: EdgeEnd) -> Result<(), Lost> {
        let mut outcome = self.trace_edge(start, 1.0);
        for scale in RETRY_STRIDE_SCALES {
            if outcome.is_ok() {
                break;
            }
            outcome = self.trace_edge(start, scale);
        }
        outcome
    }

    /// Follows one departure to the corner at its other end, and records the edge.
    fn trace_edge(&mut self, start: EdgeEnd, retry_scale: f64) -> Result<(), Lost> {
        let departure = self.corners[start.corner].departures[start.departure];
        let follower = Follower {
            body: self.body,
            curve: departure.curve,
            stops: &self.ring_corners,
            stride_scale: self.settings.stride_scale * retry_scale,
        };
        let mut rooms = self.corners[start.corner].rooms.clone();
        if rooms.are_unknown() {
            rooms.move_to(self.body, departure.first.point, 0.0);
        }
        let mut path = follower.follow(departure.first, &mut rooms)?;

        if departure.first_patch_side == Side::Right {
            path.nodes.iter_mut().for_each(Node::swap_patches);
        }
        let end = self.arrive(start.corner, &departure, &mut path, rooms)?;

        let arrived_at = path.last().point;
        let mut edge = Edge {
            start,
            end,
            nodes: path.nodes,
        };
        self.pin_to_corners(&mut edge, &departure);

        self.displace_rival(&edge, arrived_at)?;
        let place = self.add_edge(edge);
        if let Some(repeat) = self.repeat {
            self.copy_upward(place, repeat);
        }
        Ok(())
    }

    pub(super) fn add_edge(&mut self, edge: Edge) -> usize {
        let place = self.edges.len();
        self.link(&edge, Some(place));
        self.edges.push(Some(edge));
        place
    }

    /// Finds or makes the corner at the end of a path, and there the departure that leads back.
    fn arrive(
        &mut self,
        from_corner: usize,
        departure: &Departure,
        path: &mut Path,
        rooms: Rooms,
    ) -> Result<EdgeEnd, Lost> {
        let faded = departure.curve.meeting == Meeting::Crossing && mend_faded_end(&mut path.nodes);
        let stalled = path.ending == Ending::Stalled;
        let may_fold = self.settings.accepts_folds() && (faded || stalled);
        let fold_reach = FOLD_REACH * self.body.size_at(path.last().point.z);
        if may_fold && departure.curve.meeting != Meeting::Crossing {
            mend_folded_rim(&mut path.nodes, fold_reach);
        }
        let last = path.last();

        let carries_on = |corner: &Corner| corner.carries_on(&last);
        let corner = if may_fold
            && self.known_corner(last.point).is_none()
            && let Some(fold) = self.nearest_corner(last.point, fold_reach, carries_on)
        {
            fold
        } else if !stalled {
            self.corner_at(&last, rooms)
        } else if faded {
            // An edge that fades out has got to a true corner, which can find its other edges.
            self.corner_near_stall(&last)
                .unwrap_or_else(|| self.corner_at(&last, rooms))
        } else if self.settings.accepts_folds() {
            // A corner at a fold finds no edges. It waits for the edge from the other side.
            self.corner_near_stall(&last)
                .unwrap_or_else(|| self.add_corner(Corner::bare(last.point, rooms)))
        } else {
            return Err(Lost::new(last.point, "an edge cannot be followed"));
        };

        let unmet = Lost::new(last.point, "edges do not meet");
        if corner == from_corner {
            return Err(unmet);
        }
        if faded || stalled {
            self.corners[corner].admit(&last, departure.curve);
        }

        let departure = self.corners[corner].way_back(&last).ok_or(unmet)?;
        Ok(EdgeEnd { corner, departure })
    }

    /// Moves an edge's first and last nodes onto its corners.
    fn pin_to_corners(&self, edge: &mut Edge, departure: &Departure) {
        let size = self.settings.corner_size;
        let nodes = &mut edge.nodes;
        let last = nodes.len() - 1;
        let arrived_at = nodes[last].point;
        nodes[0].point = self.corners[edge.start.corner].point;
        nodes[last].point = self.corners[edge.end.corner].point;

        // The first node was a step out from the corner. It takes the tangent at the corner itself,
        // unless the patches touch there and so have none.
        let Departure { curve, first, .. } = departure;
        let at_corner = curve.meeting.settle(
            self.body,
            first.patches,
            nodes[0].point,
            first.tangent,
            size,
        );
        if let Some(exact) = at_corner {
            nodes[0].tangent = exact.tangent;
        }

        if last > 1 && (nodes[last - 1].point - arrived_at).norm() < CROWDING_END * size {
            nodes.remove(last - 1);
        }
    }

    /// If another edge already ends where this one does, the longer of the two has stepped over a
    /// corner. A longer rival is taken out, to be traced again. Otherwise this edge is at fault.
    fn displace_rival(&mut self, edge: &Edge, arrived_at: V3) -> Result<(), Lost> {
        let Some(place) = self.corners[edge.end.corner].departures[edge.end.departure].edge else {
            return Ok(());
        };
        let rival = self.edges[place]
            .take_if(|rival| rival.length() > edge.length())
            .ok_or(Lost::new(arrived_at, "an edge steps over a corner"))?;
        self.link(&rival, None);
        Ok(())
    }

    /// Tells the departures at both ends of an edge its place, or with `None` that it has gone.
    fn link(&mut self, edge: &Edge, place: Option<usize>) {
        for end in [edge.start, edge.end] {
            self.corners[end.corner].departures[end.departure].edge = place;
        }
    }

    /// The place of the corner at a node. It is added if none is there.
    fn corner_at(&mut self, node: &Node, rooms: Rooms) -> usize {
        self.known_corner(node.point).unwrap_or_else(|| {
            let finder = self.corner_finder();
            self.add_corner(finder.corner_at(node.point, &node.patches, rooms))
        })
    }

    /// The place of the corner at a point, if there is one.
    pub(super) fn known_corner(&self, point: V3) -> Option<usize> {
        self.nearest_corner(point, self.settings.corner_size, |_| true)
    }

    /// A known corner that an edge has stalled just short of. It must have both the edge's patches.
    fn corner_near_stall(&self, node: &Node) -> Option<usize> {
        self.nearest_corner(node.point, STALL_REACH, |corner| {
            let mut patches = node.patches.iter();
            patches.all(|patch| corner.place_of(patch).is_some())
        })
    }

    /// The nearest corner within `reach` of a point, of those that suit.
    fn nearest_corner(
        &self,
        point: V3,
        reach: f64,
        suits: impl Fn(&Corner) -> bool,
    ) -> Option<usize> {
        let distance = |&place: &usize| (self.corners[place].point - point).norm();
        let bands = self
            .corners_by_band
            .range(band(point.z - reach)..=band(point.z + reach));
        let near = bands
            .flat_map(|(_, places)| places.iter().copied())
            .filter(|place| distance(place) < reach && suits(&self.corners[*place]));
        least_by(near, distance)
    }

    pub(super) fn add_corner(&mut self, corner: Corner) -> usize {
        let place = self.corners.len();
        self.corners_by_band
            .entry(band(corner.point.z))
            .or_default()
            .push(place);
        if self.repeat.is_some() {
            self.waiting.insert((band(corner.point.z), place));
        }
        self.corners.push(corner);
        place
    }

    fn corner_finder(&self) -> CornerFinder<'a> {
        CornerFinder {
            body: self.body,
            level: self.level,
            size: self.settings.corner_size,
        }
    }
}
