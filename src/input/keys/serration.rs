//! The keys of a design's `[serration]`, and those of each profile.

use super::tool::MOST_FLUTES;
use super::{Absent, Key, Kind, Range, Section, Variant, count, degrees, mm, unitless};

pub const SERRATION: Section = Section {
    title: "[serration]",
    keys: &[
        Key {
            name: "profile",
            kind: Kind::Variant(PROFILES),
            absent: Absent::Required,
            help: "The shape of one wave.",
        },
        Key {
            name: "wavelength",
            kind: Kind::Number(mm(0.05, 50.0)),
            absent: Absent::Required,
            help: "The length of one wave, along the edge.",
        },
        Key {
            name: "flutes",
            kind: Kind::Numbers(unitless(1.0, MOST_FLUTES as f64)),
            absent: Absent::Derived("all"),
            help: "The numbers of the serrated flutes, up to the tool's count. The rest stay \
                   smooth.",
        },
        Key {
            name: "phase",
            kind: Kind::Numbers(degrees(-720.0, 720.0)),
            absent: Absent::Derived("each flute's summed pitch"),
            help: "Where a crest lies, in degrees of one wave from the tip. Give one value, or \
                   one for each flute.",
        },
        Key {
            name: "plain_length",
            kind: Kind::Number(mm(0.0, 400.0)),
            absent: Absent::Optional,
            help: "No wave starts below this height, so the corner is whole. Without it, waves \
                   run off the tip, or start just above a nose.",
        },
        Key {
            name: "reversed",
            kind: Kind::Flag,
            absent: Absent::Flag(false),
            help: "Runs the profile from the shank toward the tip.",
        },
    ],
};

const PROFILES: &[Variant] = &[
    Variant {
        name: "sinusoidal",
        keys: &[AMPLITUDE],
    },
    Variant {
        name: "circular",
        keys: &[AMPLITUDE, VALLEY_RADIUS],
    },
    Variant {
        name: "semi-circular",
        keys: &[
            AMPLITUDE,
            CREST_LAND,
            SHOULDER_RADIUS,
            SECOND_SHOULDER_RADIUS,
        ],
    },
    Variant {
        name: "circular-elliptical",
        keys: &[
            AMPLITUDE,
            CREST_RADIUS,
            SECOND_CREST_RADIUS,
            ROOT_RADIUS,
            FLANK_ANGLE,
            ELLIPSE_RATIO,
            ELLIPSE_TILT,
        ],
    },
    Variant {
        name: "trapezoidal",
        keys: &[
            AMPLITUDE,
            CREST_LAND,
            CORNER_RADIUS,
            FLANK_ANGLE,
            SECOND_FLANK_ANGLE,
        ],
    },
    Variant {
        name: "semi-elliptical",
        keys: &[
            AMPLITUDE,
            CREST_LAND,
            SHOULDER_RADIUS,
            SECOND_SHOULDER_RADIUS,
            FLANK_RADIUS,
            ELLIPSE_RATIO,
        ],
    },
    Variant {
        name: "inclined-circular",
        keys: &[AMPLITUDE, CREST_RADIUS, VALLEY_RADIUS, FLANK_ANGLE],
    },
    Variant {
        name: "inclined-semi-circular",
        keys: &[
            AMPLITUDE,
            CREST_LAND,
            SHOULDER_RADIUS,
            SECOND_SHOULDER_RADIUS,
            VALLEY_RADIUS,
        ],
    },
    Variant {
        name: "nurbs",
        keys: &[NURBS_AMPLITUDE, CONTROL_POINTS, WEIGHTS],
    },
];

/// A profile's radii are judged by whether the wave closes, so their own range is wide.
const RADIUS: Range = mm(1e-4, 1e5);
const SLOPE: Range = degrees(0.01, 89.0);

/// `Family::defaults` works these defaults out from the wave's proportions.
const SUITS_THE_WAVE: Absent = Absent::Derived("suits the wave");

