//! The tables and the chart of the limits of chatter.

use super::plot::{Plot, Style};
use super::tables::table;
use super::{Files, file, optional_file};
use crate::chatter::Map;
use crate::numeric::{V2, greatest, least};
use crate::results::{Limit, OperatingPoint, Stability};
use crate::units::LengthUnit;

/// Fewer limits than this are drawn as dots, as a line would suggest lobes that were not solved.
const LEAST_FOR_A_LINE: usize = 20;

/// The room on either side of such dots, as a share of the highest speed. It keeps them off the
/// chart's frame.
const ROOM_BESIDE_DOTS: f64 = 0.03;

/// The least ratio of the highest speed to the lowest, which gives a single speed's chart a width.
const LEAST_SPEED_RATIO: f64 = 1.001;

/// The unstable cells are pale, so that the limits show through them.
const UNSTABLE_OPACITY: f64 = 0.25;

// The colours, by their places in the plots' palette.
const LIMIT_COLOUR: usize = 0;
const UNSTABLE_COLOUR: usize = 1;
const RECOMMENDED_COLOUR: usize = 2;
const OWN_CUT_COLOUR: usize = 6;

/// What the files show besides the result.
pub struct Chart {
    /// The spectral radius on a grid of speeds and depths. A cut chatters where it is 1 or more.
    pub map: Option<Map>,
    /// The design's own cut, which is drawn even where it is not judged.
    pub own_cut: Option<OperatingPoint>,
    /// The greatest depth that is drawn, mm.
    pub top: f64,
}

impl Chart {
    pub fn files(&self, stability: &Stability) -> Files {
        let limits = &stability.limits;
        let cells = self.map.as_ref().map(|map| map_table(limits, map));
        vec![
            file("stability.csv", limit_table(limits)),
            optional_file("stability-map.csv", cells),
            file("stability.svg", self.svg(stability, LengthUnit::Millimetre)),
        ]
    }

    pub fn svg(&self, stability: &Stability, unit: LengthUnit) -> String {
        let limits = &stability.limits;
        let low = least(limits.iter().map(|limit| limit.rpm));
        let high = greatest(limits.iter().map(|limit| limit.rpm));

        let as_dots = limits.len() < LEAST_FOR_A_LINE;
        let style = if as_dots { Style::Dots } else { Style::Line };
        let room = if as_dots {
            ROOM_BESIDE_DOTS * high
        } else {
            0.0
        };
        let bottom_left = V2::new(low - room, 0.0);
        let top_right = V2::new(high.max(LEAST_SPEED_RATIO * low) + room, self.top);

        let shading = Style::Area(UNSTABLE_OPACITY);
        let unstable = match &self.map {
            Some(map) => unstable_areas(limits, map, high - low),
            None => Vec::new(),
        };
        let border = vec![self.border(limits)];
        let recommended = dots(&stability.recommended);
        let own_cut = dots(self.own_cut.as_slice());

        Plot::new("Chatter", "spindle speed, rpm", unit.axis("axial depth"))
            .within(bottom_left, top_right)
            .draw("unstable", shading, UNSTABLE_COLOUR, unstable)
            .draw("least unstable depth", style, LIMIT_COLOUR, border)
            .draw("recommended", Style::Dots, RECOMMENDED_COLOUR, recommended)
            .draw("the design's cut", Style::Dots, OWN_CUT_COLOUR, own_cut)
            .svg()
    }

    /// The limits in rising speed. A speed that never chatters leaves by the top of the chart.
    fn border(&self, limits: &[Limit]) -> Vec<V2> {
        let mut points: Vec<V2> = limits
            .iter()
            .map(|limit| V2::new(limit.rpm, limit.depth.unwrap_or(2.0 * self.top)))
            .collect();
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        points
    }
}

fn dots(cuts: &[OperatingPoint]) -> Vec<Vec<V2>> {
    vec![cuts.iter().map(|cut| V2::new(cut.rpm, cut.depth)).collect()]
}

/// One rectangle for each unbroken stack of unstable cells at one speed.
fn unstable_areas(limits: &[Limit], map: &Map, speed_range: f64) -> Vec<Vec<V2>> {
    let half_width = speed_range / (limits.len() - 1).max(1) as f64 / 2.0;
    // The depths are evenly spaced, and the first is one step above zero.
    let half_height = map.depths[0] / 2.0;

    let mut areas = Vec::new();
    for (limit, radii) in limits.iter().zip(&map.radii) {
        let left = limit.rpm - half_width;
        let right = limit.rpm + half_width;

        let mut first = 0;
        for stack in radii.chunk_by(|&a, &b| chatters(a) == chatters(b)) {
            if chatters(stack[0]) {
                let bottom = map.depths[first] - half_height;
                let top = map.depths[first + stack.len() - 1] + half_height;
                areas.push(vec![
                    V2::new(left, bottom),
                    V2::new(right, bottom),
                    V2::new(right, top),
                    V2::new(left, top),
                ]);
            }
            first += stack.len();
        }
    }
    areas
}

fn chatters(spectral_radius: f64) -> bool {
    spectral_radius >= 1.0
}

fn limit_table(limits: &[Limit]) -> String {
    let rows = limits.iter().map(|limit| {
        // The table leaves a cell empty for what is not a number.
        let depth = limit.depth.unwrap_or(f64::NAN);
        [limit.rpm, depth, limit.steps_per_turn as f64, limit.change]
    });
    table(["rpm", "depth", "steps_per_turn", "change"], rows)
}

fn map_table(limits: &[Limit], map: &Map) -> String {
    let mut rows = Vec::new();
    for (limit, radii) in limits.iter().zip(&map.radii) {
        for (&depth, &radius) in map.depths.iter().zip(radii) {
            rows.push([limit.rpm, depth, radius]);
        }
    }
    table(["rpm", "depth", "spectral_radius"], rows.into_iter())
}
