//! What each T word puts on the spindle.
//!
//! A [`Mount`] is one wheel at work, with all that rides on the spindle beside it: the idle wheels of
//! its pack, the arbor and the housing. Those are placed from that wheel's reference point, so the
//! wheel's stroke says where everything goes.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::machine::{Machine, Pack, Seat, Turning};
use crate::numeric::{V2, greatest, least};
use crate::plan::Rider;
use crate::wheel::{Element, Outline, Wheel};

/// One wheel on the spindle, as the one that grinds.
#[derive(Clone, Debug)]
pub struct Mount {
    pub wheel: Wheel,
    /// The wheel's outline, which all its moves share.
    pub outline: Arc<Outline>,
    pub seat: Seat,
    pub turning: Turning,
    /// The least of the spindle's top speed and the ratings of the pack's wheels. The idle ones turn
    /// as fast as this one.
    pub top_rpm: f64,
    pub riders: Vec<Rider>,
}

/// Every wheel that a program can mount.
#[derive(Clone, Debug)]
pub struct Tooling {
    /// In the order of their tool numbers.
    pub mounts: Vec<Arc<Mount>>,
}

/// A wheel of a pack, once it is known what the spare arbors hold.
#[derive(Clone, Copy)]
struct Seated<'a> {
    wheel: &'a Wheel,
    seat: Seat,
    turning: Turning,
}

impl Tooling {
    /// The machine's packs, with any of the `needed` wheels that they lack on the spare arbors. A
    /// machine with no packs mounts those wheels alone, and numbers them in their order.
    pub fn new(machine: &Machine, needed: &[Wheel]) -> Result<Self> {
        if !machine.has_arbors() {
            return Self::of_bare_wheels(machine, needed);
        }
        if machine.packs.is_empty() {
            return Self::on_own_arbors(machine, needed, |_| false);
        }
        Self::of_packs(machine, &machine.packs, needed)
    }

    /// Each wheel on an arbor of its own, the way round that `is_flipped` says.
    pub fn on_own_arbors(
        machine: &Machine,
        wheels: &[Wheel],
        is_flipped: impl Fn(&Wheel) -> bool,
    ) -> Result<Self> {
        let arbors = wheels
            .iter()
            .filter_map(|wheel| machine.own_arbor(wheel, is_flipped(wheel)));
        Self::of_packs(machine, &Vec::from_iter(arbors), wheels)
    }

    fn of_packs(machine: &Machine, packs: &[Pack], needed: &[Wheel]) -> Result<Self> {
        let mut unpacked = needed
            .iter()
            .filter(|wheel| !packs.iter().any(|pack| pack.holds(wheel)));
        let mut mounts = Vec::new();
        for (pack, tool_number) in packs.iter().zip(1..) {
            let mut wheels = Vec::new();
            for place in &pack.places {
                if let Some(wheel) = place.wheel.as_ref().or_else(|| unpacked.next()) {
                    wheels.push(Seated {
                        wheel,
                        seat: Seat::of(wheel, tool_number, place.offset, place.flipped),
                        turning: place.turning,
                    });
                }
            }

            let mount_of = |working| Arc::new(Mount::new(machine, Some(pack), &wheels, working));
            mounts.extend((0..wheels.len()).map(mount_of));
        }

        match unpacked.next() {
            Some(wheel) => Err(on_no_pack(machine, wheel)),
            None => Ok(Self { mounts }),
        }
    }

    fn of_bare_wheels(machine: &Machine, wheels: &[Wheel]) -> Result<Self> {
        let listed = machine.wheel_offsets.len();
        if (1..wheels.len()).contains(&listed) {
            let message = format!(
                "machine {} has {listed} `wheel_offsets`, and this tool needs {} wheels",
                machine.name,
                wheels.len()
            );
            return Err(Error::input(message, "give an offset for every wheel"));
        }

        let mounts = wheels.iter().zip(1..).map(|(wheel, tool_number)| {
            let alone = Seated {
                wheel,
                seat: machine.bare_seat(tool_number),
                turning: machine.turning,
            };
            Arc::new(Mount::new(machine, None, &[alone], 0))
        });
        Ok(Self {
            mounts: mounts.collect(),
        })
    }

    /// The wheels of one tool number.
    pub fn pack(&self, tool_number: usize) -> &[Arc<Mount>] {
        self.packs()
            .find(|pack| pack[0].seat.tool_number == tool_number)
            .unwrap_or_default()
    }

    /// The wheels of each tool number that has any.
    pub fn packs(&self) -> impl Iterator<Item = &[Arc<Mount>]> {
        self.mounts
            .chunk_by(|a, b| a.seat.tool_number == b.seat.tool_number)
    }
}

