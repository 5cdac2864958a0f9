//! One tooth, and the room that it gives a wheel.
//!
//! A wheel that grinds a land cuts a whole helical groove, of which the land is only a small part.
//! The rest of that groove must fall in the air: behind the cutting edge, ahead of the next tooth's
//! rake face, and above the core. Angles here are polar angles from the tooth's own edge, and grow
//! toward its back.

use super::facet::{Facet, bearing};
use crate::design::Cutter;
use crate::envelope::{Motion, Screw, Section, Station};
use crate::numeric::{V2, greatest, least, spaced, wrapped};
use crate::plan::flute::Groove;
use crate::plan::operation::Operation;
use crate::plan::screw::{WayOut, stroke_ending_at};
use crate::wheel::{Outline, Part, Wheel};

/// Teeth whose pitches differ by less than this many radians are alike, but for rounding.
const SAME_PITCH: f64 = 1e-12;

/// A land counts as flat if it sags by no more than this share of the radius, kept between the two
/// limits that follow. Less would turn down stances whose lands no gauge could tell from flat.
const FLATNESS: f64 = 0.0002;
const FINEST_FLATNESS_MM: f64 = 0.0002;
const COARSEST_FLATNESS_MM: f64 = 0.001;

/// The wheel's groove may start this many radians ahead of the edge, where it is in the tooth's
/// own flute. Much farther on, it could reach the tooth ahead.
const MOST_AHEAD: f64 = 0.1;

/// The groove must end this many radians short of the next rake face. It is checked only at
/// [`CHECKED_RADII`] radii, so it needs a margin; a larger one rules out more flat lands.
pub const RAKE_MARGIN: f64 = 0.015;
const CHECKED_RADII: usize = 10;

/// The groove passes exactly through the facet's start, so it is allowed this many radians ahead of
/// that for the solver's error.
const START_TOLERANCE: f64 = 1e-6;

/// The radii at which each wall is sampled, to see which parts of the wheel grind it and which
/// point of contact trails farthest. More cost time for every station that is tried.
const WALL_SAMPLES: usize = 8;

/// The flat of the wheel's face must be this many times as wide as the cut is deep. Bar that stood
/// in a cup's recess would be cut by the rim as the wheel lifts.
const FACE_OVER_DEPTH: f64 = 1.1;

/// A heel is clear if it is ground down to this share of the radius. The feed of a tooth is then
/// enough to keep it off the work.
const CLEAR_SHARE: f64 = 0.994;

/// Beside a nose it is also as clear as the nose's own heels, times this.
const SPARE_CLEARANCE: f64 = 1.2;

/// The steps along the flutes at which the pitch is compared. Where both helices change, it may be
/// least or greatest between the ends.
const PITCH_STEPS: usize = 8;

/// One tooth, and the flute behind it. Its facets are drawn in the section at half the flute length.
pub struct Tooth<'a> {
    pub cutter: &'a Cutter,
    /// Counted from 0.
    pub index: usize,
    /// That section's height and radius in mm, and the turn of the helix there in radians a mm.
    pub z: f64,
    pub radius: f64,
    pub twist: f64,
    pub behind: &'a Groove<'a>,
    /// The least and the greatest angle from its edge to the edge behind. They differ where the two
    /// helices do.
    pub least_pitch: f64,
    greatest_pitch: f64,
}

/// A facet, and a way to grind it that harms nothing else.
#[derive(Clone)]
pub struct Land {
    pub facet: Facet,
    /// How far the middle of the land lies below the facet, in mm. It is positive if hollow.
    pub sag: f64,
    pub way: Way,
    pub way_out: WayOut,
    /// The angle at which the back of the wheel's groove comes up to [`CLEAR_SHARE`] of the radius.
    pub exit: f64,
}

/// How the wheel moves, for a tooth whose edge is at angle 0 at the tip.
#[derive(Clone)]
pub enum Way {
    Screw {
        /// The wheel as it grinds the cross-section at z = 0.
        station: Station,
        /// The height at that station of the point of contact that trails farthest, in mm.
        trailing_z: f64,
    },
    Path(Motion),
}

/// The lands of one tooth.
#[derive(Clone)]
pub struct Lands {
    /// There is one, unless flats stand for an eccentric land.
    pub primary: Vec<Land>,
    pub secondary: Option<Land>,
    /// The facet that ends the secondary land at its designed width.
    pub ending: Option<Land>,
    /// Any more that it takes to clear the heel.
    pub clearing: Vec<Land>,
}

