//! Cross-sections along the whole tool, and the volume and balance that they add up to.
//!
//! The tool is divided wherever its shape changes abruptly, and each stretch into panels of
//! Simpson's rule. A panel is halved while it disagrees with its own two halves. A section that
//! cannot be traced is summed along rays instead, and is listed in [`Fallbacks`].

use nalgebra::{Matrix2, Rotation2, Vector4};
use rayon::prelude::*;

use super::attempts::Lost;
use super::body::Body;
use super::heights::{Layout, WAVES_PER_CYCLE};
use super::inertia::Inertia;
use super::panel::{Row, volume_moments};
use super::rays::inertia_by_rays;
use super::repeat::Repeat;
use super::slice::{EdgePoint, MovedSlice, Slice};
use super::winding::Winding;
use crate::numeric::{V2, V3, lattice};

/// A panel is halved while Simpson's rule, on the whole and on its halves, differs by more than
/// this share of the radius cubed. The volume then holds about two parts in a hundred thousand.
const PANEL_ERROR: f64 = 1.5e-3;

/// How often a panel may be halved. One that holds a step in the area never agrees with its halves.
const MOST_HALVINGS: usize = 4;

/// The sample on each arc lies within this share of it, about its middle, and so clear of corners.
const SAMPLED_SHARE: f64 = 0.9;
/// Where that share starts.
const SAMPLED_FROM: f64 = 0.05;

/// A sample farther than this from the ground surface, in mm, is on an arc that has stepped over a
/// small cut. It is well above the error of an outline's fit.
const OFF_SURFACE: f64 = 2e-4;
/// A sample's depth is exact up to this, in mm. It need only exceed [`OFF_SURFACE`].
const EXACT_DEPTH: f64 = 1e-3;

/// A parabola through three tensors is used only within this share of the straight blend. Where the
/// section grows abruptly, as at the tip, a parabola can dip toward zero.
const MOST_BOW: f64 = 0.05;

/// A copy stands for a row within this of its own height, in mm. It allows for rounding only.
const SAME_HEIGHT: f64 = 1e-11;

/// A density in kg/m³ times this is in g/mm³.
const TO_GRAMS_PER_CUBIC_MM: f64 = 1e-6;

/// The body's cross-sections, from z = 0 to its far end.
#[derive(Clone, Debug)]
pub struct Sections {
    /// In rising z, each at its true height. Each three in turn, sharing their ends, are one panel.
    pub rows: Vec<Inertia>,
    /// Where the body's edges pass through the sections.
    pub edge_points: Vec<EdgePoint>,
    pub fallbacks: Fallbacks,
    /// How the body repeats from wave to wave, if it does.
    pub repeat: Option<Repeat>,
    /// The integrals of x, y, z and 1 over the body.
    moments: Vector4<f64>,
    /// One point from each arc of each outline.
    samples: Vec<V3>,
    winding: Winding,
}

/// The sections that were not simply traced where they were asked for, each list in rising z.
#[derive(Clone, Debug, Default)]
pub struct Fallbacks {
    pub slices_by_rays: Vec<SliceByRays>,
    pub moved_slices: Vec<MovedSlice>,
}

/// A section that no attempt could trace, and that was summed along rays.
#[derive(Clone, Debug)]
pub struct SliceByRays {
    /// Its height, in mm.
    pub z: f64,
    /// What stopped the last attempt.
    pub why: Lost,
}

/// How much material a body has, and how it is balanced.
#[derive(Clone, Copy, Debug)]
pub struct Mass {
    /// In mm³.
    pub volume: f64,
    /// In g.
    pub mass: f64,
    /// In mm, in the tool frame.
    pub centre_of_mass: [f64; 3],
    /// The static unbalance, in g·mm.
    pub unbalance: f64,
}

/// One cross-section, by how it was found.
enum Measured {
    /// No wheel reaches this height, so the section is the blank's circle.
    Round(Inertia),
    Traced(Slice),
    ByRays(Inertia, Lost),
}

/// What has been learnt from the sections so far.
#[derive(Default)]
struct Survey {
    /// In the order of their asked heights.
    rows: Vec<Row>,
    edge_points: Vec<EdgePoint>,
    samples: Vec<V3>,
    fallbacks: Fallbacks,
}

