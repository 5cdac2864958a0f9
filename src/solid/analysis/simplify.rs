//! Taking small features out of the wireframe.
//!
//! | Move | What it takes out |
//! |---|---|
//! | collapse | A short edge, whose two corners become one. |
//! | pinch | A narrow place in a face, where a corner joins the edge or the corner across from it. |
//! | blunt | The thin point of a face, which is pinched off where it grows wide enough. |
//! | dissolve | A thin face with two edges, which become one. |
//!
//! The first three leave the faces that the last one takes. The smallest features go first, so
//! that a larger one is judged only once its own details are gone. A move that would make the
//! solid touch itself is never made.

use rayon::prelude::*;

use super::bands::Bands;
use super::polyline::{Nearest, Polyline};
use super::rim::{Rim, Sample, merged_point};
use super::wireframe::{Half, Wireframe};
use crate::numeric::{V3, border, greatest, least_by};

/// The sizes are raised to their full values through these shares.
const STAGES: [f64; 4] = [0.1, 0.4, 0.7, 1.0];
/// A stage ends when a round makes no move. Blunting adds edges, so this bounds it in any case.
const MOST_ROUNDS: usize = 12;

/// A point is thin if its edges have not parted by this slope at [`POINT_LENGTH`] widths from it.
const THIN_SLOPE: f64 = 0.25;
const POINT_LENGTH: f64 = 3.0;
/// A face with two edges is dissolved up to this many of the least widths. It is above 1, so that
/// a point which was pinched off is sure to go.
const DISSOLVED_WIDTHS: f64 = 1.3;

/// The least sizes that are kept, in mm.
#[derive(Clone, Copy)]
pub struct Sizes {
    /// Of an edge.
    pub length: f64,
    /// Of a face.
    pub width: f64,
}

pub fn simplify(frame: &mut Wireframe, full: Sizes) {
    for share in STAGES {
        let sizes = Sizes {
            length: share * full.length,
            width: share * full.width,
        };
        for _ in 0..MOST_ROUNDS {
            // An edge that a round adds is missing from its bands, and is seen in the next.
            let bands = Bands::by_face(frame, full.length + full.width);
            let mut simplifier = Simplifier {
                frame,
                sizes,
                bands,
            };
            let moved = simplifier.round();
            if !moved {
                break;
            }
        }
    }
}

struct Simplifier<'a> {
    frame: &'a mut Wireframe,
    sizes: Sizes,
    /// For each face.
    bands: Vec<Bands>,
}

/// A place on a loop that is close to one of the loop's corners.
#[derive(Clone, Copy)]
struct Narrows {
    half: Half,
    along: f64,
    gap: f64,
}

