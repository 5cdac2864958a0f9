//! Filling one face with well-shaped triangles.
//!
//! The face's boundary is first given a constrained Delaunay triangulation in its chart. Sides are
//! then swapped wherever that gives better shapes in space, and halved while they are too long or
//! stray too far, in turn.

use std::collections::BTreeMap;

use nalgebra::{Matrix2, Matrix3x2};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use crate::ground::Lost;
use crate::numeric::{V3, greatest_by, least, sides};
use crate::solid::analysis::layout::{Layout, Pin};
use crate::solid::analysis::scale::Scale;
use crate::solid::analysis::sheet::Sheet;
use crate::solid::mesh::fenced_triangles;

/// Each round about halves the longest sides, so a face needs far fewer than this.
const MOST_ROUNDS: usize = 24;
/// A triangle whose merit is below this is folded over, or has no area to speak of.
const LEAST_MERIT: f64 = 0.01;
/// A triangle whose merit is below this is mended by a swap even if the new side strays.
const POOR_MERIT: f64 = 0.15;

/// The places of a triangle's corners, anticlockwise from outside.
type Triangle = [usize; 3];
/// From one corner to another.
type Side = (usize, usize);

/// One face as triangles.
pub struct Patchwork<'a> {
    /// The boundaries' pins in order, and then the inner points.
    pub points: Vec<Pin>,
    pub triangles: Vec<Triangle>,
    sheet: &'a Sheet<'a>,
    scale: Scale,
    /// The place of the triangle on the left of each side.
    left_of: BTreeMap<Side, usize>,
}

/// The two triangles beside an inner side from a to b.
struct Pair {
    /// Their places: the left one, and the right one.
    places: [usize; 2],
    /// The third corner of each.
    apexes: [usize; 2],
}

impl<'a> Patchwork<'a> {
    pub fn of(layout: &'a Layout, scale: Scale) -> Result<Self, Lost> {
        let points: Vec<Pin> = layout
            .boundaries
            .iter()
            .flat_map(|own| own.pins.clone())
            .collect();
        let first = delaunay(layout).ok_or(Lost::new(points[0].point, "a face touches itself"))?;
        let mut patchwork = Self {
            points,
            triangles: Vec::new(),
            sheet: &layout.sheet,
            scale,
            left_of: BTreeMap::new(),
        };
        for (place, triangle) in first.into_iter().enumerate() {
            patchwork.put(place, triangle);
        }

        patchwork.swap_from(patchwork.inner_sides());
        for _ in 0..MOST_ROUNDS {
            if layout.sheet.is_flattened || !patchwork.halve_poor_sides() {
                break;
            }
        }

        match patchwork
            .triangles
            .iter()
            .find(|&&own| patchwork.merit(own) < LEAST_MERIT)
        {
            Some(bad) => Err(Lost::new(
                patchwork.points[bad[0]].point,
                "a facet is folded over",
            )),
            None => Ok(patchwork),
        }
    }

    /// How far the sheet stands outside a triangle on average, in mm. The mean over the middles of
    /// the sides is exact for a paraboloid.
    pub fn shortfall(&self, triangle: Triangle) -> f64 {
        if self.sheet.is_flattened {
            return 0.0;
        }
        sides(&triangle)
            .map(|side| self.height_of_sheet(self.middle(side)))
            .sum::<f64>()
            / 3.0
    }

    /// The corner, and the middle of a side, that are farthest from the exact face.
    pub fn farthest_from_exact(&self) -> impl Iterator<Item = V3> {
        let middles: Vec<Pin> = self.left_of.keys().map(|&side| self.middle(side)).collect();
        let distance = |pin: &&Pin| self.sheet.distance_to_exact(pin.uv, pin.point);
        let farthest = [&self.points, &middles].map(|pins| greatest_by(pins, distance).copied());
        farthest.into_iter().flatten().map(|pin| pin.point)
    }

    /// Sets the triangle at a place, which may be one past the last.
    fn put(&mut self, place: usize, triangle: Triangle) {
        if place == self.triangles.len() {
            self.triangles.push(triangle);
        }
        self.triangles[place] = triangle;
        self.left_of
            .extend(sides(&triangle).map(|side| (side, place)));
    }

    fn inner_sides(&self) -> Vec<Side> {
        let all = self.left_of.keys().copied();
        all.filter(|&(a, b)| a < b && self.left_of.contains_key(&(b, a)))
            .collect()
    }

    /// `None` if the side is on the boundary, or is gone.
    fn pair_at(&self, (a, b): Side) -> Option<Pair> {
        let places = [*self.left_of.get(&(a, b))?, *self.left_of.get(&(b, a))?];
        let apexes = places.map(|own| self.triangles[own].iter().sum::<usize>() - a - b);
        Some(Pair { places, apexes })
    }

    fn forget(&mut self, (a, b): Side) {
        self.left_of.remove(&(a, b));
        self.left_of.remove(&(b, a));
    }

    fn length(&self, (a, b): Side) -> f64 {
        (self.points[b].point - self.points[a].point).norm()
    }

    /// The middle of the chord, which is not on the sheet.
    fn middle(&self, (a, b): Side) -> Pin {
        let [one, other] = [self.points[a], self.points[b]];
        Pin {
            uv: (one.uv + other.uv) / 2.0,
            point: (one.point + other.point) / 2.0,
        }
    }

