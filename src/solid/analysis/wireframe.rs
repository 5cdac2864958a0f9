//! The solid's edges, linked into loops that can be cut and joined.
//!
//! Each edge has two *halves*, one for each way of travel, and each half has a face on its left.
//! The halves of a loop are linked. A corner is no more than the ring of halves that leave it, so
//! joining two corners only changes links, and its place follows from the edges that meet there.

use rayon::prelude::*;

use super::polyline::Polyline;
use super::rim::{Anchor, Rank, Rim, Sample, merged_point};
use crate::ground::{DirectedEdge, Direction};
use crate::numeric::{V3, sides, spaced};
use crate::solid::Solid;

/// An edge is sampled in at least this many chords, however short it is.
const FEWEST_CHORDS: usize = 4;

/// One way along an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Half(usize);

#[derive(Clone, Copy)]
struct Link {
    next: Half,
    previous: Half,
    /// The place of the face on the left, among the exact solid's.
    face: usize,
}

pub struct Wireframe {
    /// `None` for an edge that was taken out.
    rims: Vec<Option<Rim>>,
    /// Two for each edge.
    links: Vec<Link>,
    /// The length over which the shift of a corner fades along its edges, in mm.
    fade: f64,
}

/// The corners, numbered.
pub struct Corners {
    pub points: Vec<V3>,
    /// For each half, the place of the corner that it leaves.
    places: Vec<Option<usize>>,
}

impl Corners {
    /// `None` if the half's edge was taken out.
    pub fn left_by(&self, half: Half) -> Option<usize> {
        self.places[half.0]
    }
}

impl Half {
    fn of(step: DirectedEdge) -> Self {
        Self(2 * step.edge + step.direction.left_patch())
    }

    pub fn twin(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn edge(self) -> usize {
        self.0 / 2
    }

    pub fn is_forward(self) -> bool {
        self.0.is_multiple_of(2)
    }

    pub fn step(self) -> DirectedEdge {
        let direction = if self.is_forward() {
            Direction::Forward
        } else {
            Direction::Backward
        };
        let edge = self.edge();
        DirectedEdge { edge, direction }
    }

    pub fn forward(edge: usize) -> Self {
        Self::of(DirectedEdge {
            edge,
            direction: Direction::Forward,
        })
    }
}

impl Wireframe {
    /// The edges of an exact solid, with samples at most `spacing` mm apart.
    pub fn of(solid: &Solid, spacing: f64, fade: f64) -> Self {
        let unlinked = Link {
            next: Half(0),
            previous: Half(0),
            face: 0,
        };
        let mut frame = Self {
            rims: Vec::new(),
            links: vec![unlinked; 2 * solid.edges.len()],
            fade,
        };
        for (index, face) in solid.faces.iter().enumerate() {
            for (step, next) in face.loops.iter().flat_map(|steps| sides(steps)) {
                frame.join(Half::of(step), Half::of(next));
                frame.links[Half::of(step).0].face = index;
            }
        }

        let sampled = |edge: usize| {
            let spline = &solid.edges[edge].as_ref()?.spline;
            let faces = [Half::forward(edge), Half::forward(edge).twin()].map(|h| frame.face(h));
            let charts = faces.map(|face| &solid.faces[face].chart);

            let [start, end] = spline.range();
            let chords = (((end - start) / spacing).ceil() as usize).max(FEWEST_CHORDS);
            let samples: Vec<Sample> = spaced(start, end, chords)
                .map(|s| spline.point(s))
                .map(|point| Sample {
                    point,
                    anchors: charts.map(|chart| Anchor::on(chart, chart.locate(point))),
                })
                .collect();

            let rank = Rank::of(faces.map(|face| solid.face_roles[face]), &samples);
            Some(Rim {
                exact: Some(spline.clone()),
                ..Rim::new(samples, rank)
            })
        };
        frame.rims = (0..solid.edges.len())
            .into_par_iter()
            .map(sampled)
            .collect();
        frame
    }

    /// One more than the greatest place of an edge, counting those that were taken out.
    pub fn edge_count(&self) -> usize {
        self.rims.len()
    }

    /// Every half that is left.
    pub fn halves(&self) -> Vec<Half> {
        let all = (0..self.links.len()).map(Half);
        all.filter(|&half| self.has(half)).collect()
    }

    pub fn has(&self, half: Half) -> bool {
        self.rims[half.edge()].is_some()
    }

    pub fn next(&self, half: Half) -> Half {
        self.links[half.0].next
    }

    pub fn previous(&self, half: Half) -> Half {
        self.links[half.0].previous
    }

    pub fn face(&self, half: Half) -> usize {
        self.links[half.0].face
    }

    /// A half's edge, which runs against it unless it [`Half::is_forward`].
    pub fn rim(&self, half: Half) -> &Rim {
        let rim = self.rims[half.edge()].as_ref();
        rim.expect("no link leads to an edge that was taken out")
    }

    pub fn length(&self, half: Half) -> f64 {
        self.rim(half).shape.length()
    }

    /// In the order of travel.
    pub fn shape(&self, half: Half) -> Polyline {
        let shape = &self.rim(half).shape;
        if half.is_forward() {
            shape.clone()
        } else {
            shape.reversed()
        }
    }

    /// In the order of travel.
    pub fn samples(&self, half: Half) -> Vec<Sample> {
        let samples = &self.rim(half).samples;
        if half.is_forward() {
            samples.clone()
        } else {
            samples.iter().rev().map(|own| own.reversed()).collect()
        }
    }

