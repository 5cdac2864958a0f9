//! `analysis.step`, read back and held against the exact tool.

use std::collections::BTreeMap;

use flutesmith::results::{AnalysisSolid, Build};
use flutesmith::{AnalysisFaces, Options, jobs};

use crate::step::{Face, Point, Step};
use crate::{csv, design, edited, file, sample};

struct Built {
    outcome: jobs::Outcome<Build>,
    step: Step,
}

impl Built {
    fn of(text: &str, options: &Options) -> Self {
        let outcome = jobs::build(&design(text), options).unwrap();
        let step = Step::read(&file(&outcome.report, "analysis.step"));
        Self { outcome, step }
    }

    fn solid(&self) -> &AnalysisSolid {
        self.outcome.result.analysis.as_ref().unwrap()
    }

    /// The integral of one column of `inertia.csv` up to the clamp, by the trapezium rule.
    fn of_sections(&self, column: usize) -> f64 {
        let clamp = self.solid().length;
        let rows = csv(&self.outcome.report, "inertia.csv");
        let of_slab = |pair: &[Vec<f64>]| {
            let height = (pair[1][0].min(clamp) - pair[0][0]).max(0.0);
            let rise = (pair[1][column] - pair[0][column]) * height / (pair[1][0] - pair[0][0]);
            height * (pair[0][column] + rise / 2.0)
        };
        rows.windows(2).map(of_slab).sum()
    }
}

fn sides(faces: &[Face]) -> impl Iterator<Item = [Point; 3]> {
    faces.iter().flat_map(|face| {
        let first = face.rings[0][0];
        let of_ring = move |ring: &Vec<Point>| {
            Vec::from_iter((0..ring.len()).map(|i| [first, ring[i], ring[(i + 1) % ring.len()]]))
        };
        face.rings.iter().flat_map(of_ring)
    })
}

#[track_caller]
fn assert_closed(faces: &[Face]) {
    let key = |point: Point| point.map(f64::to_bits).data.0;
    let mut uses = BTreeMap::new();
    for [_, from, to] in sides(faces) {
        *uses.entry((key(from), key(to))).or_insert(0) += 1;
    }
    assert!(
        uses.iter()
            .all(|(&(from, to), &count)| count == 1 && uses.contains_key(&(to, from)))
    );
}

/// The volume, and the integral of x² + y² over it, as sums over cones from the origin.
fn volume_and_polar_moment(faces: &[Face]) -> (f64, f64) {
    sides(faces).fold((0.0, 0.0), |(volume, moment), corners @ [a, b, c]| {
        let cone = a.dot(&b.cross(&c)) / 6.0;
        let squares: f64 = corners.iter().map(|own| own.xy().norm_squared()).sum();
        (
            volume + cone,
            moment + cone * (squares + (a + b + c).xy().norm_squared()) / 20.0,
        )
    })
}

#[test]
fn the_facets_are_closed_and_hold_the_tools_volume_and_inertia() {
    let samples = [
        ("general-10mm", 10.0),
        ("ball-12mm", 12.0),
        ("left-hand-5mm", 5.0),
        ("taper-6mm", 6.0),
    ];
    for (name, diameter) in samples {
        let built = Built::of(&sample(name), &Options::default());
        let faces = built.step.faces();
        assert_closed(&faces);
        assert_eq!(built.step.all("PLANE").len(), faces.len());

        // The columns are z, the area, the centroid and the second moments.
        let (volume, polar_moment) = volume_and_polar_moment(&faces);
        assert!((volume / built.solid().volume - 1.0).abs() < 1e-6, "{name}");
        assert!(
            (volume / built.of_sections(1) - 1.0).abs() < 2e-3,
            "{name}: {volume}"
        );
        let of_sections = built.of_sections(4) + built.of_sections(5);
        assert!(
            (polar_moment / of_sections - 1.0).abs() < 4e-3,
            "{name}: {polar_moment}"
        );

        assert!((built.step.shortest_chord() - built.solid().shortest_edge).abs() < 1e-6);
        assert!(built.solid().shortest_edge > 0.01 * diameter, "{name}");
        assert!(built.solid().deviation < 0.02 * diameter, "{name}");
    }
}