    /// How far the sheet stands outside a point near it, in mm.
    fn height_of_sheet(&self, pin: Pin) -> f64 {
        let here = self.sheet.at(pin.uv);
        (here.point - pin.point).dot(&here.outward().normalize())
    }

    /// How far a side bows from the sheet. An end that has moved off the sheet does not count, as
    /// no new point would mend that.
    fn sag(&self, side: Side) -> f64 {
        let of_ends = [side.0, side.1].map(|end| self.height_of_sheet(self.points[end]));
        (self.height_of_sheet(self.middle(side)) - (of_ends[0] + of_ends[1]) / 2.0).abs()
    }

    /// It is 1 for an equilateral triangle that lies along the sheet, and negative for a folded one.
    fn merit(&self, triangle: Triangle) -> f64 {
        let [a, b, c] = triangle.map(|own| self.points[own]);
        if (b.uv - a.uv).perp(&(c.uv - a.uv)) <= 0.0 {
            return f64::NEG_INFINITY;
        }
        let outward = self
            .sheet
            .at((a.uv + b.uv + c.uv) / 3.0)
            .outward()
            .normalize();
        let squares: f64 = sides(&triangle).map(|side| self.length(side).powi(2)).sum();
        (b.point - a.point)
            .cross(&(c.point - a.point))
            .dot(&outward)
            * 12.0_f64.sqrt()
            / squares
    }

    /// Each swap raises the lesser merit of its pair, so the swapping must end.
    fn swap_from(&mut self, mut pending: Vec<Side>) {
        while let Some(side @ (a, b)) = pending.pop() {
            let Some(Pair {
                places,
                apexes: [c, d],
            }) = self.pair_at(side)
            else {
                continue;
            };
            let swapped = [[a, d, c], [d, b, c]];
            let before = least(places.map(|own| self.merit(self.triangles[own])));
            let strays_more = || self.sag((c, d)) > self.sag(side).max(self.scale.chord_error());
            if least(swapped.map(|own| self.merit(own))) <= before
                || before > POOR_MERIT && strays_more()
            {
                continue;
            }

            self.forget(side);
            self.put(places[0], swapped[0]);
            self.put(places[1], swapped[1]);
            pending.extend([(a, d), (d, b), (b, c), (c, a)]);
        }
    }

    /// Halves each side that is too long or strays, the longest first, and says whether any was.
    fn halve_poor_sides(&mut self) -> bool {
        let mut poor = self.inner_sides();
        poor.retain(|&side| {
            self.length(side) > self.scale.longest_side(self.middle(side).point)
                || self.sag(side) > self.scale.chord_error()
        });
        poor.sort_by(|&one, &other| self.length(other).total_cmp(&self.length(one)));

        let known = self.points.len();
        poor.into_iter().for_each(|side| self.halve(side));
        self.points.len() > known
    }

    fn halve(&mut self, side @ (a, b): Side) {
        let Some(Pair {
            places,
            apexes: [c, d],
        }) = self.pair_at(side)
        else {
            return;
        };
        let uv = self.middle(side).uv;
        let point = self.sheet.at(uv).point;
        let gaps = [a, b, c, d].map(|corner| (self.points[corner].point - point).norm());
        if least(gaps) < self.scale.shortest_side() {
            return;
        }

        let new = self.points.len();
        self.points.push(Pin { uv, point });
        self.forget(side);
        self.put(places[0], [a, new, c]);
        self.put(places[1], [b, new, d]);
        self.put(self.triangles.len(), [new, b, c]);
        self.put(self.triangles.len(), [new, a, d]);
        self.swap_from(vec![(a, d), (d, b), (b, c), (c, a)]);
    }
}

/// The triangles within a face's boundaries. `None` if those cross or touch.
fn delaunay(layout: &Layout) -> Option<Vec<Triangle>> {
    // The chart is stretched so that lengths in it are true on average.
    let metric = |pin: &Pin| {
        let here = layout.sheet.at(pin.uv);
        let rates = Matrix3x2::from_columns(&[here.along_u, here.along_v]);
        rates.transpose() * rates
    };
    let metric: Matrix2<f64> = layout.boundaries[0].pins.iter().map(metric).sum();
    let stretch = metric.cholesky()?.l().transpose();

    let mut delaunay = ConstrainedDelaunayTriangulation::new();
    let mut fence = Vec::new();
    for boundary in &layout.boundaries {
        let mut ring = Vec::new();
        for at in boundary.pins.iter().map(|pin| stretch * pin.uv) {
            let known = delaunay.num_vertices();
            let handle = delaunay.insert(spade::mitigate_underflow(Point2::new(at.x, at.y)));
            ring.push(handle.ok().filter(|new| new.index() == known)?);
        }
        fence.extend(sides(&ring));
    }

    for &(from, to) in &fence {
        if delaunay.try_add_constraint(from, to).len() != 1 {
            return None;
        }
    }
    let fence = fence
        .iter()
        .map(|&(from, to)| delaunay.get_edge_from_neighbors(from, to));
    fenced_triangles(&delaunay, &fence.collect::<Option<Vec<_>>>()?)
}
