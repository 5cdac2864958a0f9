//! The keys of `[tool]` that give it a nose.

use crate::design::{Nose, Teeth};
use crate::input::document::Table;

/// A corner must leave a flat of this share of the radius. Less would be a ball but for rounding.
const LEAST_FLAT: f64 = 1e-3;

/// The nose, or a square end once a fault is noted. The teeth's other sizes are read already.
pub fn read_nose(tool: &Table, teeth: &Teeth) -> Nose {
    let angle = tool.number("chamfer_angle");
    let chamfer = tool.optional_number("corner_chamfer");
    if chamfer.is_none() && tool.has("chamfer_angle") {
        let remedy = "add the chamfer's width, or remove the angle";
        tool.fault("chamfer_angle", "has no `corner_chamfer`", remedy);
    }

    let offered = [
        (
            "corner_radius",
            tool.optional_number("corner_radius").map(Nose::Radius),
        ),
        (
            "corner_chamfer",
            chamfer.map(|width| Nose::Chamfer { width, angle }),
        ),
        ("ball_nose", tool.flag("ball_nose").then_some(Nose::Ball)),
    ];
    let mut given = offered
        .into_iter()
        .filter_map(|(key, nose)| Some((key, nose?)));
    let Some((key, nose)) = given.next() else {
        return Nose::Square;
    };
    if let Some((second, _)) = given.next() {
        tool.fault(
            second,
            format!("cannot be combined with `{key}`"),
            "give one of the two",
        );
        return Nose::Square;
    }

    // A ball needs no `dish`, so it stays one for the rest of the reading.
    let is_kept = (tool.file.is_sound()
        && fits(
            tool,
            key,
            &Teeth {
                nose,
                ..teeth.clone()
            },
        ))
        || nose == Nose::Ball;
    if is_kept { nose } else { Nose::Square }
}

/// Notes a fault unless the nose leaves some of the end, and some of the side.
fn fits(tool: &Table, key: &str, teeth: &Teeth) -> bool {
    let outline = teeth.silhouette();
    let unit = tool.unit;
    if teeth.nose != Nose::Ball && outline.flat < LEAST_FLAT * teeth.radius {
        let what = format!(
            "leaves no end on a diameter of {}",
            unit.describe(2.0 * teeth.radius)
        );
        tool.fault(
            key,
            what,
            "give less, or set `ball_nose = true` in its place",
        );
        return false;
    }

    if let Some(length) = teeth.length.filter(|&length| length <= outline.height) {
        let [height, length] = [outline.height, length].map(|size| unit.describe(size));
        let what = format!("makes a nose {height} high, and the flutes are {length} long");
        tool.fault(key, what, "lengthen `flute_length`");
        return false;
    }
    true
}
