//! A land on an edge that is no screw: on a taper, or with a changing helix.
//!
//! The start, the middle and the end of the facet are three rails along the tool. At each height
//! the wheel is set to touch them, and the pose solver makes a path of those poses. The rest of the
//! wheel is then held against more rails, on every rake face and on the tooth's own edge.

use std::f64::consts::TAU;

use super::facet::{bearing, undersize};
use super::stance::{Adjustment, Locale, MOST_SKEW, Stance};
use super::tooth::{Land, RAKE_MARGIN, Way, has_face_for};
use crate::design::Rail;
use crate::envelope::{Cone, Motion, Station};
use crate::numeric::{V2, V3, border, least};
use crate::plan::screw::WayOut;
use crate::setup::{Followed, Guide, Placing, follow};
use crate::wheel::{Outline, Part};

/// The land is ground in full from this many radii ahead of the tip.
const AHEAD_OF_TIP: f64 = 0.25;

/// The least sine of β. Where the wheel's axis is nearly the tool's, a small tilt takes a large turn
/// of the bar and a swing of the wheel round it, which no machine follows well.
const LEAST_SINE_OF_SWIVEL: f64 = 0.06;

/// A rail may be cut by this much, in mm, which is the path's own error.
const GRAZE: f64 = 5e-5;

/// The other teeth's edges are guarded at this share of the radius, just under their own lands.
const UNDER_EDGE: f64 = 0.99;

/// The tooth's own earlier lands are guarded at this share of their radius. That allows for a sag
/// in one that is ground hollow.
const UNDER_LAND: f64 = 0.998;

/// With one flute, its rake face is guarded only below this share of the radius.
const ONE_FLUTE_GUARD: f64 = 0.9;

/// How closely the back of the wheel's groove is found, in radians.
const EXIT_TOLERANCE: f64 = 2e-3;

/// A stance, carried to every height.
struct LandGuide<'a> {
    stance: &'a Stance<'a>,
    /// The skew to keep, in radians. With none, the skew keeps the land's form.
    skew: Option<f64>,
}

/// The land along a whole tooth, from the unknowns that grind it on a screw at half length.
pub fn land(stance: &Stance, seed: V3, may_be_hollow: bool) -> Option<Land> {
    // A steady skew is the gentler motion, and it keeps the form unless the helix changes much.
    let steady = LandGuide {
        stance,
        skew: Some(Adjustment::from(seed).skew),
    };
    let shaping = LandGuide { stance, skew: None };
    steady
        .land(seed, may_be_hollow)
        .or_else(|| (!may_be_hollow).then(|| shaping.land(seed, false))?)
}

impl<'a> LandGuide<'a> {
    fn land(&self, seed: V3, may_be_hollow: bool) -> Option<Land> {
        let Stance {
            tooth,
            wheel,
            facet,
            ..
        } = self.stance;
        let is_sound = |pose: &Placing| {
            (may_be_hollow
                || self
                    .sag(pose)
                    .is_some_and(|sag| sag.abs() <= tooth.flatness_at(pose.z)))
                && self.is_clear(pose).unwrap_or(false)
        };
        let seed = self.solve(tooth.z, seed).filter(is_sound)?;

        let side = self.side();
        let end = side.radii_to(tooth.cutter.flute_length) + facet.overrun;
        let heights = [-AHEAD_OF_TIP, end].map(|radii| side.height_after(radii));
        let Followed { path, poses } = follow(self, seed, heights).ok()?;
        if !poses.iter().all(is_sound) {
            return None;
        }

        let motion = Motion::from(path);
        let way_out = WayOut::along(&motion, wheel, side)?;
        if !has_face_for(wheel, way_out.depth) {
            return None;
        }

        let ends_and_middle = [poses[0], seed, poses[poses.len() - 1]];
        let edge = tooth.cutter.teeth.edge_radians(tooth.index, 0.0);
        Some(Land {
            facet: *facet,
            sag: self.sag(&seed)?,
            way: Way::Path(motion.map(|station| Station {
                turn: station.turn - edge,
                ..station
            })),
            way_out,
            exit: least(ends_and_middle.map(|pose| self.exit(&pose))),
        })
    }

