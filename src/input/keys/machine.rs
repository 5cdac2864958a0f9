//! The keys of a machine file.

use super::choices::{
    DIALECTS, KINEMATICS, SLIDE_LETTERS, TURNING_LETTERS, TURNINGS, WORK_OFFSETS, names,
};
use super::{
    Absent, FILE_UNITS, Key, Kind, Range, Section, Unit, count, degrees, fixed, mm, mm_a_minute,
    unitless,
};
use crate::machine::USUAL_ARBOR_DIAMETER;
use crate::units::LengthUnit;

pub const MACHINE: Section = Section {
    title: "A machine file",
    keys: &[
        FILE_UNITS,
        Key {
            name: "name",
            kind: Kind::Text,
            absent: Absent::Derived("the file's stem"),
            help: "The machine's name in reports.",
        },
        Key {
            name: "kinematics",
            kind: Kind::Choice(&names(&KINEMATICS)),
            absent: Absent::Choice("wheel-swivel"),
            help: "Whether the wheel or the workhead swivels.",
        },
        Key {
            name: "dialect",
            kind: Kind::Choice(&names(&DIALECTS)),
            absent: Absent::Choice("linuxcnc"),
            help: "The control that programs are written for.",
        },
        Key {
            name: "nc_units",
            kind: Kind::Choice(&names(&LengthUnit::NAMES)),
            absent: Absent::Choice("mm"),
            help: "The unit of a program's lengths.",
        },
        Key {
            name: "resolution",
            kind: Kind::Number(unitless(1e-6, 0.01)),
            absent: Absent::Optional,
            help: "The control's least increment, in the program's unit and in degrees.",
        },
        Key {
            name: "angle_resolution",
            kind: Kind::Number(unitless(1e-6, 0.01)),
            absent: Absent::Derived("`resolution`"),
            help: "The least increment of the axes that turn, in degrees.",
        },
        Key {
            name: "hand_set",
            kind: Kind::Flag,
            absent: Absent::Flag(false),
            help: "Only X and A move under control, and the operator sets the rest.",
        },
        Key {
            name: "pivot",
            kind: Kind::Pair(mm(-2000.0, 2000.0)),
            absent: Absent::Pair([0.0, 0.0]),
            help: "The offset of the swivel's axis, along X and Y.",
        },
        Key {
            name: "pivot_from_chuck",
            kind: Kind::Pair(mm(-2000.0, 2000.0)),
            absent: Absent::Optional,
            help: "The centre of a workhead's swivel, from the chuck's face. X runs into the chuck.",
        },
        Key {
            name: "packs",
            kind: Kind::Tables(MOST_PACKS, &PACK),
            absent: Absent::Optional,
            help: "The wheels on each arbor. The nth pack is tool number n.",
        },
        Key {
            name: "wheel_offset",
            kind: Kind::Number(mm(0.0, 1000.0)),
            absent: Absent::Optional,
            help: "From the spindle's nose to the nearer face of every wheel, each on its own arbor.",
        },
        Key {
            name: "wheel_offsets",
            kind: Kind::Numbers(mm(-1000.0, 1000.0)),
            absent: Absent::Optional,
            help: "From the spindle's nose to each wheel's reference point, by tool number.",
        },
        Key {
            name: "direction",
            kind: Kind::Choice(&names(&TURNINGS)),
            absent: Absent::Choice("M3"),
            help: "The code that turns a wheel the right way.",
        },
        Key {
            name: "max_spindle_speed",
            kind: Kind::Number(fixed(100.0, 200_000.0, "rpm")),
            absent: Absent::Required,
            help: "The top speed of the wheel's spindle.",
        },
        Key {
            name: "chuck",
            kind: Kind::Points(count(2, 40), mm(0.0, 2000.0)),
            absent: Absent::Required,
            help: "Points `[distance behind the chuck's face, height above the shank]`, in rising \
                   distance.",
        },
        Key {
            name: "housing",
            kind: Kind::Points(count(2, 40), mm(0.0, 2000.0)),
            absent: Absent::Optional,
            help: "Points `[distance behind the spindle's nose, radius]`, in rising distance.",
        },
        Key {
            name: "steady",
            kind: Kind::Table(&STEADY),
            absent: Absent::Optional,
            help: "A steady rest under the bar.",
        },
        Key {
            name: "clearance",
            kind: Kind::Number(mm(0.1, 20.0)),
            absent: Absent::Number(1.0),
            help: "The gap that rapid moves keep from the blank, and all moves from the chuck.",
        },
        Key {
            name: "program_number",
            kind: Kind::Whole(count(1, 9999)),
            absent: Absent::Optional,
            help: "The number that the control files a program under.",
        },
        Key {
            name: "work_offset",
            kind: Kind::Choice(&names(&WORK_OFFSETS)),
            absent: Absent::Choice("G54"),
            help: "The code that selects work zero.",
        },
        Key {
            name: "coolant_on",
            kind: Kind::Numbers(COOLANT_CODE),
            absent: Absent::Derived("M8"),
            help: "The numbers of the M codes that start the coolant.",
        },
        Key {
            name: "coolant_off",
            kind: Kind::Numbers(COOLANT_CODE),
            absent: Absent::Derived("M9"),
            help: "The numbers of the M codes that stop the coolant.",
        },
        Key {
            name: "spindle_wait",
            kind: Kind::Number(fixed(0.0, 120.0, "s")),
            absent: Absent::Number(2.0),
            help: "How long a program waits for the spindle to reach its speed.",
        },
        Key {
            name: "change_time",
            kind: Kind::Number(fixed(0.0, 3600.0, "s")),
            absent: Absent::Optional,
            help: "How long a wheel change takes.",
        },
        Key {
            name: "start_blocks",
            kind: Kind::Texts,
            absent: Absent::Optional,
            help: "The shop's own lines for the start of a program.",
        },
        Key {
            name: "change_blocks",
            kind: Kind::Texts,
            absent: Absent::Optional,
            help: "The shop's own lines for after each wheel change.",
        },
        Key {
            name: "end_blocks",
            kind: Kind::Texts,
            absent: Absent::Optional,
            help: "The shop's own lines for the end of a program.",
        },
        Key {
            name: "x",
            kind: Kind::Table(&SLIDE),
            absent: Absent::Required,
            help: "The slide that is X on the reference machine.",
        },
        Key {
            name: "y",
            kind: Kind::Table(&SLIDE),
            absent: Absent::Required,
            help: "The slide that is Y on the reference machine.",
        },
        Key {
            name: "z",
            kind: Kind::Table(&SLIDE),
            absent: Absent::Required,
            help: "The slide that is Z on the reference machine.",
        },
        Key {
            name: "a",
            kind: Kind::Table(&ROTARY_AXIS),
            absent: Absent::Required,
            help: "The axis that turns the bar.",
        },
        Key {
            name: "c",
            kind: Kind::Table(&SWIVEL),
            absent: Absent::Required,
            help: "The swivel.",
        },
    ],
};

