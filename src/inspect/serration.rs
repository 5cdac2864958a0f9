//! Serrated edges, measured along their whole length.
//!
//! At each of many heights a probe runs down just behind the rake face, from outside the tool's
//! radius. The depth at which it meets metal is that of the edge, and is held against the designed
//! wave. The smooth flutes of a serrated tool are measured too, against a depth of zero.

use rayon::prelude::*;

use super::flute::rake_wall;
use super::gauge::{Gauge, Workpiece};
use super::row::{Item, Row};
use crate::design::Cutter;
use crate::machine::ALONG;
use crate::numeric::{V3, greatest, lattice, polar, spaced};
use crate::plan::Kind;

/// The heights that are probed on each edge. They are spread unevenly, so that they cannot fall in
/// step with the waves.
const PROBES: usize = 400;

/// A probe goes down to this many amplitudes, and [`DEPTH_MARGIN_MM`] more, so that it can measure
/// a groove that is too deep.
const DEPTH_IN_AMPLITUDES: f64 = 1.2;
const DEPTH_MARGIN_MM: f64 = 0.01;

/// It starts this far outside the tool's radius, so that it is in the air even at a crest, and
/// looks for metal in [`PROBE_STEPS`].
const START_OUTSIDE_MM: f64 = 0.002;
const PROBE_STEPS: usize = 6;

/// It runs this far behind the rake face. Any nearer, and it could stray into the flute. Farther
/// back, the relief would make the edge read low.
const BEHIND_FACE_MM: f64 = 5e-4;

/// The rake face is measured in this many steps of depth, and taken as straight between them. That
/// must hold it to well within [`BEHIND_FACE_MM`].
const FACE_STEPS: usize = 24;

/// The farthest place in that table that is read: just short of its end, so that a next entry is
/// always there.
const LAST_FACE_PLACE: f64 = 23.999;

/// The probes for one design's edges.
struct Probes<'a> {
    cutter: &'a Cutter,
    /// Sees the flutes alone.
    fluted: Gauge<'a>,
    /// Sees the grooves alone.
    grooved: Gauge<'a>,
    /// Sees the flutes and the lands.
    smooth: Gauge<'a>,
    /// Sees everything that is ground on the side.
    finished: Gauge<'a>,
    /// The depth below the tool's radius at which a probe gives up, in mm.
    deepest: f64,
}

/// For each flute, the most that the radius of its edge is off. A smooth tool has no such rows.
pub fn rows(workpiece: &Workpiece) -> Vec<Row> {
    let cutter = workpiece.cutter;
    let Some(serration) = &cutter.teeth.serration else {
        return Vec::new();
    };

    let probes = Probes::new(workpiece, serration.profile.amplitude);
    (0..cutter.teeth.count())
        .map(|tooth| Row::of_tooth(Item::SerratedEdge, tooth, 0.0, probes.worst_miss(tooth)))
        .collect()
}

impl<'a> Probes<'a> {
    fn new(workpiece: &'a Workpiece, amplitude: f64) -> Self {
        Self {
            cutter: workpiece.cutter,
            fluted: workpiece.gauge(&[Kind::Flute], 0.0),
            grooved: workpiece.gauge(&[Kind::Serration], 0.0),
            smooth: workpiece.gauge(&[Kind::Flute, Kind::Relief], 0.0),
            finished: workpiece.gauge(&[Kind::Flute, Kind::Relief, Kind::Serration], 0.0),
            deepest: DEPTH_IN_AMPLITUDES * amplitude + DEPTH_MARGIN_MM,
        }
    }

    /// In mm. `None` if any probe finds no edge.
    fn worst_miss(&self, tooth: usize) -> Option<f64> {
        let face = self.rake_face(tooth)?;
        let lowest = self.cutter.teeth.silhouette().height;
        let misses: Option<Vec<f64>> = (0..PROBES)
            .into_par_iter()
            .map(|index| {
                self.miss(
                    tooth,
                    &face,
                    lowest + (self.cutter.flute_length - lowest) * lattice(index).x,
                )
            })
            .collect();
        misses.map(greatest)
    }

