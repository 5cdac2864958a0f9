//! The surface that one element of a wheel leaves along a curved path.
//!
//! No screw slides such a surface along itself, so it has no one cross curve. At each moment the
//! element touches it along a contact curve, where the wheel's normal is square to its velocity.
//! [`super::contact_map`] names the points of those curves by u, and the time is v. That gives
//! exact points on a grid, and a B-spline goes through them. Knots are added until the spline keeps
//! to the true surface between them.

use nalgebra::Matrix3x2;

use super::boundary::BoundaryPoint;
use super::contact_map::{ContactMap, Layout, Reach};
use super::tolerances::FIT;
use crate::envelope::{Phase, Sweep};
use crate::numeric::cubic::Net;
use crate::numeric::{V2, V3, least_by, spaced};

/// The spans of the first grid each way, and the most knots that it may grow to in time.
const FIRST_SPANS: usize = 4;
const MOST_KNOTS_ALONG: usize = 400;

/// The most steps in the search for a point's place, and the step in mm at which it has settled.
/// The caller measures the gap that is left, so a search that has not settled shows there.
const MOST_STEPS: usize = 20;
const SETTLED: f64 = 1e-9;

/// A search that fails is made again from this many other starts, the nearest first. Each costs a
/// search for a point that is not on the surface at all.
const MOST_RESTARTS: usize = 8;

/// The step over which the surface's bend is measured, as a share of the range of u or of v.
const BEND_STEP: f64 = 1e-3;

/// A face's surface, with u × v pointing out of the tool.
#[derive(Clone, Debug)]
pub struct Envelope {
    pub net: Net,
    /// The surface's point at each pair of knots, from which a search starts.
    starts: Vec<Start>,
}

#[derive(Clone, Copy, Debug)]
struct Start {
    uv: V2,
    point: V3,
}

impl Envelope {
    /// The surface under one boundary of a face. `size` is the tool's radius there, in mm.
    pub fn through(
        sweep: &Sweep,
        element: usize,
        ring: &[BoundaryPoint],
        size: f64,
    ) -> Option<Self> {
        Layout::ALL.iter().find_map(|layout| {
            let map = ContactMap::new(sweep, element, ring, size, layout)?;
            let net = fit(&map, sweep, element, layout.most_knots_across)?;
            Some(Self::of(facing_out(net, &map, ring)))
        })
    }

    fn of(net: Net) -> Self {
        let mut starts = Vec::new();
        for &u in &net.u_knots {
            for &v in &net.v_knots {
                let uv = V2::new(u, v);
                starts.push(Start {
                    uv,
                    point: net.at(uv)[0],
                });
            }
        }
        Self { net, starts }
    }

    fn corners(&self) -> [V2; 2] {
        [self.starts[0].uv, self.starts[self.starts.len() - 1].uv]
    }

    /// The place of a point of the surface.
    pub fn locate(&self, p: V3) -> V2 {
        let nearest = least_by(&self.starts, |start| (start.point - p).norm_squared());
        let first = nearest.unwrap_or(&self.starts[0]);
        self.search(p, first.uv)
            .unwrap_or_else(|stray| self.search_again(p, stray))
    }

    /// The surface may fold just outside the face, and a search that starts there is thrown far
    /// off. This starts from inner knots instead. If none settles, it takes the nearest miss.
    #[cold]
    fn search_again(&self, p: V3, stray: V2) -> V2 {
        let inner = self.starts.iter().filter(|start| self.is_inner(start.uv));
        let mut starts: Vec<&Start> = inner.collect();
        starts.sort_by(|a, b| (a.point - p).norm().total_cmp(&(b.point - p).norm()));

        let mut misses = vec![stray];
        for start in starts.into_iter().take(MOST_RESTARTS) {
            match self.search(p, start.uv) {
                Ok(uv) => return uv,
                Err(miss) => misses.push(miss),
            }
        }
        least_by(misses, |&uv| (self.net.at(uv)[0] - p).norm()).unwrap_or(stray)
    }

    /// Whether a place is off the surface's border, as the whole of the face is.
    fn is_inner(&self, uv: V2) -> bool {
        let [low, high] = self.corners();
        (uv - low).min() > 0.0 && (high - uv).min() > 0.0
    }

    /// The place of a point by the method of Gauss and Newton, from the place `uv`. If that does
    /// not settle, the error is where it has got to.
    fn search(&self, p: V3, mut uv: V2) -> Result<V2, V2> {
        let [low, high] = self.corners();
        for _ in 0..MOST_STEPS {
            let [point, along_u, along_v] = self.net.at(uv);
            let rates = Matrix3x2::from_columns(&[along_u, along_v]);
            let Some(inverse) = rates.tr_mul(&rates).try_inverse() else {
                break;
            };
            let step = inverse * rates.tr_mul(&(p - point));
            uv = (uv + step).sup(&low).inf(&high);
            if (rates * step).norm() < SETTLED {
                return Ok(uv);
            }
        }
        Err(uv)
    }