    /// The rail through a point of the facet's section. The undersize does not grow with the tool.
    fn rail(&self, point: V2) -> Rail<'a> {
        let tooth = self.stance.tooth;
        let undersize = undersize(tooth.radius);
        let rail = tooth.cutter.teeth.rail(
            tooth.index,
            (point.norm() + undersize) / tooth.radius,
            bearing(point),
        );
        Rail {
            cone: rail.cone.inset(undersize),
            ..rail
        }
    }

    fn gap(&self, rail: Rail, pose: &Placing) -> Option<f64> {
        Some(
            rail.gap_to_wheel(self.wheel(), &pose.station, pose.z)?
                .distance,
        )
    }

    /// How far the middle of the land lies below the facet, in mm.
    fn sag(&self, pose: &Placing) -> Option<f64> {
        Some(-self.gap(self.rail(self.stance.facet.point(0.5)), pose)?)
    }

    /// The angle from the edge at which the back of the wheel's groove comes up to the clear radius.
    fn exit(&self, pose: &Placing) -> f64 {
        let Stance { tooth, facet, .. } = self.stance;
        let inside = bearing(facet.point(1.0));
        border(
            inside,
            tooth.least_pitch.min(inside + TAU / 4.0),
            EXIT_TOLERANCE,
            |angle| {
                let rail = tooth
                    .cutter
                    .teeth
                    .rail(tooth.index, tooth.clear_share(), angle);
                self.gap(rail, pose).is_some_and(|gap| gap < 0.0)
            },
        )
    }

    /// Whether the wheel harms nothing in this pose. It is `None` if a gap cannot be measured.
    fn is_clear(&self, pose: &Placing) -> Option<bool> {
        let Stance {
            tooth,
            wheel,
            facet,
            ..
        } = self.stance;
        let (cutter, station) = (tooth.cutter, &pose.station);
        if station.beta.sin().abs() < LEAST_SINE_OF_SWIVEL {
            return Some(false);
        }

        // A primary land must break out of the bar ahead of the edge, or the edge would be blunt.
        let edge = cutter.teeth.rail(tooth.index, 1.0, 0.0);
        if facet.makes_edge() && self.gap(edge, pose)? >= 0.0 {
            return Some(false);
        }

        for rail in self.guarded(pose.z) {
            if self.gap(rail, pose)? < -GRAZE {
                return Some(false);
            }
        }
        for hub in wheel
            .elements
            .iter()
            .filter(|element| element.part == Part::Hub)
        {
            if self.side().gap([hub].into_iter(), station).ok()?.distance < 0.0 {
                return Some(false);
            }
        }
        Some(
            cutter
                .core(tooth.index)
                .gap(wheel.elements.iter(), station)
                .ok()?
                .distance
                >= 0.0,
        )
    }

    /// The rails that no part of the wheel may cut.
    fn guarded(&self, z: f64) -> Vec<Rail<'a>> {
        let Stance { tooth, facet, .. } = self.stance;
        let teeth = &tooth.cutter.teeth;
        let mut rails = vec![self.rail(facet.point(0.0)), self.rail(facet.point(1.0))];

        // The way from the facet's start to the edge is the land before this one.
        if !facet.makes_edge() {
            let edge = V2::new(tooth.radius - undersize(tooth.radius), 0.0);
            rails.extend(
                [0.0, 0.5].map(|share| self.rail(edge.lerp(&facet.start, share) * UNDER_LAND)),
            );
        }
        let others = (0..teeth.count()).filter(|&other| other != tooth.index);
        rails.extend(others.map(|other| teeth.rail(other, UNDER_EDGE, 0.0)));

        // With one flute, the face behind is the tooth's own, whose top this land must cut.
        let behind = teeth.previous(tooth.index);
        for ring in tooth.behind.rings_near(z) {
            if behind != tooth.index || ring.radius < ONE_FLUTE_GUARD {
                rails.push(teeth.rail(behind, ring.radius, ring.rake - RAKE_MARGIN));
            }
        }
        rails
    }
}

impl Guide for LandGuide<'_> {
    fn wheel(&self) -> &Outline {
        self.stance.wheel
    }

    fn side(&self) -> Cone {
        self.stance.tooth.cutter.teeth.side()
    }

    /// Its contacts are on the facet's start and end, and on the far part of the land that lags most.
    fn place(&self, z: f64, unknowns: V3) -> Option<Placing> {
        let Stance { tooth, facet, .. } = self.stance;
        let teeth = &tooth.cutter.teeth;
        let radius = self.side().radius_at(z);
        let locale = Locale {
            scale: radius / tooth.radius,
            twist: teeth.twist_at(tooth.index, z),
            growth: self.side().slope / radius,
        };
        let station = self.stance.station(unknowns.into(), locale)?;
        let station = Station {
            at: station.at + V3::z() * z,
            turn: station.turn + teeth.edge_radians(tooth.index, z),
            ..station
        };

        let gap = |point: V2| self.rail(point).gap_to_wheel(self.wheel(), &station, z);
        let [start, end] = [gap(facet.point(0.0))?, gap(facet.point(1.0))?];
        let span = facet.span * locale.scale;
        let third = match self.skew {
            Some(skew) => Adjustment::from(unknowns).skew - skew,
            None => gap(facet.point(0.5))?.distance / span,
        };

        let far = if facet.bulge > 0.0 {
            end
        } else {
            gap(facet.at(facet.distance_to_radius(tooth.radius)))?
        };
        Some(Placing {
            z,
            unknowns,
            station,
            misses: V3::new(start.distance / span, end.distance / span, third),
            contacts: [start.at, end.at, far.at],
        })
    }

    fn allows(&self, unknowns: V3) -> bool {
        Adjustment::from(unknowns).skew.abs() < MOST_SKEW
    }
}