impl Mount {
    /// `working` is the index among the pack's `wheels` of the one that grinds.
    fn new(machine: &Machine, pack: Option<&Pack>, wheels: &[Seated], working: usize) -> Self {
        let Seated {
            wheel,
            seat,
            turning,
        } = wheels[working];

        let mut riders = Vec::new();
        for (index, idle) in wheels.iter().enumerate() {
            if index != working {
                riders.push(idle_wheel(idle, seat));
            }
        }
        if let Some(pack) = pack {
            let length = pack
                .arbor_length
                .unwrap_or_else(|| outermost_centre(wheels));
            let ends = [0.0, length].map(|h| V2::new(h, pack.arbor_radius));
            riders.push(cone("the arbor", ends, seat));
        }
        for pair in machine.housing.windows(2) {
            let ends = [pair[1], pair[0]].map(|point| V2::new(-point.x, point.y));
            riders.push(cone("the spindle's housing", ends, seat));
        }

        let ratings = wheels
            .iter()
            .map(|own| own.wheel.rpm_at(own.wheel.max_speed));
        Self {
            wheel: wheel.clone(),
            outline: Arc::new(wheel.outline.clone()),
            seat,
            turning,
            top_rpm: least(ratings).min(machine.max_rpm),
            riders,
        }
    }

    /// The same wheel in the same place, counted from its other face. Only a symmetric wheel can be.
    /// It then grinds with its other corner, and the spindle stands on the bar's other side.
    pub fn end_for_end(&self) -> Option<Self> {
        if !self.outline.is_symmetric() {
            return None;
        }

        let [front, back] = self.outline.h_range;
        let across = front + back;
        let seat = Seat {
            offset: self.seat.offset + sense(self.seat) * across,
            flipped: !self.seat.flipped,
            ..self.seat
        };
        let riders = self.riders.iter().map(|rider| Rider {
            shift: across - rider.shift,
            reversed: !rider.reversed,
            reach: rider.reach + across.abs(),
            ..rider.clone()
        });
        Some(Self {
            seat,
            riders: riders.collect(),
            ..self.clone()
        })
    }

    /// The greatest radius of anything on the spindle, in mm.
    pub fn radius(&self) -> f64 {
        greatest(self.riders.iter().map(|rider| rider.radius)).max(self.outline.radius)
    }

    /// Nothing on the spindle is farther than this from the wheel's reference point, in mm.
    pub fn reach(&self) -> f64 {
        greatest(self.riders.iter().map(|rider| rider.reach)).max(self.outline.reach())
    }

    /// From the spindle's nose to the wheel's nearer face, in mm.
    pub fn nearer_face(&self) -> f64 {
        least(self.outline.h_range.map(|h| self.beyond_nose(h)))
    }

    /// The distance from the spindle's nose of a point of the wheel's axis, in mm.
    pub fn beyond_nose(&self, h: f64) -> f64 {
        self.seat.offset + sense(self.seat) * h
    }
}

/// 1 if the wheel's h runs outward along the spindle, and otherwise -1.
fn sense(seat: Seat) -> f64 {
    if seat.flipped { -1.0 } else { 1.0 }
}

fn idle_wheel(idle: &Seated, working: Seat) -> Rider {
    let outline = &idle.wheel.outline;
    let shift = sense(working) * (idle.seat.offset - working.offset);
    Rider {
        name: format!("idle wheel {}", idle.wheel.name),
        elements: outline.elements.clone(),
        shift,
        reversed: idle.seat.flipped != working.flipped,
        radius: outline.radius,
        reach: shift.abs() + outline.reach(),
    }
}

/// A cone on the spindle, between two points of `(distance beyond the nose, radius)`.
fn cone(name: &str, ends: [V2; 2], working: Seat) -> Rider {
    let from_wheel = ends.map(|end| (end.x - working.offset).hypot(end.y));
    Rider {
        name: name.into(),
        elements: vec![Element::line(ends[0], ends[1])],
        shift: -sense(working) * working.offset,
        reversed: working.flipped,
        radius: ends[0].y.max(ends[1].y),
        reach: greatest(from_wheel),
    }
}

/// From the nose to the farthest point at which a wheel's body meets the axis, in mm.
fn outermost_centre(wheels: &[Seated]) -> f64 {
    greatest(wheels.iter().flat_map(|own| {
        let on_axis = own.wheel.outline.h_on_axis();
        on_axis.map(|h| own.seat.offset + sense(own.seat) * h)
    }))
}

fn on_no_pack(machine: &Machine, wheel: &Wheel) -> Error {
    Error::refused(
        format!(
            "no pack of machine {} holds wheel {}, as this tool needs it",
            machine.name, wheel.name
        ),
        "put it on a pack, or add a spare arbor: wheels = [{ wheel = \"spare\", offset = 20 }]",
    )
}