const SLIDE: Section = Section {
    title: "A slide",
    keys: &[
        Key {
            name: "name",
            kind: Kind::Choice(&names(&SLIDE_LETTERS)),
            absent: Absent::Derived("the reference machine's"),
            help: "The slide's letter on the control.",
        },
        REVERSED,
        Key {
            name: "travel",
            kind: Kind::Pair(mm(-9999.0, 9999.0)),
            absent: Absent::Required,
            help: "The least and the greatest position.",
        },
        Key {
            name: "speed",
            kind: Kind::Number(mm_a_minute(10.0, 1e6)),
            absent: Absent::Required,
            help: "The top speed.",
        },
        Key {
            name: "acceleration",
            kind: Kind::Number(Range {
                min: 1.0,
                max: 1e6,
                unit: Unit::Length("mm/s²"),
            }),
            absent: Absent::Optional,
            help: "The acceleration, for the cycle time.",
        },
    ],
};

const ROTARY_AXIS: Section = Section {
    title: "The rotary axis",
    keys: &[
        TURNING_NAME,
        REVERSED,
        Key {
            absent: Absent::Pair([-MOST_DEGREES, MOST_DEGREES]),
            ..TURNING_TRAVEL
        },
        TURNING_SPEED,
        TURNING_ACCELERATION,
        Key {
            name: "wrapped",
            kind: Kind::Flag,
            absent: Absent::Flag(false),
            help: "The control counts this axis from 0 to 360, and then starts again.",
        },
    ],
};

