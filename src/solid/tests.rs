//! The solid against closed forms, and its checks against drafts that are spoiled on purpose.

use std::f64::consts::PI;

use super::role::BlankPart;
use super::*;
use crate::ground::Winding;
use crate::ground::specimens::*;
use crate::plan::Role;

const MESH_TOLERANCE: f64 = 1e-3;
const FLUTE: Surface = Surface {
    role: Role::Flute,
    tooth: 2,
};

fn solid_of(body: &Body, operation: Surface) -> Solid {
    let request = Request {
        operations: vec![operation],
        left_cut: false,
        sections: &Sections::of(body, Winding::steady(0.0, JOINT)),
        mesh_tolerance: MESH_TOLERANCE,
    };
    Solid::build(body, &request).unwrap()
}

fn count(solid: &Solid, role: FaceRole) -> usize {
    solid.face_roles.iter().filter(|&&own| own == role).count()
}

/// The radius in a line of STEP such as `#20=CIRCLE('',#21,5.);`.
fn circle_radius(line: &str) -> Option<f64> {
    let (_, arguments) = line.split_once("=CIRCLE(")?;
    let (_, radius) = arguments.strip_suffix(");")?.rsplit_once(',')?;
    radius.parse().ok()
}

/// No point of the mesh is farther than its tolerance from the surface.
#[track_caller]
fn assert_volume(solid: &Solid, expected: f64) {
    let (volume, area) = solid.mesh.volume_and_area();
    assert!(
        (volume - expected).abs() < area * MESH_TOLERANCE,
        "{volume} is not {expected}"
    );
}

/// The flatted bar's draft, after `spoil` has had it, is put to the checks.
fn check_flat(spoil: impl Fn(&mut Draft), volume_factor: f64) -> Result<Accuracy, Lost> {
    let body = flat();
    let sections = Sections::of(&body, Winding::steady(0.0, JOINT));
    let graph = net::trace_surface(&body, &sections, Settings::LADDER[0], None).unwrap();
    let mut draft = Draft::of(&body, &graph, MESH_TOLERANCE).unwrap();

    spoil(&mut draft);
    Accuracy::check(
        &body,
        &draft,
        sections.volume() * volume_factor,
        MESH_TOLERANCE,
    )
}

/// Moves the edges along one side of the flat, which are at x = 4 and y = 3.
fn shift_lip(draft: &mut Draft, by: V3) {
    for edge in draft.edges.iter_mut().flatten() {
        let knots = &mut edge.spline.knots;
        if knots
            .iter()
            .all(|knot| (knot.point.x - 4.0).hypot(knot.point.y - FLOOR) < 1e-6)
        {
            knots.iter_mut().for_each(|knot| knot.point += by);
        }
    }
}

#[test]
fn a_slotted_bar_has_its_faces_and_its_volume() {
    let solid = solid_of(&slot(), FLUTE);

    // One wall faces the cut. The other wall and the floor do not.
    assert_eq!(count(&solid, FaceRole::Rake(FLUTE)), 1);
    assert_eq!(count(&solid, FaceRole::Ground(FLUTE)), 2);
    assert_eq!(count(&solid, FaceRole::Unground(BlankPart::Margin)), 1);
    assert_eq!(count(&solid, FaceRole::Unground(BlankPart::Shank)), 3);
    assert_eq!(solid.face_roles.len(), 9);

    assert_volume(&solid, slotted_area() * LENGTH);
    assert!(solid.deviation < 2e-5, "{}", solid.deviation);
    assert_eq!(solid.attempts.attempt, 1);
}

#[test]
fn planes_cylinders_lines_and_circles_are_exported_as_such() {
    let text = step_text(&solid_of(&slot(), FLUTE), "slot");

    assert_eq!(text.matches("=PLANE(").count(), 5);
    assert_eq!(text.matches("=CYLINDRICAL_SURFACE(").count(), 4);
    assert_eq!(text.matches("ADVANCED_FACE('rake 3'").count(), 1);
    assert!(!text.contains("B_SPLINE_SURFACE"));

    // The slot's two lips are each in two parts, and it has three sides at each end.
    assert!(text.matches("=LINE(").count() >= 10);
    let radii: Vec<f64> = text.lines().filter_map(circle_radius).collect();
    assert!(!radii.is_empty());
    assert!(radii.iter().all(|radius| (radius - RADIUS).abs() < 1e-6));
}

