//! How near each wheel is to a point that creeps along an edge.
//!
//! Measuring the distance to a sweep is the tracer's main cost. A point that moves by d gets at
//! most d nearer to anything, so an old distance less d is still a lower bound. A source is
//! measured again only when its bound has run out. Only the sweeps that the body's index finds near
//! the point are listed, so a long serrated tool costs no more at each step than a short one.

use super::body::Body;
use super::patch::Source;
use crate::numeric::V3;

/// A room is measured exactly up to this share of the tool's radius, and only bounded beyond it.
/// With less, bounds run out sooner. With more, each measurement takes longer.
const EXACT_WITHIN: f64 = 0.02;

/// A lower bound on how far a point is on the material's side of one source.
#[derive(Clone, Copy)]
pub struct Room {
    pub source: Source,
    /// In mm. It is negative if the source has removed the point.
    pub at_least: f64,
}

/// The room from one point to every source.
#[derive(Clone)]
pub struct Rooms {
    point: V3,
    /// The blank, and then the sweeps near the point, in the body's order.
    rooms: Vec<Room>,
    /// A lower bound on the room to every sweep that is not listed, in mm.
    pub to_others: f64,
}

impl Rooms {
    /// Bounds that have all run out, so that the first move measures every source near it.
    pub fn unknown() -> Self {
        Self {
            point: V3::zeros(),
            rooms: Vec::new(),
            to_others: f64::NEG_INFINITY,
        }
    }

    /// Whether nothing has been measured yet.
    pub fn are_unknown(&self) -> bool {
        self.rooms.is_empty()
    }

    /// Moves to `point`, and measures afresh each source that may be within `near` of it.
    pub fn move_to(&mut self, body: &Body, point: V3, near: f64) {
        let moved = (point - self.point).norm();
        let ceiling = near.max(EXACT_WITHIN * body.radius);
        self.point = point;

        self.to_others -= moved;
        for room in &mut self.rooms {
            room.at_least -= moved;
        }
        if self.to_others < Body::INDEXED_REACH * body.radius + near {
            self.list_again(body, near);
        }

        for room in &mut self.rooms {
            if room.at_least < near {
                room.at_least = body.room(room.source, point, ceiling);
            }
        }
    }

    /// Takes the sources from the body's index. Each keeps the better of its two bounds.
    fn list_again(&mut self, body: &Body, near: f64) {
        let nearby = body
            .index
            .near(self.point, Body::INDEXED_REACH * body.radius + near);
        let blank = Room {
            source: Source::Blank,
            at_least: self.to(Source::Blank),
        };
        let sweeps = nearby.bounds().map(|bound| {
            let source = Source::Sweep(bound.sweep);
            Room {
                source,
                at_least: bound.distance.max(self.to(source)),
            }
        });

        let mut rooms: Vec<Room> = std::iter::once(blank).chain(sweeps).collect();
        rooms.sort_by_key(|room| room.source);
        self.rooms = rooms;
        self.to_others = nearby.others();
    }

    /// The room to one source, whether or not it is listed.
    pub fn to(&self, source: Source) -> f64 {
        match self.rooms.binary_search_by_key(&source, |room| room.source) {
            Ok(place) => self.rooms[place].at_least,
            Err(_) => self.to_others,
        }
    }

    /// The listed sources that may be within `reach`.
    pub fn nearer_than(&self, reach: f64) -> impl Iterator<Item = Room> + '_ {
        self.rooms
            .iter()
            .copied()
            .filter(move |room| room.at_least < reach)
    }
}