const AMPLITUDE: Key = Key {
    name: "amplitude",
    kind: Kind::Number(mm(0.01, 10.0)),
    absent: Absent::Required,
    help: "The depth from crest to valley, at most a quarter of the tool's radius.",
};

const CREST_LAND: Key = Key {
    name: "crest_land",
    kind: Kind::Number(mm(0.0, 50.0)),
    absent: SUITS_THE_WAVE,
    help: "The length of the flat on the crest.",
};

const CREST_RADIUS: Key = Key {
    name: "crest_radius",
    kind: Kind::Number(RADIUS),
    absent: SUITS_THE_WAVE,
    help: "The radius of the crest.",
};

const SECOND_CREST_RADIUS: Key = Key {
    name: "second_crest_radius",
    kind: Kind::Number(RADIUS),
    absent: Absent::Derived("`crest_radius`"),
    help: "The crest's radius on the flank nearer the shank.",
};

const SHOULDER_RADIUS: Key = Key {
    name: "shoulder_radius",
    kind: Kind::Number(RADIUS),
    absent: SUITS_THE_WAVE,
    help: "The radius from the crest's flat into the flank.",
};

const SECOND_SHOULDER_RADIUS: Key = Key {
    name: "second_shoulder_radius",
    kind: Kind::Number(RADIUS),
    absent: Absent::Derived("`shoulder_radius`"),
    help: "The shoulder's radius on the flank nearer the shank.",
};

const VALLEY_RADIUS: Key = Key {
    name: "valley_radius",
    kind: Kind::Number(RADIUS),
    absent: SUITS_THE_WAVE,
    help: "The radius of the valley.",
};

const ROOT_RADIUS: Key = Key {
    name: "root_radius",
    kind: Kind::Number(RADIUS),
    absent: SUITS_THE_WAVE,
    help: "The radius between the ellipse and the straight flank.",
};

const CORNER_RADIUS: Key = Key {
    name: "corner_radius",
    kind: Kind::Number(RADIUS),
    absent: SUITS_THE_WAVE,
    help: "The radius of the trapezium's four corners.",
};

const FLANK_RADIUS: Key = Key {
    name: "flank_radius",
    kind: Kind::Number(RADIUS),
    absent: SUITS_THE_WAVE,
    help: "The radius between each shoulder and the ellipse.",
};

const FLANK_ANGLE: Key = Key {
    name: "flank_angle",
    kind: Kind::Number(SLOPE),
    absent: SUITS_THE_WAVE,
    help: "The slope of the straight flank.",
};

const SECOND_FLANK_ANGLE: Key = Key {
    name: "second_flank_angle",
    kind: Kind::Number(SLOPE),
    absent: Absent::Derived("`flank_angle`"),
    help: "The slope of the flank nearer the shank.",
};

const ELLIPSE_RATIO: Key = Key {
    name: "ellipse_ratio",
    kind: Kind::Number(unitless(0.05, 20.0)),
    absent: SUITS_THE_WAVE,
    help: "The ellipse's depth over its width.",
};

const ELLIPSE_TILT: Key = Key {
    name: "ellipse_tilt",
    kind: Kind::Number(degrees(-360.0, 360.0)),
    absent: SUITS_THE_WAVE,
    help: "The angle by which the ellipse is turned.",
};

const NURBS_AMPLITUDE: Key = Key {
    absent: Absent::Derived("that of the control points"),
    help: "The depth that the curve is scaled to, at most a quarter of the tool's radius.",
    ..AMPLITUDE
};

const CONTROL_POINTS: Key = Key {
    name: "control_points",
    kind: Kind::Points(count(4, 40), mm(-100.0, 100.0)),
    absent: Absent::Required,
    help: "Points `[s, depth]`, in rising s within one wavelength.",
};

const WEIGHTS: Key = Key {
    name: "weights",
    kind: Kind::Numbers(unitless(0.05, 20.0)),
    absent: Absent::Number(1.0),
    help: "One weight for each control point.",
};