#[test]
fn a_stopped_wheel_leaves_its_imprint_as_a_run_out() {
    let gash = Surface {
        role: Role::Gash,
        tooth: 0,
    };
    let solid = solid_of(&slot_stopped_at(6.0), gash);

    assert_eq!(count(&solid, FaceRole::RunOut(gash)), 1);
    assert_eq!(count(&solid, FaceRole::Rake(gash)), 0);
    assert_eq!(FaceRole::RunOut(gash).to_string(), "gash run-out 1");

    let wheel_axis = V3::new(0.0, FLOOR + WHEEL_RADIUS, 6.0);
    let in_run_out =
        |p: &&V3| (6.0..19.0).contains(&p.z) && p.x.abs() < 3.0 && (FLOOR..3.9).contains(&p.y);
    let samples: Vec<&V3> = solid.samples.iter().filter(in_run_out).collect();
    assert!(!samples.is_empty());
    for point in samples {
        assert!(((point - wheel_axis).yz().norm() - WHEEL_RADIUS).abs() < 1e-8);
    }
}

#[test]
fn a_helical_groove_is_a_spline_within_the_fit() {
    let body = helical_groove();
    let solid = solid_of(&body, FLUTE);

    assert!(step_text(&solid, "helix").contains("B_SPLINE_SURFACE"));
    assert!(solid.deviation < 3e-5, "{}", solid.deviation);

    // A screw moves each section into the next, so the volume is that of a prism.
    let area = Sections::of(&body, Winding::steady(0.0, JOINT)).area_at(5.0);
    assert!(area < PI * RADIUS * RADIUS - 5.0);
    assert_volume(&solid, area * LENGTH);
}

#[test]
fn an_edge_over_a_micrometre_from_its_face_is_refused() {
    // Along the flat, the edge stays on the tool. It leaves the cylinder by 0.8 of the shift.
    let allowed = check_flat(|draft| shift_lip(draft, V3::x() * -1.1e-3), 1.0).unwrap();
    assert_eq!(allowed.uncertainty, 1e-3);

    let lost = check_flat(|draft| shift_lip(draft, V3::x() * -1.4e-3), 1.0).unwrap_err();
    assert_eq!(lost.why, "an edge lies over a micrometre from its face");
    assert!((lost.at.x - 4.0).abs() < 0.01, "{lost}");
}

#[test]
fn an_edge_in_the_air_and_a_wrong_volume_are_refused() {
    let in_air = check_flat(|draft| shift_lip(draft, V3::y() * 2e-3), 1.0).unwrap_err();
    assert!(in_air.why.contains("from the ground surface"), "{in_air}");

    let too_small = check_flat(|_| (), 1.002).unwrap_err();
    assert!(too_small.why.contains("its volume"), "{too_small}");
}

#[test]
fn a_swivelled_groove_is_one_face_on_its_brute_force_surface() {
    let (body, sweep) = (swivelled_groove(), swivelling_sweep());
    let solid = solid_of(&body, FLUTE);
    assert_eq!(count(&solid, FaceRole::Ground(FLUTE)), 1);

    // The mesh's points come from the chart. Those on no surface of the bar are the groove's own.
    let points = solid
        .mesh
        .points()
        .into_iter()
        .map(crate::numeric::V3::from);
    let within_bar: Vec<_> = points
        .filter(|p| p.xy().norm() < RADIUS - 0.01 && (0.01..LENGTH - 0.01).contains(&p.z))
        .collect();
    assert!(within_bar.len() > 100);
    for p in within_bar.into_iter().step_by(5) {
        let miss = distance_by_brute_force(&sweep, p);
        assert!(miss.abs() < 2e-4, "{miss} at {p}");
    }
}
