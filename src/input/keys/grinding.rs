//! The keys of a design's `[grinding]`.

use super::choices::{DIALECTS, METHODS, names};
use super::wheel::WHEEL;
use super::{Absent, Key, Kind, Section, count, fixed, mm, mm_a_minute};
use crate::units::LengthUnit;

pub const GRINDING: Section = Section {
    title: "[grinding]",
    keys: &[
        Key {
            name: "method",
            kind: Kind::Choice(&names(&METHODS)),
            absent: Absent::Choice("5-axis"),
            help: "Whether the flute's wheel is placed as it is, or dressed to suit the flute.",
        },
        Key {
            name: "machine",
            kind: Kind::Text,
            absent: Absent::Derived("`generic-5axis` or `generic-2axis`, by the method"),
            help: "A library name, or the path of a machine file.",
        },
        Key {
            name: "dialect",
            kind: Kind::Choice(&names(&DIALECTS)),
            absent: Absent::Derived("the machine's"),
            help: "The control that the program is written for.",
        },
        Key {
            name: "nc_units",
            kind: Kind::Choice(&names(&LengthUnit::NAMES)),
            absent: Absent::Derived("the machine's"),
            help: "The unit of the program's lengths.",
        },
        Key {
            name: "flute_wheel",
            kind: Kind::TextOrTable(&WHEEL),
            absent: Absent::Derived("chosen"),
            help: "The wheel for the flutes: a name, a path or a wheel table.",
        },
        Key {
            name: "relief_wheel",
            kind: Kind::TextOrTable(&WHEEL),
            absent: Absent::Derived("chosen"),
            help: "The wheel for the side lands: a name, a path or a wheel table.",
        },
        Key {
            name: "gash_wheel",
            kind: Kind::TextOrTable(&WHEEL),
            absent: Absent::Derived("chosen"),
            help: "The wheel for the gashes: a name, a path or a wheel table.",
        },
        Key {
            name: "end_wheel",
            kind: Kind::TextOrTable(&WHEEL),
            absent: Absent::Derived("chosen"),
            help: "The wheel for the end reliefs: a name, a path or a wheel table.",
        },
        Key {
            name: "serration_wheel",
            kind: Kind::TextOrTable(&WHEEL),
            absent: Absent::Derived("chosen"),
            help: "The wheel for the serration: a name, a path or a wheel table.",
        },
        Key {
            name: "ribs",
            kind: Kind::Whole(count(1, 8)),
            absent: Absent::Derived("as many as keep the relief within 2°"),
            help: "The ribs of a serration's form wheel, and so the grooves of one stroke.",
        },
        Key {
            name: "wheel_folder",
            kind: Kind::Text,
            absent: Absent::Optional,
            help: "A folder of your own wheel files, which are added to the shelf.",
        },
        Key {
            name: "depth_per_pass",
            kind: Kind::Number(mm(0.01, 50.0)),
            absent: Absent::Derived("0.4 of the radius, at most 1.5 mm"),
            help: "The greatest depth of a roughing pass.",
        },
        Key {
            name: "finish_depth",
            kind: Kind::Number(mm(0.0, 1.0)),
            absent: Absent::Derived("0.02 of the radius, at most 0.05 mm"),
            help: "The depth that is left for the last pass.",
        },
        Key {
            name: "path_tolerance",
            kind: Kind::Number(mm(0.0001, 0.001)),
            absent: Absent::Derived("0.0005 mm"),
            help: "The most that the straight blocks of a curved path may leave the surface off.",
        },
        Key {
            name: "removal_rate",
            kind: Kind::Number(fixed(0.05, 100.0, "mm³/s")),
            absent: Absent::Derived("3 for carbide, 6 for steel"),
            help: "The rate of removal for each mm of the wheel's width.",
        },
        Key {
            name: "surface_speed",
            kind: Kind::Number(fixed(1.0, 200.0, "m/s")),
            absent: Absent::Derived("18 for carbide, 35 for steel"),
            help: "The speed of the wheel's rim.",
        },
        Key {
            name: "max_feed",
            kind: Kind::Number(mm_a_minute(1.0, 20_000.0)),
            absent: Absent::Derived("150 radii a minute, at most 400 mm/min"),
            help: "The fastest feed while grinding.",
        },
        Key {
            name: "air_feed",
            kind: Kind::Number(mm_a_minute(1.0, 50_000.0)),
            absent: Absent::Number(2000.0),
            help: "The feed where a pass is proven clear of the blank.",
        },
        Key {
            name: "tip_stock",
            kind: Kind::Number(mm(0.01, 10.0)),
            absent: Absent::Derived("0.05 mm + 0.04 of the radius"),
            help: "The bar beyond the finished tip. Only a tool with `[end]` may have it.",
        },
        Key {
            name: "stickout",
            kind: Kind::Number(mm(1.0, 1000.0)),
            absent: Absent::Derived("the least that is safe"),
            help: "From the finished tip to the grinder's chuck, below the overall length.",
        },
    ],
};