    /// The angle from the smooth edge to the rake face, at even steps of depth. The face is a screw
    /// surface, so what is measured at half the length holds at every height.
    fn rake_face(&self, tooth: usize) -> Option<Vec<f64>> {
        let z = self.cutter.flute_length / 2.0;
        let edge = self.cutter.teeth.edge_radians(tooth, z);
        spaced(0.0, self.deepest, FACE_STEPS)
            .map(|depth| rake_wall(&self.fluted, edge, z, depth))
            .collect()
    }

    fn miss(&self, tooth: usize, face: &[f64], z: f64) -> Option<f64> {
        let path = |depth| self.behind_face(tooth, face, z, depth);
        let measured = self.first_metal(path)?;

        let designed = match self.cutter.teeth.waves(tooth) {
            Some(waves) => waves.point_at(z).depth,
            None => 0.0,
        };
        Some((measured - designed).abs())
    }

    /// The depth at which a path meets metal.
    ///
    /// That is mostly where it leaves a groove, which is far quicker to find without the long
    /// strokes. They count only if one of them has ground that place away.
    fn first_metal(&self, path: impl Fn(f64) -> V3 + Copy) -> Option<f64> {
        let range = [-START_OUTSIDE_MM, self.deepest];
        self.grooved
            .touch(range, PROBE_STEPS, path)
            .filter(|&depth| !self.smooth.in_air(path(depth)))
            .or_else(|| self.finished.touch(range, PROBE_STEPS, path))
    }

    /// The point just behind the rake face, at a height and a depth.
    fn behind_face(&self, tooth: usize, face: &[f64], z: f64, depth: f64) -> V3 {
        let place = (depth / self.deepest * FACE_STEPS as f64).clamp(0.0, LAST_FACE_PLACE);
        let step = place as usize;
        let turn = face[step] + (face[step + 1] - face[step]) * place.fract();

        let teeth = &self.cutter.teeth;
        // On a coarse control the face may wander by a step, from where it was measured.
        let behind = BEHIND_FACE_MM + self.cutter.grinding.machine.excess_step(ALONG);
        let angle = teeth.edge_radians(tooth, z) + turn + behind / teeth.radius;
        polar(teeth.radius - depth, angle, z)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nc::{Program, post};
    use crate::numeric::turned;
    use crate::{Design, Options};

    #[test]
    fn a_probe_that_asks_the_grooves_first_touches_where_a_plain_one_does() {
        let text = include_str!("../../designs/rougher-16mm.toml");
        let design = Design::parse(text, "rougher.toml").unwrap();
        let planned = design.planned(&Options::default()).unwrap();
        let (cutter, plan) = (&planned.cutter, &planned.plan);
        let program = Program::new(cutter, plan, &design.places).unwrap();
        let replay = planned
            .replay(&program, &post(&program, "rougher"), "program.nc", [0.0; 5])
            .unwrap();

        let workpiece = Workpiece::new(&replay.moves, cutter, &plan.blank);
        let probes = Probes::new(&workpiece, 0.36);
        let face = probes.rake_face(0).unwrap();
        let range = [-START_OUTSIDE_MM, probes.deepest];

        // In front of the face the flute is air, and far behind it the land lies below the groove.
        for behind in [-0.01, 0.0, 0.2] {
            for z in spaced(10.0, 12.0, 40) {
                let path = |depth| turned(probes.behind_face(0, &face, z, depth), behind);
                let plain = probes.finished.touch(range, PROBE_STEPS, path);
                match (probes.first_metal(path), plain) {
                    (Some(quick), Some(plain)) => assert!((quick - plain).abs() < 1e-7),
                    (quick, plain) => assert_eq!(quick, plain),
                }
            }
        }
    }
}
