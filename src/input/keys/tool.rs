//! The keys that describe the tool itself, and its holder.

use super::choices::{HANDS, LAND_FORMS, TOOL_MATERIALS, names};
use super::{Absent, Key, Kind, Section, count, degrees, fixed, mm, unitless};

pub const MOST_FLUTES: usize = 12;

pub const TOOL: Section = Section {
    title: "[tool]",
    keys: &[
        Key {
            name: "diameter",
            kind: Kind::Number(mm(0.1, 100.0)),
            absent: Absent::Needed("without `[scan]`, and for grinding"),
            help: "The cutting diameter at the tip, or that of a ball.",
        },
        Key {
            name: "flutes",
            kind: Kind::Whole(count(1, MOST_FLUTES)),
            absent: Absent::Needed("without `[scan]`, and for grinding"),
            help: "The number of flutes.",
        },
        Key {
            name: "flute_length",
            kind: Kind::Number(mm(0.1, 400.0)),
            absent: Absent::Needed("for grinding"),
            help: "The length of full-depth flute and edge, below the overall length. The wheel \
                   runs out beyond it.",
        },
        Key {
            name: "overall_length",
            kind: Kind::Number(mm(1.0, 1000.0)),
            absent: Absent::Needed("for grinding"),
            help: "From the tip to the end of the shank.",
        },
        Key {
            name: "shank_diameter",
            kind: Kind::Number(mm(0.1, 100.0)),
            absent: Absent::Derived("the diameter"),
            help: "If it differs from the diameter, a 15° cone joins the two.",
        },
        Key {
            name: "taper",
            kind: Kind::Number(degrees(-3.0, 15.0)),
            absent: Absent::Number(0.0),
            help: "The side's angle to the axis; negative for a back taper. The cone must not pass the \
                   shank's diameter within the flute length.",
        },
        Key {
            name: "corner_radius",
            kind: Kind::Number(mm(0.002, 50.0)),
            absent: Absent::Optional,
            help: "An arc that touches the side and the plane of the tip. Give at most one of this, \
                   `corner_chamfer` and `ball_nose`.",
        },
        Key {
            name: "corner_chamfer",
            kind: Kind::Number(mm(0.002, 50.0)),
            absent: Absent::Optional,
            help: "The radial width of a chamfer on the corner.",
        },
        Key {
            name: "chamfer_angle",
            kind: Kind::Number(degrees(15.0, 70.0)),
            absent: Absent::Number(45.0),
            help: "That chamfer's angle from the plane of the tip.",
        },
        Key {
            name: "ball_nose",
            kind: Kind::Flag,
            absent: Absent::Flag(false),
            help: "A ball of half the diameter. A tapered side touches it.",
        },
        Key {
            name: "neck_diameter",
            kind: Kind::Number(mm(0.05, 100.0)),
            absent: Absent::Derived("no neck"),
            help: "The diameter from a little past the flute length to `neck_length`. It is below the \
                   cutting diameter there.",
        },
        Key {
            name: "neck_length",
            kind: Kind::Number(mm(0.1, 1000.0)),
            absent: Absent::Derived("where the flutes have run out"),
            help: "From the tip to the shank's cone. It is at least the flute length, and below \
                   the overall length.",
        },
        Key {
            name: "material",
            kind: Kind::ChoiceOrTable(&names(&TOOL_MATERIALS), &TOOL_MATERIAL),
            absent: Absent::Choice("carbide"),
            help: "What the tool is made of.",
        },
    ],
};

const TOOL_MATERIAL: Section = Section {
    title: "[tool.material]",
    keys: &[
        Key {
            name: "modulus",
            kind: Kind::Number(fixed(1.0, 1500.0, "GPa")),
            absent: Absent::Required,
            help: "Young's modulus.",
        },
        Key {
            name: "poisson",
            kind: Kind::Number(unitless(0.0, 0.49)),
            absent: Absent::Required,
            help: "Poisson's ratio.",
        },
        Key {
            name: "density",
            kind: Kind::Number(fixed(500.0, 25_000.0, "kg/m³")),
            absent: Absent::Required,
            help: "The density.",
        },
        Key {
            name: "strength",
            kind: Kind::Number(fixed(10.0, 20_000.0, "N/mm²")),
            absent: Absent::Optional,
            help: "The breaking stress in bending.",
        },
    ],
};

