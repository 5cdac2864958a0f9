//! How the tool is to be ground: on which machine, with which wheels, and how fast.

use crate::machine::Machine;
use crate::wheel::Wheel;

/// The design's choices for the grinder. A wheel that it leaves open is chosen from the shelf.
#[derive(Clone, Debug)]
pub(crate) struct Grinding {
    pub method: Method,
    pub machine: Machine,
    /// The wheels of the machine's packs, if it has any.
    pub shelf: Vec<Wheel>,
    /// The names of shelf wheels that the machine cannot bring to a duty.
    pub barred: Vec<(Duty, String)>,
    pub flute_wheel: Option<Wheel>,
    pub relief_wheel: Option<Wheel>,
    pub gash_wheel: Option<Wheel>,
    pub end_wheel: Option<Wheel>,
    pub serration_wheel: Option<Wheel>,
    /// The ribs of a serration's form wheel. `None` leaves them to the planner.
    pub ribs: Option<usize>,
    pub process: Process,
    /// The length of bar beyond the finished tip, which the end teeth are ground from.
    pub tip_stock: f64,
    /// From the tip to the chuck's face on the grinder.
    pub stickout: Option<f64>,
}

/// What a wheel is chosen for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Duty {
    Flute,
    Relief,
    Gash,
    End,
}

impl Grinding {
    /// The wheel that the design names for a duty, or else those of the shelf that are not barred.
    pub fn offered(&self, duty: Duty) -> Vec<&Wheel> {
        let named = match duty {
            Duty::Flute => &self.flute_wheel,
            Duty::Relief => &self.relief_wheel,
            Duty::Gash => &self.gash_wheel,
            Duty::End => &self.end_wheel,
        };
        match named {
            Some(wheel) => vec![wheel],
            None => self.shelf_for(duty).collect(),
        }
    }

    pub fn shelf_for(&self, duty: Duty) -> impl Iterator<Item = &Wheel> {
        let is_barred = move |wheel: &Wheel| {
            self.barred
                .iter()
                .any(|own| own.0 == duty && own.1 == wheel.name)
        };
        self.shelf.iter().filter(move |wheel| !is_barred(wheel))
    }
}

/// How the flute's wheel is made to give the flute's shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// The wheel is taken as it is, and placed by two offsets and a swivel.
    FiveAxis,
    /// The wheel stays centred over the bar, and its cone is dressed to suit the flute.
    TwoAxis,
}

/// The depths and speeds of grinding.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Process {
    /// The greatest depth of a roughing pass.
    pub depth_per_pass: f64,
    /// The depth that is left for the last pass.
    pub finish_depth: f64,
    /// The most that the blocks of a curved path may leave the surface off, in mm.
    pub path_tolerance: f64,
    /// Q′w, in mm³ a second for each mm of the wheel's width.
    pub removal_rate: f64,
    /// The speed of the wheel's rim, in m/s.
    pub surface_speed: f64,
    /// In mm/min.
    pub max_feed: f64,
    /// The feed where the wheel is proven clear of the blank, in mm/min.
    pub air_feed: f64,
}