impl Simplifier<'_> {
    /// Tries each move at every half that may need one, the shortest first, and says whether any was made.
    fn round(&mut self) -> bool {
        let mut suspects: Vec<Half> = self.frame.halves();
        suspects = suspects
            .into_par_iter()
            .filter(|&half| self.may_need_move(half))
            .collect();
        suspects.sort_by(|&a, &b| self.frame.length(a).total_cmp(&self.frame.length(b)));

        let moves = [
            Self::collapse_if_short,
            Self::dissolve_if_thin,
            Self::pinch_if_narrow,
            Self::blunt_if_thin,
        ];
        let mut moved = false;
        for try_move in moves {
            for &half in &suspects {
                moved |= self.frame.has(half) && try_move(self, half);
            }
        }
        moved
    }

    /// This only looks, so it can be asked of all the halves at once.
    fn may_need_move(&self, half: Half) -> bool {
        let frame = &*self.frame;
        self.is_short(half)
            || frame.next(frame.next(half)) == half
            || self.narrows_at(half).is_some()
            || self.thin_reach(half, frame.previous(half).twin()).is_some()
    }

    fn is_short(&self, half: Half) -> bool {
        let chord = self.frame.start(half) - self.frame.start(half.twin());
        self.frame.length(half).min(2.0 * chord.norm()) < self.sizes.length
    }

    fn collapse_if_short(&mut self, half: Half) -> bool {
        self.is_short(half) && self.collapse(half)
    }

    fn collapse(&mut self, half: Half) -> bool {
        let frame = &mut *self.frame;
        let twin = half.twin();
        let has_two_edges = |half: Half| frame.next(frame.next(half)) == half;
        if has_two_edges(half) || has_two_edges(twin) || loops_shared(frame, half, twin) != 2 {
            return false;
        }

        let onward = [half, twin].map(|half| frame.next(half));
        for half in [half, twin] {
            frame.join(frame.previous(half), frame.next(half));
        }
        frame.remove(half);
        frame.settle(onward[0]);
        self.dissolve_thin(onward);
        true
    }

    /// Looks across a half's face from its first corner.
    fn pinch_if_narrow(&mut self, half: Half) -> bool {
        let Some(Narrows {
            half: across,
            along,
            ..
        }) = self.narrows_at(half)
        else {
            return false;
        };

        // No short edge is made: near its end, an edge's corner stands in for it.
        let length = self.frame.length(across);
        if along.min(length - along) < self.sizes.length {
            let is_near_start = along < length / 2.0;
            let corner = if is_near_start {
                across
            } else {
                self.frame.next(across)
            };
            return self.pinch(half, corner);
        }

        // The face beyond that edge must not be at this corner already.
        let beyond: Vec<Half> = self.frame.round_loop(across.twin()).collect();
        if self
            .frame
            .round_corner(half)
            .any(|own| beyond.contains(&own))
        {
            return false;
        }
        let rest = self.frame.split(across, along);
        self.pinch(half, rest)
    }

    fn narrows_at(&self, half: Half) -> Option<Narrows> {
        let frame = &*self.frame;
        let corner = frame.start(half);
        let on_face = frame.first_sample(half).anchors[0].point;

        let abreast = self.bands[frame.face(half)].near(corner.z);
        let previous = frame.previous(half);
        let others =
            abreast.filter(|&other| other != half && other != previous && frame.has(other));

        let near = others.filter_map(|other| {
            let Nearest { along, gap } = frame
                .rim(other)
                .shape
                .nearer_than(corner, self.sizes.width)?;
            let along = if other.is_forward() {
                along
            } else {
                frame.length(other) - along
            };
            let chord = frame.shape(other).place(along).index;
            let is_across = is_on_left(&frame.samples(other), chord, on_face)
                && frame.round_loop(half).any(|own| own == other);
            is_across.then_some(Narrows {
                half: other,
                along,
                gap,
            })
        });
        least_by(near, |narrows| narrows.gap)
    }

    /// Joins the first corners of two halves of one loop, which parts it into two.
    fn pinch(&mut self, one: Half, other: Half) -> bool {
        let frame = &mut *self.frame;
        if frame.next(one) == other {
            return self.collapse(one);
        }
        if frame.next(other) == one {
            return self.collapse(other);
        }
        if loops_shared(frame, one, other) != 1 {
            return false;
        }

        let before = [one, other].map(|half| frame.previous(half));
        frame.join(before[0], other);
        frame.join(before[1], one);
        frame.settle(one);
        self.dissolve_thin([one, other]);
        true
    }

    /// Looks at the point of a half's face at its first corner.
    fn blunt_if_thin(&mut self, half: Half) -> bool {
        let back = self.frame.previous(half).twin();
        let Some(reach) = self.thin_reach(half, back) else {
            return false;
        };

        // An edge that ends within the thin part is pinched at its own corner instead.
        let lengths = [half, back].map(|own| self.frame.length(own));
        let ends_within = [0, 1].map(|i| reach[i] > lengths[i] - self.sizes.length);
        let is_spike = self.frame.next(half.twin()) == back;
        let shares_face_beyond = self.frame.round_loop(back).any(|own| own == half.twin());
        if ends_within == [true, true] || (shares_face_beyond && !is_spike) {
            return self.pinch_ends(half, back, ends_within == [true, true]);
        }

        for (i, own) in [half, back].into_iter().enumerate() {
            if !ends_within[i] {
                self.frame.split(own, reach[i]);
            }
        }
        if is_spike {
            // Both edges border the same face beyond, so nothing is left of them.
            return self.collapse(half) && self.frame.has(back) && self.collapse(back);
        }
        self.pinch_ends(half, back, true)
    }

    /// Joins the far corners of two halves that leave one corner, with a face between them.
    fn pinch_ends(&mut self, half: Half, back: Half, wanted: bool) -> bool {
        let onward = self.frame.next(half);
        let ends = [onward, back.twin()].map(|own| self.frame.start(own));
        let is_near = (ends[0] - ends[1]).norm() < self.sizes.length + self.sizes.width;
        wanted && is_near && onward != back.twin() && self.pinch(onward, back.twin())
    }

    /// How far along each of two halves from one corner the face between them stays thin.
    fn thin_reach(&self, half: Half, back: Half) -> Option<[f64; 2]> {
        let frame = &*self.frame;
        let width = self.sizes.width;
        let probe = (POINT_LENGTH * width)
            .min(frame.length(half))
            .min(frame.length(back));
        let parting = frame.point_at(half, probe) - frame.point_at(back, probe);
        if parting.norm() > THIN_SLOPE * probe {
            return None;
        }

        let [one, other] = [half, back].map(|own| frame.shape(own));
        // The two edges are as close where the face lies all round them, and they flank a slit.
        let on_other = Sample::between(&frame.samples(back), other.place(probe)).anchors[1];
        if !is_on_left(&frame.samples(half), one.place(probe).index, on_other.point) {
            return None;
        }

        let is_thin = |along: f64| other.nearer_than(one.at(along), width).is_some();
        let first_wide = one.distances.iter().find(|&&s| s > probe && !is_thin(s));
        let reach = match first_wide {
            Some(&wide) => border(probe, wide, width / 10.0, is_thin),
            None => one.length(),
        };
        let on_other = other.nearest(one.at(reach)).along;
        Some([one.nearest(other.at(on_other)).along, on_other])
    }

    fn dissolve_thin(&mut self, halves: [Half; 2]) {
        for half in halves {
            if self.frame.has(half) {
                self.dissolve_if_thin(half);
            }
        }
    }

    fn dissolve_if_thin(&mut self, half: Half) -> bool {
        let frame = &mut *self.frame;
        let other = frame.next(half);
        if frame.next(other) != half || frame.round_loop(half.twin()).any(|h| h == other.twin()) {
            return false;
        }
        let beside = other.twin();
        if widest_gap(&frame.shape(half), &frame.shape(beside))
            > DISSOLVED_WIDTHS * self.sizes.width
        {
            return false;
        }

        // The new edge runs as `half` and `beside` do, between the two faces beyond them.
        let faces = [frame.face(beside), frame.face(half.twin())];
        let merged = frame.add(merged_rim(frame, half, beside), faces);
        for (old, new) in [(beside, merged), (half.twin(), merged.twin())] {
            frame.join(frame.previous(old), new);
            frame.join(new, frame.next(old));
        }
        frame.remove(half);
        frame.remove(beside);
        frame.settle(merged);
        frame.settle(merged.twin());
        true
    }
}