pub const FLUTE: Section = Section {
    title: "[flute]",
    keys: &[
        Key {
            name: "helix",
            kind: Kind::Numbers(degrees(0.0, 70.0)),
            absent: Absent::Needed("without `[scan]`, and for grinding"),
            help: "The helix angle at the tool's radius; 0 is straight. Give one value, or one \
                   for each flute.",
        },
        Key {
            name: "helix_end",
            kind: Kind::Numbers(degrees(0.0, 70.0)),
            absent: Absent::Derived("`helix`"),
            help: "The helix at the flute length. It changes evenly from `helix` at the tip.",
        },
        Key {
            name: "constant_lead",
            kind: Kind::Flag,
            absent: Absent::Flag(false),
            help: "On a taper, the edges turn evenly with height, and `helix` holds only at the tip.",
        },
        Key {
            name: "rake",
            kind: Kind::Number(degrees(-45.0, 45.0)),
            absent: Absent::Needed("for grinding"),
            help: "The radial rake, in the cross-section.",
        },
        Key {
            name: "rake_depth",
            kind: Kind::Number(mm(0.0, 50.0)),
            absent: Absent::Number(0.0),
            help: "The rake is that of the chord from the edge to this radial depth, or at 0 of \
                   the tangent. It is below the flute's depth.",
        },
        Key {
            name: "core_radius",
            kind: Kind::Number(mm(0.01, 100.0)),
            absent: Absent::Needed("for grinding"),
            help: "The radius at the bottom of the flutes, below the tool's.",
        },
        Key {
            name: "core_diameter",
            kind: Kind::Number(mm(0.01, 100.0)),
            absent: Absent::Optional,
            help: "The core's diameter, in place of `core_radius`.",
        },
        Key {
            name: "core_taper",
            kind: Kind::Number(degrees(-5.0, 15.0)),
            absent: Absent::Derived("the core keeps its share of the radius"),
            help: "The core's angle to the axis, from `core_radius` at the tip.",
        },
        Key {
            name: "flute_angle",
            kind: Kind::Numbers(degrees(2.0, 330.0)),
            absent: Absent::Needed("for grinding"),
            help: "The opening at the tool's radius before the lands are ground, below the pitch. \
                   Give one value, or one for each flute.",
        },
        Key {
            name: "pitch",
            kind: Kind::Numbers(degrees(5.0, 360.0)),
            absent: Absent::Derived("even"),
            help: "The angle at the tip from flute i to flute i + 1. The angles add up to 360.",
        },
        Key {
            name: "runout",
            kind: Kind::Numbers(mm(-5.0, 5.0)),
            absent: Absent::Number(0.0),
            help: "How far each edge stands beyond the radius as the tool is held, within 5% of \
                   the diameter. It changes forces and chatter, and is not ground.",
        },
        Key {
            name: "cut_hand",
            kind: Kind::Choice(&names(&HANDS)),
            absent: Absent::Choice("right"),
            help: "The hand of the cut.",
        },
        Key {
            name: "helix_hand",
            kind: Kind::Choice(&names(&HANDS)),
            absent: Absent::Choice("right"),
            help: "The hand of the helix.",
        },
    ],
};

pub const RELIEF: Section = Section {
    title: "[relief]",
    keys: &[
        Key {
            name: "form",
            kind: Kind::Choice(&names(&LAND_FORMS)),
            absent: Absent::Choice("flat"),
            help: "The primary land's cross-section. An eccentric one keeps its angle to the circle \
                   over its whole width.",
        },
        Key {
            name: "primary_angle",
            kind: Kind::Number(degrees(1.0, 35.0)),
            absent: Absent::Required,
            help: "In the cross-section, from the tangent at the edge. It is at least 1° below \
                   the secondary angle.",
        },
        Key {
            name: "primary_width",
            kind: Kind::Number(mm(0.005, 50.0)),
            absent: Absent::Required,
            help: "The width along the land, below the tool's radius.",
        },
        Key {
            name: "secondary_angle",
            kind: Kind::Number(degrees(2.0, 60.0)),
            absent: Absent::Optional,
            help: "The angle of a second land behind the first.",
        },
        Key {
            name: "secondary_width",
            kind: Kind::Number(mm(0.005, 50.0)),
            absent: Absent::Derived("through to the heel"),
            help: "The second land's width, which needs `secondary_angle`. A steeper facet clears \
                   what is left.",
        },
    ],
};

pub const END: Section = Section {
    title: "[end]",
    keys: &[
        Key {
            name: "primary_angle",
            kind: Kind::Number(degrees(1.0, 25.0)),
            absent: Absent::Required,
            help: "The first relief, square to the end edge. It is at least 1° below the \
                   secondary angle.",
        },
        Key {
            name: "primary_width",
            kind: Kind::Number(mm(0.005, 50.0)),
            absent: Absent::Required,
            help: "The first relief's width, below the tool's radius.",
        },
        Key {
            name: "secondary_angle",
            kind: Kind::Number(degrees(2.0, 45.0)),
            absent: Absent::Required,
            help: "The second relief, square to the end edge.",
        },
        Key {
            name: "dish",
            kind: Kind::Number(degrees(0.0, 15.0)),
            absent: Absent::Needed("without a ball nose"),
            help: "The end edge's rise toward the axis.",
        },
        Key {
            name: "gash_angle",
            kind: Kind::Number(degrees(15.0, 70.0)),
            absent: Absent::Required,
            help: "The slope of the gash's floor from the end plane.",
        },
        Key {
            name: "axial_rake",
            kind: Kind::Number(degrees(-15.0, 25.0)),
            absent: Absent::Required,
            help: "The lean of the gash's face from the axis.",
        },
        Key {
            name: "center_cutting",
            kind: Kind::Flag,
            absent: Absent::Flag(true),
            help: "Tooth 1 reaches the axis, and so does a tooth exactly opposite it.",
        },
    ],
};

pub const HOLDER: Section = Section {
    title: "[holder]",
    keys: &[
        Key {
            name: "radial_stiffness",
            kind: Kind::Number(fixed(1.0, 1e12, "N/mm")),
            absent: Absent::Derived("rigid"),
            help: "The stiffness at the holder's face, in this unit whatever the file's.",
        },
        Key {
            name: "tilt_stiffness",
            kind: Kind::Number(fixed(1.0, 1e12, "N·mm/rad")),
            absent: Absent::Derived("rigid"),
            help: "The stiffness against tilting there, in this unit whatever the file's.",
        },
        Key {
            name: "damping_ratio",
            kind: Kind::Number(unitless(0.001, 0.5)),
            absent: Absent::Number(0.03),
            help: "That of the tool's own mode, where no `[[modes]]` are given.",
        },
    ],
};