impl Sections {
    pub fn of(body: &Body, winding: Winding) -> Self {
        let layout = Layout::new(body, &winding);
        let mut survey = Survey::default();

        survey.measure(body, &layout, &layout.first_heights());
        for _ in 0..MOST_HALVINGS {
            let heights = survey.heights_to_refine(body);
            survey.measure(body, &layout, &heights);
        }

        let panels = survey.rows.windows(3).step_by(2);
        let moments = panels.map(|rows| volume_moments([rows[0], rows[1], rows[2]]));
        let mut rows: Vec<Inertia> = survey.rows.iter().map(|row| row.inertia).collect();
        rows.sort_by(|a, b| a.z.total_cmp(&b.z));

        Self {
            rows,
            moments: moments.sum(),
            edge_points: survey.edge_points,
            fallbacks: survey.fallbacks.sorted(),
            samples: survey.samples,
            repeat: layout.repeat,
            winding,
        }
    }

    /// Points spread over the ground surface. An outline may step over a cut too small to matter to
    /// its area, and a point that lies in such a cut is left out.
    pub fn surface(&self, body: &Body) -> Vec<V3> {
        self.samples
            .par_iter()
            .copied()
            .filter(|&point| body.depth(point, EXACT_DEPTH).abs() < OFF_SURFACE)
            .collect()
    }

    /// In mm³.
    pub fn volume(&self) -> f64 {
        self.moments.w
    }

    /// `density` is in kg/m³.
    pub fn mass(&self, density: f64) -> Mass {
        let volume = self.volume();
        let centre = self.moments.xyz() / volume;
        let mass = volume * density * TO_GRAMS_PER_CUBIC_MM;
        Mass {
            volume,
            mass,
            centre_of_mass: centre.into(),
            unbalance: mass * centre.xy().norm(),
        }
    }

    /// The area at any height, on a straight line between the rows on either side.
    pub fn area_at(&self, z: f64) -> f64 {
        let z = self.within_rows(z);
        let place = self.row_before(z);
        let below = &self.rows[place];
        let above = &self.rows[place + 1];
        below.area + (above.area - below.area) * (z - below.z) / (above.z - below.z)
    }

    /// The centroid at any height, on a straight line between the rows on either side.
    pub fn centroid_at(&self, z: f64) -> V2 {
        let z = self.within_rows(z);
        let place = self.row_before(z);
        let [below, above] = [&self.rows[place], &self.rows[place + 1]];
        V2::from(below.centroid).lerp(&above.centroid.into(), (z - below.z) / (above.z - below.z))
    }

    /// [`Inertia::tensor`] at any height. Rows are blended in the frame that turns with the flutes.
    pub fn tensor_at(&self, z: f64) -> Matrix2<f64> {
        let z = self.within_rows(z);
        let place = self.row_before(z);

        let panel_start = place / 2 * 2;
        let panel = &self.rows[panel_start..panel_start + 3];
        let on_parabola: Matrix2<f64> = (0..3)
            .map(|i| self.turned_to(&panel[i], z) * lagrange_weight(panel, i, z))
            .sum();

        let below = &self.rows[place];
        let above = &self.rows[place + 1];
        let start = self.turned_to(below, z);
        let share = (z - below.z) / (above.z - below.z);
        let on_line = start + (self.turned_to(above, z) - start) * share;

        if (on_parabola - on_line).norm() < MOST_BOW * on_line.norm() {
            on_parabola
        } else {
            on_line
        }
    }

    /// The first and last rows may have moved in from the tool's ends. Each then stands for the
    /// sliver beyond it, since an area that was extrapolated there could be negative.
    fn within_rows(&self, z: f64) -> f64 {
        z.clamp(self.rows[0].z, self.rows[self.rows.len() - 1].z)
    }

    /// The place of the lower of the two rows that `z` lies between.
    fn row_before(&self, z: f64) -> usize {
        let after = self.rows.partition_point(|row| row.z < z);
        after.clamp(1, self.rows.len() - 1) - 1
    }

    /// A row's tensor, carried along the helix to the height `z`.
    fn turned_to(&self, row: &Inertia, z: f64) -> Matrix2<f64> {
        let turn =
            Rotation2::new(self.winding.turn_to(z) - self.winding.turn_to(row.z)).into_inner();
        turn * row.tensor() * turn.transpose()
    }
}

/// The weight of one row of a panel, at height `z`, in the parabola through all three.
fn lagrange_weight(panel: &[Inertia], own: usize, z: f64) -> f64 {
    (0..panel.len())
        .filter(|&other| other != own)
        .map(|other| (z - panel[other].z) / (panel[own].z - panel[other].z))
        .product()
}

impl Fallbacks {
    pub fn append(&mut self, other: Self) {
        self.slices_by_rays.extend(other.slices_by_rays);
        self.moved_slices.extend(other.moved_slices);
    }