/// Whether the flat of a wheel's face is wide enough for a cut of this depth.
pub fn has_face_for(wheel: &Outline, depth: f64) -> bool {
    let face = wheel
        .elements
        .iter()
        .rfind(|element| element.part == Part::Face);
    face.is_some_and(|face| face.length() > FACE_OVER_DEPTH * depth)
}

/// The groove that a land's wheel cuts, placed on the tooth.
struct WheelGroove<'a> {
    section: Section<'a>,
    /// Where the groove's front wall meets the bar's surface: as an angle of `section`, and as an
    /// angle from the tooth's edge.
    entry_in_section: f64,
    entry: f64,
}

/// Where that groove's two walls cross a circle.
struct Crossing {
    front: f64,
    back: f64,
}

impl Lands {
    /// From the edge backward.
    pub fn iter(&self) -> impl Iterator<Item = &Land> {
        self.primary
            .iter()
            .chain(&self.secondary)
            .chain(&self.ending)
            .chain(&self.clearing)
    }
}

impl<'a> Tooth<'a> {
    pub fn new(cutter: &'a Cutter, grooves: &'a [Groove<'a>], index: usize) -> Self {
        let teeth = &cutter.teeth;
        let behind = teeth.previous(index);
        let pitches =
            spaced(0.0, cutter.flute_length, PITCH_STEPS).map(|z| teeth.pitch_radians(behind, z));
        let z = cutter.flute_length / 2.0;
        Self {
            cutter,
            index,
            z,
            radius: teeth.side().radius_at(z),
            twist: teeth.twist_at(index, z),
            behind: &grooves[behind],
            least_pitch: least(pitches.clone()),
            greatest_pitch: greatest(pitches),
        }
    }

    /// The share of the radius under which its heel is clear.
    pub fn clear_share(&self) -> f64 {
        let nose = self.cutter.teeth.silhouette();
        if !nose.has_nose() {
            return CLEAR_SHARE;
        }
        let depth = SPARE_CLEARANCE * self.cutter.heel_clearance();
        CLEAR_SHARE.min(1.0 - depth / nose.side.radius_at(nose.height))
    }

    /// Whether a screw can follow its edge.
    pub fn is_screw(&self) -> bool {
        self.cutter.teeth.are_screws()
    }

    /// Whether the lands of the other tooth serve this one too.
    pub fn is_like(&self, other: &Tooth) -> bool {
        self.cutter.teeth.wind_alike(self.index, other.index)
            && (self.least_pitch - other.least_pitch).abs() < SAME_PITCH
            && (self.greatest_pitch - other.greatest_pitch).abs() < SAME_PITCH
            && self.behind.flute.pose() == other.behind.flute.pose()
    }

    /// The most sag that still counts as flat, in mm.
    pub fn flatness(&self) -> f64 {
        self.flatness_at(self.z)
    }

    pub fn flatness_at(&self, z: f64) -> f64 {
        (FLATNESS * self.cutter.teeth.side().radius_at(z))
            .clamp(FINEST_FLATNESS_MM, COARSEST_FLATNESS_MM)
    }

    /// Whether a point behind the edge is still on the tooth, where the tooth is narrowest.
    pub fn holds(&self, point: V2) -> bool {
        let angle = bearing(point);
        let walls = self.behind.walls(point.norm());
        let ahead_of_flute = walls.is_none_or(|walls| angle < self.least_pitch + walls.heel);
        point.norm() < self.radius && ahead_of_flute
    }

    /// The angle at which the tooth's back would pass under [`CLEAR_SHARE`] of the radius if no land
    /// were ground, where the tooth is widest.
    pub fn heel(&self) -> Option<f64> {
        let at_half_length = self.behind.walls(self.clear_share() * self.radius)?.heel;
        let [at_tip, at_end] = [0.0, self.cutter.flute_length].map(|z| self.behind.rings_near(z));
        let at_ends = [at_tip, at_end].into_iter().filter_map(|rings| {
            let [.., below, top] = rings[..] else {
                return None;
            };
            Some(
                top.heel
                    + (below.heel - top.heel) * (1.0 - self.clear_share()) / (1.0 - below.radius),
            )
        });
        Some(self.greatest_pitch + at_ends.fold(at_half_length, f64::max))
    }

    /// Whether the lands leave some of the heel too high.
    pub fn rubs(&self, lands: &Lands) -> bool {
        self.heel()
            .is_some_and(|heel| lands.iter().all(|land| land.exit < heel))
    }

    /// The land that a wheel grinds from a station, if it leaves every edge, every rake face and
    /// the core alone.
    pub fn land_if_clear(
        &self,
        wheel: &Outline,
        facet: Facet,
        station: Station,
        sag: f64,
    ) -> Option<Land> {
        let groove = WheelGroove::new(self, wheel, station)?;
        if !self.has_room_for(&groove, &facet) {
            return None;
        }

        let way_out = WayOut::of(&groove.section);
        if !has_face_for(wheel, way_out.depth) {
            return None;
        }

        // A groove that is too shallow to reach the clear radius clears nothing.
        let exit = groove
            .crossing(self.clear_share() * self.radius)
            .map_or(0.0, |crossing| crossing.back);
        let trailing_z = station.at.z + groove.trailing_z();
        Some(Land {
            facet,
            sag,
            way: Way::Screw {
                station,
                trailing_z,
            },
            way_out,
            exit,
        })
    }

    fn has_room_for(&self, groove: &WheelGroove, facet: &Facet) -> bool {
        let cuts_core = groove.section.core.radius() < self.behind.thickest_core();
        // A primary land must break out of the bar ahead of the edge, or the edge would be blunt.
        let misses_edge = facet.makes_edge() && groove.entry >= 0.0;
        if cuts_core || misses_edge || groove.is_cut_by_hub() {
            return false;
        }

        let mut radii = groove.section.radii(CHECKED_RADII);
        radii.all(|radius| self.has_room_at(radius, groove, facet))
    }

    fn has_room_at(&self, radius: f64, groove: &WheelGroove, facet: &Facet) -> bool {
        let Some(Crossing { front, back }) = groove.crossing(radius) else {
            return false;
        };
        let Some(flute) = self.behind.walls(radius) else {
            return false;
        };

        let spares_tooth_ahead = front > -MOST_AHEAD;
        let spares_tooth_behind = back + RAKE_MARGIN < self.least_pitch + flute.rake;

        // What lies below the facet's start and ahead of it is the edge, or the land before this.
        let start_angle = bearing(facet.start);
        let spares_own_edge = radius > facet.start.norm() || front > start_angle - START_TOLERANCE;

        spares_tooth_ahead && spares_tooth_behind && spares_own_edge
    }

    /// The operation that grinds a land along the whole of this tooth.
    pub fn operation(&self, wheel: &Wheel, land: &Land) -> Operation {
        let edge = self.cutter.teeth.edge_radians(self.index, 0.0);
        let on_tooth = |station: Station| Station {
            turn: station.turn + edge,
            ..station
        };
        let motion = match &land.way {
            Way::Screw {
                station,
                trailing_z,
            } => {
                let rise = self.cutter.flute_length + land.facet.overrun * self.radius - trailing_z;
                stroke_ending_at(on_tooth(*station), rise, self.twist).into()
            }
            Way::Path(motion) => motion.map(on_tooth),
        };

        Operation {
            role: land.facet.role,
            tooth: self.index,
            wheel: wheel.clone(),
            motion,
            lift: land.way_out.lift,
            depth: land.way_out.depth,
        }
    }
}

impl<'a> WheelGroove<'a> {
    /// `None` if the wheel misses the bar, or reaches its axis.
    fn new(tooth: &Tooth, wheel: &'a Outline, station: Station) -> Option<Self> {
        let screw = Screw::new(station.pose(), tooth.twist);
        let section = Section::new(wheel, screw, tooth.radius)?;
        let front = section.walls_at(tooth.radius)?.heel;

        // A section is that of a pose, which has neither the station's turn nor its height.
        let entry = wrapped(front.angle + station.turn - tooth.twist * station.at.z);
        Some(Self {
            section,
            entry_in_section: front.angle,
            entry,
        })
    }

    fn crossing(&self, radius: f64) -> Option<Crossing> {
        // A section names its walls as if it were a flute, whose heel is its front wall.
        let walls = self.section.walls_at(radius)?;
        Some(Crossing {
            front: walls.heel.angle - self.entry_in_section + self.entry,
            back: walls.rake.angle - self.entry_in_section + self.entry,
        })
    }

    fn is_cut_by_hub(&self) -> bool {
        let profile = self.section.profile(WALL_SAMPLES);
        profile
            .iter()
            .any(|wall| self.section.part(&wall.contact) == Part::Hub)
    }

    /// The height of the lowest point of contact, from the wheel's reference point.
    fn trailing_z(&self) -> f64 {
        let core = self.section.core;
        let radii = spaced(core.radius(), self.section.radius, WALL_SAMPLES).skip(1);
        let walls = radii
            .filter_map(|radius| self.section.walls_at(radius))
            .flat_map(|walls| [walls.heel, walls.rake]);

        least(walls.map(|wall| wall.contact.point.z)).min(core.point.z)
    }
}