    /// How many chords a unit of u, and of v, needs on average.
    pub fn density(&self, tolerance: f64, longest: f64) -> V2 {
        let [low, high] = self.corners();
        let step = (high - low) * BEND_STEP;
        let chords = |uv: V2, axis: usize| {
            let rate = self.net.at(uv)[axis + 1];
            let bend = (self.net.at(uv + V2::ith(axis, step[axis]))[axis + 1] - rate) / step[axis];
            (bend.norm() / (8.0 * tolerance))
                .sqrt()
                .max(rate.norm() / longest)
        };

        let shares = || spaced(0.1, 0.9, 4);
        let places = shares().flat_map(|u| shares().map(move |v| V2::new(u, v)));
        let densities: Vec<V2> = places
            .map(|share| low + share.component_mul(&(high - low)))
            .map(|uv| V2::new(chords(uv, 0), chords(uv, 1)))
            .collect();
        densities.iter().sum::<V2>() / densities.len() as f64
    }
}

/// The spline through a grid that is fine enough for it to keep within [`FIT`].
fn fit(map: &ContactMap, sweep: &Sweep, element: usize, most_across: usize) -> Option<Net> {
    let [first, last] = map.times;
    let mut u_knots = Vec::from_iter(spaced(0.0, 1.0, FIRST_SPANS));
    let mut v_knots = Vec::from_iter(spaced(first, last, FIRST_SPANS));

    while u_knots.len() < most_across && v_knots.len() < MOST_KNOTS_ALONG {
        let row = |&u: &f64| v_knots.iter().map(|&v| map.point(V2::new(u, v))).collect();
        let points: Vec<Vec<V3>> = u_knots.iter().map(row).collect::<Option<_>>()?;
        let net = Net::through(&u_knots, &v_knots, &points);

        // Past a fold, outside the face, a point has no foot. There it is held to the exact point.
        let strays = |u: f64, v: f64| {
            let uv = V2::new(u, v);
            let point = net.at(uv)[0];
            let foot = sweep.foot(element, Phase::Moving, point, v);
            foot.is_none_or(|foot| foot.height.abs() > FIT)
                && map
                    .point(uv)
                    .is_none_or(|exact| (exact - point).norm() > FIT)
        };

        // Only the cells that the face reaches must hold. Far from it, the surface may have a cusp.
        let reached: Vec<Reach> = (0..v_knots.len())
            .map(|j| map.reach(either_side(&v_knots, j)))
            .collect();
        let finer_u = refined(&u_knots, |span, u| {
            let mut times = v_knots.iter().zip(&reached);
            times.any(|(&v, reach)| reach.overlaps(span) && strays(u, v))
        });
        let finer_v = refined(&v_knots, |span, v| {
            let reach = map.reach(span);
            (0..u_knots.len())
                .any(|i| reach.overlaps(either_side(&u_knots, i)) && strays(u_knots[i], v))
        });
        if finer_u.len() == u_knots.len() && finer_v.len() == v_knots.len() {
            return Some(net);
        }
        u_knots = finer_u;
        v_knots = finer_v;
    }
    None
}

/// The knots before and after one.
fn either_side(knots: &[f64], index: usize) -> [f64; 2] {
    [
        knots[index.saturating_sub(1)],
        knots[(index + 1).min(knots.len() - 1)],
    ]
}

/// The knots, with another in the middle of each span that strays there.
fn refined(knots: &[f64], strays: impl Fn([f64; 2], f64) -> bool) -> Vec<f64> {
    let mut finer = vec![knots[0]];
    for span in knots.windows(2) {
        let middle = (span[0] + span[1]) / 2.0;
        if strays([span[0], span[1]], middle) {
            finer.push(middle);
        }
        finer.push(span[1]);
    }
    finer
}

/// The same surface, with u reversed if that makes its normal point out of the tool.
fn facing_out(mut net: Net, map: &ContactMap, ring: &[BoundaryPoint]) -> Net {
    let inwardness = |(uv, touch): (V2, &BoundaryPoint)| {
        let [_, along_u, along_v] = net.at(uv);
        along_u.cross(&along_v).dot(&touch.inward)
    };
    if map.boundary().zip(ring).map(inwardness).sum::<f64>() > 0.0 {
        net.controls.reverse();
        net.u_knots = net.u_knots.iter().rev().map(|u| 1.0 - u).collect();
    }
    net
}
