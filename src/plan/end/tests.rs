//! The planned sweeps of the sample's end, probed against the planes that its design describes.

use std::f64::consts::FRAC_PI_2;

use super::flaws::Flaws;
use super::gash::GashWheel;
use super::tip::Tip;
use crate::envelope::Sweep;
use crate::numeric::{V3, border, turned};
use crate::plan::Role;
use crate::plan::tests::{assert_near, cutter, sweep_of};

/// The edge lies 1.5% of the radius ahead of the axis.
const EDGE_Y: f64 = -0.075;

fn tan(degrees: f64) -> f64 {
    degrees.to_radians().tan()
}

fn cos(degrees: f64) -> f64 {
    degrees.to_radians().cos()
}

/// The height of the dished edge, whose primary relief passes through the corner (5, 0, 0).
fn edge_z(x: f64) -> f64 {
    (5.0 - x) * tan(1.5) + EDGE_Y * tan(6.0)
}

/// The y of the rake plane, which leans back 3° about the dished edge.
fn rake_y(x: f64, z: f64) -> f64 {
    EDGE_Y + (z - edge_z(x)) * cos(1.5) * tan(3.0)
}

/// Where a line in a tooth's frame leaves a sweep, between a point inside it and one outside.
fn surface_between(sweep: &Sweep, tooth: usize, inside: V3, outside: V3) -> V3 {
    let angle = -FRAC_PI_2 * tooth as f64;
    let removed = |share| sweep.removes(turned(inside.lerp(&outside, share), angle));
    assert!(removed(0.0) && !removed(1.0));
    inside.lerp(&outside, border(0.0, 1.0, 1e-12, removed))
}

/// The height to which a sweep grinds the end at a point of a tooth's frame.
fn ground_z(sweep: &Sweep, tooth: usize, x: f64, y: f64) -> f64 {
    surface_between(sweep, tooth, V3::new(x, y, -0.2), V3::new(x, y, 6.0)).z
}

#[test]
fn the_reliefs_are_the_designed_planes() {
    for tooth in 0..4 {
        let primary = sweep_of(Role::EndPrimary, tooth);
        let secondary = sweep_of(Role::EndSecondary, tooth);

        for (x, behind) in [(2.5, 0.0), (4.5, 0.0), (3.5, 0.6), (4.0, 1.5)] {
            let y = EDGE_Y + behind;
            let primary_rise = behind * tan(6.0);
            let wanted = edge_z(x) + primary_rise / cos(1.5);
            assert_near(ground_z(&primary, tooth, x, y), wanted, 1e-8);

            let land = 0.8 * cos(6.0);
            let secondary_rise = land * tan(6.0) + (behind - land) * tan(18.0);
            let wanted = edge_z(x) + secondary_rise / cos(1.5);
            assert_near(ground_z(&secondary, tooth, x, y), wanted, 1e-8);
        }
    }
}

#[test]
fn the_gash_leaves_the_designed_rake_plane() {
    for tooth in 0..4 {
        let gash = sweep_of(Role::Gash, tooth);

        for (x, z) in [(2.5, 0.2), (4.5, 0.1), (4.5, 1.5)] {
            let wanted = V3::new(x, rake_y(x, z), z);
            let probe = V3::y() * 0.05;
            let found = surface_between(&gash, tooth, wanted - probe, wanted + probe);
            assert_near(found.y, wanted.y, 1e-8);
        }
    }
}

#[test]
fn the_floor_climbs_from_the_apex_at_the_gash_angle() {
    let end = cutter().end.unwrap();
    let tip = Tip::new(cutter(), end, 0.0, 1.5);
    let wheel = GashWheel::ranked(cutter(), end, &[]).unwrap()[0];
    let gash = wheel.grind(&tip, 0, 1.0, f64::INFINITY).sweep();

    // The rim of the flat face runs along the floor. A step down the floor's normal from there is
    // on that face, and a step up it is past the rim, where the wheel's corner has curved away.
    for x in [1.0, 2.5, 4.0] {
        let floor_z = edge_z(1.0) + (x - 1.0) * tan(40.0);
        let gap_at = |z| gash.distance(V3::new(x, rake_y(x, z), z), 1.0);
        assert_near(gap_at(floor_z - 0.01), 0.0, 1e-9);
        assert!(gap_at(floor_z + 0.01) > 1e-5);
    }
}

#[test]
fn the_first_tooth_and_the_one_opposite_reach_the_axis() {
    let tip = Tip::new(cutter(), cutter().end.unwrap(), 0.0, 1.5);
    let inner_ends: Vec<f64> = tip.teeth.iter().map(|tooth| tooth.inner).collect();
    assert_eq!(inner_ends, [0.0, 1.5, 0.0, 1.5]);
}

#[test]
fn a_gash_far_past_the_axis_is_a_gouge_and_an_unground_end_is_a_pip() {
    let end = cutter().end.unwrap();
    let tip = Tip::new(cutter(), end, 0.0, 1.5);
    let wheel = GashWheel::ranked(cutter(), end, &[]).unwrap()[0];

    let too_long = Flaws::find(&tip, &[wheel.grind(&tip, 0, -4.0, f64::INFINITY)], &[], &[]);
    let refusal = too_long.require_sound(5.0).unwrap_err().to_string();
    assert!(refusal.contains("gash 1 cuts the"), "{refusal}");

    let unground = Flaws::find(&tip, &[], &[], &[]);
    let refusal = unground.require_sound(5.0).unwrap_err().to_string();
    assert!(refusal.contains("would leave a pip"), "{refusal}");
}