    /// Puts each list in rising z.
    pub fn sorted(mut self) -> Self {
        self.slices_by_rays.sort_by(|a, b| a.z.total_cmp(&b.z));
        self.moved_slices.sort_by(|a, b| a.z.total_cmp(&b.z));
        self
    }
}

impl Measured {
    fn at(body: &Body, layout: &Layout, z: f64) -> Self {
        if layout.is_unground(z) {
            return Self::Round(Inertia::round(z, body.blank.radius_at(z)));
        }
        match Slice::near(body, z, layout.pieces_at(z)) {
            Ok(slice) => Self::Traced(slice),
            Err(lost) => Self::ByRays(inertia_by_rays(body, z), lost),
        }
    }

    /// The sections at some rising heights. Each is copied from a cycle below, if it can be.
    fn at_all(body: &Body, layout: &Layout, heights: &[f64]) -> Vec<Self> {
        let mut sections: Vec<Option<Self>> = (0..heights.len())
            .into_par_iter()
            .with_max_len(1)
            .map(|row| {
                let is_original = row_to_copy(layout, heights, row).is_none();
                is_original.then(|| Self::at(body, layout, heights[row]))
            })
            .collect();

        for row in 0..heights.len() {
            if let Some(repeat) = &layout.repeat
                && let Some(below) = row_to_copy(layout, heights, row)
                && let Some(Self::Traced(slice)) = &sections[below]
            {
                let copy = slice.repeated(repeat, WAVES_PER_CYCLE, heights[row]);
                sections[row] = copy.map(Self::Traced);
            }
        }

        sections
            .into_par_iter()
            .zip(heights)
            .with_max_len(1)
            .map(|(section, &z)| section.unwrap_or_else(|| Self::at(body, layout, z)))
            .collect()
    }
}

/// Of some rising heights, the one that is a cycle below `row`, if the body repeats between them.
fn row_to_copy(layout: &Layout, heights: &[f64], row: usize) -> Option<usize> {
    let repeat = layout.repeat.as_ref()?;
    let wanted = heights[row] - repeat.rise() * WAVES_PER_CYCLE as f64;
    let below = heights.partition_point(|&z| z < wanted - SAME_HEIGHT);

    let repeats = repeat.covers(wanted) && repeat.covers(heights[row] - repeat.rise());
    (repeats && heights[below] < wanted + SAME_HEIGHT).then_some(below)
}

impl Survey {
    /// Adds the sections at these heights.
    fn measure(&mut self, body: &Body, layout: &Layout, heights: &[f64]) {
        let sections = Measured::at_all(body, layout, heights);
        for (&z, section) in heights.iter().zip(sections) {
            self.add(z, section);
        }
        self.rows.sort_by(|a, b| a.asked_z.total_cmp(&b.asked_z));
    }

    fn add(&mut self, asked_z: f64, section: Measured) {
        let inertia = match section {
            Measured::Round(inertia) => inertia,
            Measured::Traced(slice) => {
                self.sample(&slice);
                self.edge_points.extend(slice.edge_points);
                self.fallbacks.moved_slices.extend(slice.moved);
                slice.inertia
            }
            Measured::ByRays(inertia, why) => {
                let fallback = SliceByRays { z: asked_z, why };
                self.fallbacks.slices_by_rays.push(fallback);
                inertia
            }
        };
        self.rows.push(Row { asked_z, inertia });
    }

    /// Each slice samples its arcs at another place, so that together they cover every face.
    fn sample(&mut self, slice: &Slice) {
        let share = SAMPLED_FROM + SAMPLED_SHARE * lattice(self.rows.len()).x;
        for arc in slice.outlines.iter().flatten() {
            let [_, length] = arc.range();
            self.samples.push(arc.point(share * length));
        }
    }

    /// The heights midway between the rows of each pair of panels that is still too rough.
    fn heights_to_refine(&self, body: &Body) -> Vec<f64> {
        let mut heights = Vec::new();
        for five in self.rows.windows(5).step_by(4) {
            let error = volume_moments([five[0], five[2], five[4]])
                - volume_moments([five[0], five[1], five[2]])
                - volume_moments([five[2], five[3], five[4]]);

            let radius = body.size_at(five[0].asked_z);
            // The error of the volume, or of the balance as a volume at the rim.
            if error.w.abs().max(error.xy().norm() / radius) > PANEL_ERROR * radius.powi(3) {
                let pairs = five.windows(2);
                heights.extend(pairs.map(|two| (two[0].asked_z + two[1].asked_z) / 2.0));
            }
        }
        heights
    }
}