/// How many loops pass through the first corners of both halves.
fn loops_shared(frame: &Wireframe, one: Half, other: Half) -> usize {
    let at_other: Vec<Half> = frame.round_corner(other).collect();
    let passes_other = |&half: &Half| {
        at_other
            .iter()
            .any(|&own| frame.face(own) == frame.face(half))
            && frame.round_loop(half).any(|own| at_other.contains(&own))
    };
    frame.round_corner(one).filter(passes_other).count()
}

/// Whether a point of the exact solid is on the left of an edge, abreast of one of its chords.
fn is_on_left(samples: &[Sample], chord: usize, point: V3) -> bool {
    /// Two edges that nearly touch may seem to cross by this share of a chord, which cuts corners.
    const CHORD_ERROR_SHARE: f64 = 0.1;

    let [from, to] = [chord, chord + 1].map(|index| samples[index].anchors[0]);
    let ahead = to.point - from.point;
    let leftward = from.outward.cross(&ahead);
    leftward.dot(&(point - from.point)) > -CHORD_ERROR_SHARE * ahead.norm_squared()
}

fn widest_gap(one: &Polyline, other: &Polyline) -> f64 {
    /// The places at which two edges are compared.
    const PLACES: usize = 24;

    let gaps = |from: &Polyline, to: &Polyline| {
        let stride = from.points.len().div_ceil(PLACES);
        greatest(
            from.points
                .iter()
                .step_by(stride)
                .map(|&p| to.nearest(p).gap),
        )
    };
    gaps(one, other).max(gaps(other, one))
}

/// One edge for two that run the same way, `right` on the right of `left`.
fn merged_rim(frame: &Wireframe, right: Half, left: Half) -> Rim {
    let halves = [left, right];
    let shapes = halves.map(|half| frame.shape(half));
    let samples = halves.map(|half| frame.samples(half));
    let ranks = halves.map(|half| frame.rim(half).rank);

    let chords = samples[0].len().max(samples[1].len()) - 1;
    let merged = (0..=chords).map(|index| {
        let share = index as f64 / chords as f64;
        let own = [0, 1]
            .map(|i| Sample::between(&samples[i], shapes[i].place(share * shapes[i].length())));
        // The face between the two goes, so only those beyond them place the new edge.
        let anchors = [own[0].anchors[0], own[1].anchors[1]];
        let sources = [0, 1].map(|i| (ranks[i], Sample { anchors, ..own[i] }));
        Sample {
            point: merged_point(&sources),
            anchors,
        }
    });
    Rim::new(merged.collect(), ranks[0].max(ranks[1]))
}