    pub fn first_sample(&self, half: Half) -> Sample {
        let samples = &self.rim(half).samples;
        if half.is_forward() {
            samples[0]
        } else {
            samples[samples.len() - 1].reversed()
        }
    }

    /// The point at a distance along a half.
    pub fn point_at(&self, half: Half, along: f64) -> V3 {
        let shape = &self.rim(half).shape;
        shape.at(if half.is_forward() {
            along
        } else {
            shape.length() - along
        })
    }

    /// The corner that a half leaves.
    pub fn start(&self, half: Half) -> V3 {
        let shape = &self.rim(half).shape;
        if half.is_forward() {
            shape.start()
        } else {
            shape.end()
        }
    }

    /// The halves of a loop, from this one on.
    pub fn round_loop(&self, first: Half) -> impl Iterator<Item = Half> {
        std::iter::successors(Some(first), move |&half| {
            Some(self.next(half)).filter(|&next| next != first)
        })
    }

    /// The halves that leave the same corner, from this one on.
    pub fn round_corner(&self, first: Half) -> impl Iterator<Item = Half> {
        std::iter::successors(Some(first), move |&half| {
            Some(self.next(half.twin())).filter(|&next| next != first)
        })
    }

    /// Every loop, as its halves.
    pub fn loops(&self) -> Vec<Vec<Half>> {
        let mut seen = vec![false; self.links.len()];
        let mut loops = Vec::new();
        for first in self.halves() {
            if !seen[first.0] {
                let halves: Vec<Half> = self.round_loop(first).collect();
                halves.iter().for_each(|half| seen[half.0] = true);
                loops.push(halves);
            }
        }
        loops
    }

    pub fn corners(&self) -> Corners {
        let mut points = Vec::new();
        let mut places = vec![None; self.links.len()];
        for half in self.halves() {
            if places[half.0].is_none() {
                self.round_corner(half)
                    .for_each(|own| places[own.0] = Some(points.len()));
                points.push(self.start(half));
            }
        }
        Corners { points, places }
    }

    /// Makes `second` follow `first`.
    pub fn join(&mut self, first: Half, second: Half) {
        self.links[first.0].next = second;
        self.links[second.0].previous = first;
    }

    /// Adds an edge between a left and a right face. The caller joins both its halves.
    pub fn add(&mut self, rim: Rim, faces: [usize; 2]) -> Half {
        let half = Half(self.links.len());
        self.rims.push(Some(rim));
        self.links.extend(faces.map(|face| Link {
            next: half,
            previous: half,
            face,
        }));
        half
    }

    /// The caller joins the halves that led to it.
    pub fn remove(&mut self, half: Half) {
        self.rims[half.edge()] = None;
    }

    /// Puts a new corner at a distance along a half. The half then ends there, and the one that is
    /// returned goes on from there.
    pub fn split(&mut self, half: Half, along: f64) -> Half {
        /// A sample nearer to the new corner than this share of a chord gives way to it.
        const CROWDED: f64 = 0.1;

        let samples = self.samples(half);
        let place = self.shape(half).place(along);
        let corner = Sample::between(&samples, place);
        let before = (place.index + usize::from(place.share > CROWDED)).max(1);
        let after = place.index + 1 + usize::from(place.share > 1.0 - CROWDED);
        let mut first = [&samples[..before], &[corner]].concat();
        let second = [&[corner], &samples[after.min(samples.len() - 1)..]].concat();

        let rank = self.rim(half).rank;
        if !half.is_forward() {
            first = first.iter().rev().map(|own| own.reversed()).collect();
        }
        self.rims[half.edge()] = Some(Rim::new(first, rank));
        let faces = [self.face(half), self.face(half.twin())];
        let rest = self.add(Rim::new(second, rank), faces);

        let onward = self.next(half);
        let incoming = self.previous(half.twin());
        self.join(half, rest);
        self.join(rest, onward);
        self.join(incoming, rest.twin());
        self.join(rest.twin(), half.twin());
        self.redraw(half);
        self.redraw(rest);
        rest
    }

    /// Draws each edge at a half's first corner to that corner's place.
    pub fn settle(&mut self, half: Half) {
        let ring: Vec<Half> = self.round_corner(half).collect();
        ring.into_iter().for_each(|half| self.redraw(half));
    }

    fn redraw(&mut self, half: Half) {
        let forward = Half::forward(half.edge());
        let corners = [forward, forward.twin()].map(|half| self.corner(half));
        if let Some(rim) = &mut self.rims[half.edge()] {
            rim.draw_to(corners, self.fade);
        }
    }

    /// Where the corner that a half leaves belongs, by the edges that meet there.
    fn corner(&self, half: Half) -> V3 {
        let mut ring: Vec<Half> = self.round_corner(half).collect();
        // Every half of the ring must give the very same point.
        ring.sort();
        let ends: Vec<(Rank, Sample)> = ring
            .into_iter()
            .map(|half| (self.rim(half).rank, self.first_sample(half)))
            .collect();

        if ends
            .iter()
            .all(|(_, end)| (end.point - ends[0].1.point).norm() < SAME_POINT)
        {
            return ends[0].1.point;
        }
        merged_point(&ends)
    }
}

/// Ends that are within this of each other, in mm, still meet as they did in the exact solid.
pub const SAME_POINT: f64 = 1e-6;