#[test]
fn the_cutting_edges_stay_sharp_and_in_place() {
    let built = Built::of(&sample("general-10mm"), &Options::default());
    let faces = built.step.faces();
    let corners_of = |name: &str| -> Vec<Point> {
        let named = faces.iter().filter(|face| face.name == name);
        named.flat_map(|face| face.rings[0].clone()).collect()
    };

    let on_land = corners_of("primary land 1");
    let mut on_edge = corners_of("rake 1");
    on_edge.retain(|point| on_land.contains(point) && point.z < 21.0);
    assert!(on_edge.len() > 20);
    for point in on_edge {
        let angle = point.z * 35_f64.to_radians().tan() / 5.0;
        let designed = Point::new(5.0 * angle.cos(), 5.0 * angle.sin(), point.z);
        assert!((point - designed).norm() < 0.05, "{point}");
    }
}

#[test]
fn it_is_cut_wherever_the_holder_is() {
    // At the flutes' end, in the run-out, and at the bar's own end.
    for stickout in [22.0, 24.3, 72.0] {
        let text = edited(
            &sample("general-10mm"),
            "stickout = 35",
            &format!("stickout = {stickout:?}"),
        );
        let built = Built::of(&text, &Options::default());
        let faces = built.step.faces();
        assert_closed(&faces);

        let clamp = faces.iter().find(|face| face.name == "clamp").unwrap();
        assert!(clamp.rings[0].iter().all(|point| point.z == stickout));
        assert!(sides(&faces).all(|[_, point, _]| point.z <= stickout));
        assert!((built.solid().volume / built.of_sections(1) - 1.0).abs() < 2e-3);
    }
}

#[test]
fn it_reaches_the_holder_when_the_exact_solid_is_cut_shorter() {
    let mut options = Options::default();
    options.cut_at = Some(8.0);
    let [whole, short] =
        [Options::default(), options].map(|own| Built::of(&sample("thesis-6mm"), &own));
    assert_eq!(whole.solid(), short.solid());
}

#[test]
fn curved_faces_are_few_and_hold_the_same_tool() {
    let mut options = Options::default();
    options.analysis_faces = AnalysisFaces::Curved;
    let built = Built::of(&sample("radius-10mm"), &options);

    let exact_faces = built.outcome.report.number("/solid/faces").unwrap();
    assert!((built.step.faces().len() as f64) < exact_faces);
    assert!((built.solid().volume / built.of_sections(1) - 1.0).abs() < 1e-3);
    assert!(built.step.shortest_chord() > 0.15 && built.solid().uncertainty < 0.03);
}

/// A 1.5 mm tool whose flutes run out into the cone of a 3 mm shank.
fn micro(flute_length: f64, flute: &str, relief: &str) -> String {
    format!(
        "[tool]\ndiameter = 1.5\nflutes = 2\nflute_length = {flute_length}\noverall_length = 38\n\
         shank_diameter = 3\n[flute]\nhelix = 38\n{flute}\n[relief]\n{relief}\nsecondary_angle = 25\n\
         [end]\nprimary_angle = 6\nprimary_width = 0.15\nsecondary_angle = 18\ndish = 1.5\n\
         gash_angle = 40\naxial_rake = 3\n"
    )
}

#[test]
fn a_slow_fold_in_a_run_out_and_a_thin_web_at_the_centre_still_give_both_solids() {
    let folded = micro(
        4.5,
        "rake = 5\ncore_radius = 0.42\nflute_angle = 127",
        "primary_angle = 16\nprimary_width = 0.17",
    );
    let webbed = micro(
        4.0,
        "rake = 10\ncore_radius = 0.47\nflute_angle = 100",
        "primary_angle = 14\nprimary_width = 0.13",
    );
    for text in [folded, webbed] {
        let built = Built::of(&text, &Options::default());
        assert_closed(&built.step.faces());
        assert!((built.solid().volume / built.of_sections(1) - 1.0).abs() < 3e-3);
    }
}
