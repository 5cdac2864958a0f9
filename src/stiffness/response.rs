//! What a cut does to the tool, and what that leaves on the wall.
//!
//! The forces come in bands of height, at each step of a turn. The tool is taken to follow them
//! without vibrating, so its deflection is the sum of each band's load times its influence. Adding
//! the bands from the tip upward gives the result for every shallower cut on the way.
//!
//! The wall at a height is made at the moment when an edge passes it there, so the wall's error is
//! the deflection at that moment. Lengths are in mm, in the cut's frame.

use std::f64::consts::PI;

use nalgebra::{Matrix2, Rotation2};

use super::model::Stiffness;
use super::strength::StressPoint;
use crate::design::{Cut, Teeth};
use crate::milling::{EdgeForce, Forces};
use crate::numeric::{V2, greatest, least, least_by, spaced};

/// The steps along the stick-out in which the bent shape is reported.
const SHAPE_STEPS: usize = 100;

pub struct Response {
    /// The tip's deflection at each step of a turn.
    pub tips: Vec<V2>,
    /// The bent tool, at the step where its tip moves most.
    pub shape: Vec<ShapePoint>,
    pub wall: Vec<WallPoint>,
    pub greatest_stress: StressPoint,
    /// The same cut at each axial depth, in rising order.
    pub by_depth: Vec<AtDepth>,
}

pub struct ShapePoint {
    pub z: f64,
    pub deflection: V2,
}

pub struct WallPoint {
    pub z: f64,
    /// The stock that deflection leaves on the wall. It is negative where the tool cuts too deep.
    pub stock: f64,
}

/// The worst that a cut of one axial depth does.
pub struct AtDepth {
    pub axial_depth: f64,
    /// The tip's greatest deflection in a turn.
    pub peak_tip: f64,
    /// The greatest size of the stock on the wall.
    pub wall_error: f64,
}

impl Response {
    /// The most stock that deflection leaves on the wall or takes from it.
    pub fn wall_error(&self) -> f64 {
        greatest(self.wall.iter().map(|point| point.stock.abs()))
    }

    /// The greatest axial depth up to which the wall's error keeps within `tolerance`.
    pub fn deepest_cut(&self, tolerance: f64) -> f64 {
        self.by_depth
            .iter()
            .take_while(|cut| cut.wall_error <= tolerance)
            .last()
            .map_or(0.0, |cut| cut.axial_depth)
    }
}

impl Stiffness<'_> {
    /// `forces` are those of the cut, and `deepest` those of the same cut at the greatest depth
    /// that the tool can take.
    pub fn response(
        &self,
        teeth: &Teeth,
        cut: &Cut,
        forces: &Forces,
        deepest: &Forces,
    ) -> Response {
        let at_tip = self.influences(forces, 0.0);
        let tips: Vec<V2> = (0..forces.loads.len())
            .map(|step| at_tip.deflection(step))
            .collect();
        let worst_step = least_by(0..tips.len(), |&step| -tips[step].norm()).unwrap_or(0);

        let greatest_stress = self.greatest_stress(forces);
        Response {
            tips,
            shape: self.bent_shape(forces, worst_step),
            wall: self.wall(teeth, cut, forces),
            greatest_stress,
            by_depth: self.by_depth(teeth, cut, deepest),
        }
    }

    /// The tip's movement under forces in the tool frame.
    pub fn tip_under(&self, forces: &[EdgeForce]) -> V2 {
        let moved = |own: &EdgeForce| self.beam.influence(0.0, own.place.z) * own.force.xy();
        forces.iter().map(moved).sum()
    }

    fn influences<'a>(&self, forces: &'a Forces, z: f64) -> Influences<'a> {
        let by_band = forces
            .heights
            .iter()
            .map(|&height| self.beam.influence(z, height))
            .collect();
        Influences { forces, by_band }
    }

    fn bent_shape(&self, forces: &Forces, step: usize) -> Vec<ShapePoint> {
        spaced(0.0, self.beam.stickout, SHAPE_STEPS)
            .map(|z| ShapePoint {
                z,
                deflection: self.influences(forces, z).deflection(step),
            })
            .collect()
    }

    fn wall(&self, teeth: &Teeth, cut: &Cut, forces: &Forces) -> Vec<WallPoint> {
        let mut wall = Vec::new();
        for &z in &forces.heights {
            let stocks = self.stock_by_depth(teeth, cut, forces, z);
            let stock = stocks.last().copied().unwrap_or_default();
            wall.push(WallPoint { z, stock });
        }
        wall
    }

    /// The stock on the wall at one height, as each band of load is added from the tip.
    fn stock_by_depth(&self, teeth: &Teeth, cut: &Cut, forces: &Forces, z: f64) -> Vec<f64> {
        // An edge makes the wall as it leaves a down cut, or as it enters an up cut.
        let wall_angle = if cut.down { PI } else { 0.0 };
        let away_from_wall = if cut.down == teeth.left_cut {
            -1.0
        } else {
            1.0
        };

        let influences = self.influences(forces, z);
        let mut by_tooth: Vec<Vec<V2>> = Vec::new();
        for tooth in 0..teeth.count() {
            let step = Forces::step_at(teeth.edge_radians(tooth, z) + wall_angle);
            by_tooth.push(influences.deflection_by_depth(step).collect());
        }

        // The tooth that cuts deepest decides.
        (0..forces.heights.len())
            .map(|band| least(by_tooth.iter().map(|moved| away_from_wall * moved[band].y)))
            .collect()
    }

    fn by_depth(&self, teeth: &Teeth, cut: &Cut, forces: &Forces) -> Vec<AtDepth> {
        let mut rows = Vec::new();
        for &axial_depth in &forces.tops {
            rows.push(AtDepth {
                axial_depth,
                peak_tip: 0.0,
                wall_error: 0.0,
            });
        }

        let at_tip = self.influences(forces, 0.0);
        for step in 0..forces.loads.len() {
            for (row, tip) in rows.iter_mut().zip(at_tip.deflection_by_depth(step)) {
                row.peak_tip = row.peak_tip.max(tip.norm());
            }
        }

        for (band, &z) in forces.heights.iter().enumerate() {
            let stocks = self.stock_by_depth(teeth, cut, forces, z);
            // A cut that stops below this band leaves no wall here.
            for (row, stock) in rows.iter_mut().zip(stocks).skip(band) {
                row.wall_error = row.wall_error.max(stock.abs());
            }
        }
        rows
    }
}

/// How the load in each band moves one height of the tool.
struct Influences<'a> {
    forces: &'a Forces,
    /// In mm/N, in the tool frame.
    by_band: Vec<Matrix2<f64>>,
}

impl Influences<'_> {
    /// The deflection at one step of the turn, as each band of load is added from the tip.
    fn deflection_by_depth(&self, step: usize) -> impl Iterator<Item = V2> {
        let tool_to_cut = Rotation2::new(self.forces.tool_turn(step));
        let mut in_tool_frame = V2::zeros();
        let bands = self.forces.loads[step].iter().zip(&self.by_band);
        bands.map(move |(load, influence)| {
            in_tool_frame += influence * tool_to_cut.inverse_transform_vector(&load.xy());
            tool_to_cut * in_tool_frame
        })
    }

    /// The deflection under all the bands.
    fn deflection(&self, step: usize) -> V2 {
        self.deflection_by_depth(step).last().unwrap_or_default()
    }
}