const SWIVEL: Section = Section {
    title: "The swivel",
    keys: &[
        TURNING_NAME,
        REVERSED,
        TURNING_TRAVEL,
        TURNING_SPEED,
        TURNING_ACCELERATION,
        Key {
            name: "hand_set",
            kind: Kind::Flag,
            absent: Absent::Flag(false),
            help: "The operator sets this axis.",
        },
    ],
};

const PACK: Section = Section {
    title: "A pack",
    keys: &[
        Key {
            name: "wheels",
            kind: Kind::Tables(MOST_WHEELS_IN_PACK, &PACK_PLACE),
            absent: Absent::Required,
            help: "The wheels on the arbor.",
        },
        Key {
            name: "arbor_diameter",
            kind: Kind::Number(mm(1.0, 300.0)),
            absent: Absent::Number(USUAL_ARBOR_DIAMETER),
            help: "The diameter of the arbor, over its spacers and flanges.",
        },
        Key {
            name: "arbor_length",
            kind: Kind::Number(mm(1.0, 1000.0)),
            absent: Absent::Derived("to the outermost wheel"),
            help: "From the spindle's nose to the end of the arbor's nut.",
        },
    ],
};

const PACK_PLACE: Section = Section {
    title: "A wheel of a pack",
    keys: &[
        Key {
            name: "wheel",
            kind: Kind::Text,
            absent: Absent::Required,
            help: "A name on the shelf, a path, or `\"spare\"`.",
        },
        Key {
            name: "offset",
            kind: Kind::Number(mm(0.0, 1000.0)),
            absent: Absent::Required,
            help: "From the spindle's nose to the wheel's nearer face.",
        },
        Key {
            name: "flipped",
            kind: Kind::Flag,
            absent: Absent::Flag(false),
            help: "The wheel has its face h = 0 outward.",
        },
        Key {
            name: "direction",
            kind: Kind::Choice(&names(&TURNINGS)),
            absent: Absent::Derived("the machine's"),
            help: "The code that turns this wheel the right way.",
        },
    ],
};

const STEADY: Section = Section {
    title: "A steady rest",
    keys: &[
        Key {
            name: "from_chuck",
            kind: Kind::Pair(mm(0.0, 1000.0)),
            absent: Absent::Required,
            help: "How far its two faces stand ahead of the chuck's, the nearer first.",
        },
        Key {
            name: "width",
            kind: Kind::Number(mm(0.1, 500.0)),
            absent: Absent::Required,
            help: "Its width across the bar.",
        },
        Key {
            name: "top",
            kind: Kind::Number(mm(-100.0, 100.0)),
            absent: Absent::Number(0.0),
            help: "The height of its top above the bar's axis.",
        },
    ],
};

/// Every pose is tried on every pack that holds its wheel, and against every wheel of that pack.
const MOST_PACKS: usize = 32;
const MOST_WHEELS_IN_PACK: usize = 8;

/// M0 to M6 stop the program, or run the spindle and the changer.
const COOLANT_CODE: Range = unitless(7.0, 999.0);

/// The greatest angle that five digits can hold.
const MOST_DEGREES: f64 = 99_999.0;

const REVERSED: Key = Key {
    name: "reversed",
    kind: Kind::Flag,
    absent: Absent::Flag(false),
    help: "The axis counts against the reference machine's.",
};

const TURNING_NAME: Key = Key {
    name: "name",
    kind: Kind::Choice(&names(&TURNING_LETTERS)),
    absent: Absent::Derived("the reference machine's"),
    help: "The axis's letter on the control.",
};

const TURNING_TRAVEL: Key = Key {
    name: "travel",
    kind: Kind::Pair(degrees(-MOST_DEGREES, MOST_DEGREES)),
    absent: Absent::Required,
    help: "The least and the greatest angle.",
};

const TURNING_SPEED: Key = Key {
    name: "speed",
    kind: Kind::Number(fixed(10.0, 1e6, "degrees/min")),
    absent: Absent::Required,
    help: "The top speed.",
};

const TURNING_ACCELERATION: Key = Key {
    name: "acceleration",
    kind: Kind::Number(fixed(1.0, 1e6, "degrees/s²")),
    absent: Absent::Optional,
    help: "The acceleration, for the cycle time.",
};
