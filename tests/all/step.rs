//! A small reader of STEP files, and what it finds in `tool.step`.

use std::collections::{BTreeMap, BTreeSet};

use nalgebra::Vector3;

use crate::{build, file, sample};

pub type Point = Vector3<f64>;

/// Each entity's text, by its number.
pub struct Step(BTreeMap<usize, String>);

/// A face's name, and the corners of each of its loops in order.
pub struct Face {
    pub name: String,
    pub rings: Vec<Vec<Point>>,
}

impl Step {
    pub fn read(text: &str) -> Self {
        let mut entities = BTreeMap::new();
        for statement in text.replace('\n', "").split(';') {
            if let Some((number, body)) = statement
                .strip_prefix('#')
                .and_then(|own| own.split_once('='))
            {
                entities.insert(number.trim().parse().unwrap(), body.trim().to_string());
            }
        }
        Self(entities)
    }

    pub fn all(&self, kind: &str) -> Vec<usize> {
        let opening = format!("{kind}(");
        let of_kind = self.0.iter().filter(|(_, body)| body.starts_with(&opening));
        of_kind.map(|(&number, _)| number).collect()
    }

    pub fn references(&self, entity: usize) -> Vec<usize> {
        let digits = |rest: &str| {
            rest.split(|c: char| !c.is_ascii_digit())
                .next()
                .unwrap()
                .parse()
                .unwrap()
        };
        self.0[&entity].split('#').skip(1).map(digits).collect()
    }

    /// The number that follows these words, in the one entity that has them.
    pub fn number_after(&self, words: &str) -> f64 {
        let mut rests = self
            .0
            .values()
            .filter_map(|body| Some(body.split_once(words)?.1));
        let number = rests
            .next()
            .unwrap()
            .split(')')
            .next()
            .unwrap()
            .parse()
            .unwrap();
        assert!(rests.next().is_none(), "{words}");
        number
    }

    fn point(&self, entity: usize) -> Point {
        let coordinates = self.0[&entity]
            .rsplit('(')
            .next()
            .unwrap()
            .trim_end_matches(')');
        Point::from_iterator(
            coordinates
                .split(',')
                .map(|own| own.trim().parse().unwrap()),
        )
    }

    fn ends(&self, edge: usize) -> [Point; 2] {
        [0, 1].map(|end| self.point(self.references(self.references(edge)[end])[0]))
    }

    pub fn shortest_chord(&self) -> f64 {
        let chords = self
            .all("EDGE_CURVE")
            .into_iter()
            .map(|edge| self.ends(edge));
        chords
            .map(|[from, to]| (to - from).norm())
            .fold(f64::INFINITY, f64::min)
    }

    fn name(&self, entity: usize) -> String {
        self.0[&entity].split('\'').nth(1).unwrap().into()
    }

    pub fn faces(&self) -> Vec<Face> {
        let start_of = |step: usize| {
            let is_backward = self.0[&step].ends_with(".F.)");
            self.ends(self.references(step)[0])[usize::from(is_backward)]
        };
        let ring = |&bound: &usize| {
            self.references(self.references(bound)[0])
                .into_iter()
                .map(start_of)
                .collect()
        };
        let face = |entity: usize| {
            let parts = self.references(entity);
            Face {
                name: self.name(entity),
                rings: parts[..parts.len() - 1].iter().map(ring).collect(),
            }
        };
        self.all("ADVANCED_FACE").into_iter().map(face).collect()
    }
}

#[test]
fn the_validation_properties_are_those_of_the_mesh_and_of_the_sections() {
    let report = build(&sample("single-flute-6mm"));
    let step = Step::read(&file(&report, "tool.step"));

    let volume = step.number_after("VOLUME_MEASURE(");
    assert!(
        (volume / report.number("/solid/volume").unwrap() - 1.0).abs() < 3e-4,
        "{volume}"
    );

    let triangles = crate::outputs::triangles(&report);
    let double_area: f32 = triangles
        .iter()
        .map(|[a, b, c]| (b - a).cross(&(c - a)).norm())
        .sum();
    let area = step.number_after("AREA_MEASURE(");
    assert!(
        (2.0 * area / f64::from(double_area) - 1.0).abs() < 2e-3,
        "{area}"
    );

    let mut points = step.all("CARTESIAN_POINT").into_iter();
    let centroid = step.point(
        points
            .find(|&own| step.name(own) == "centre point")
            .unwrap(),
    );
    for axis in 0..3 {
        let wanted = report
            .number(&format!("/body/centre_of_mass/{axis}"))
            .unwrap();
        assert!((centroid[axis] - wanted).abs() < 5e-3, "{centroid}");
    }
}

#[test]
fn each_operation_has_one_colour_and_the_product_has_one_owner() {
    let step = Step::read(&file(&build(&sample("general-10mm")), "tool.step"));

    let mut styles_by_name: BTreeMap<String, BTreeSet<usize>> = BTreeMap::new();
    let mut styled = Vec::new();
    for item in step.all("STYLED_ITEM") {
        let [style, face] = step.references(item)[..] else {
            panic!("{item}");
        };
        let name = step.name(face).replace(|c: char| c.is_ascii_digit(), "");
        styles_by_name
            .entry(name.trim().into())
            .or_default()
            .insert(style);
        styled.push(face);
    }
    assert_eq!(styled, step.all("ADVANCED_FACE"));
    assert!(styles_by_name.values().all(|styles| styles.len() == 1));
    assert_eq!(styles_by_name["rake"], styles_by_name["flute"]);
    assert_ne!(styles_by_name["gash"], styles_by_name["primary land"]);

    let [assignment] = step.all("APPLIED_ORGANIZATION_ASSIGNMENT")[..] else {
        panic!("not one owner");
    };
    let [_, role, product] = step.references(assignment)[..] else {
        panic!("not one product");
    };
    assert_eq!(step.name(role), "id owner");
    assert_eq!(step.all("PRODUCT"), [product]);
}

#[test]
fn no_edge_is_shorter_than_the_stated_uncertainty() {
    for name in ["left-hand-5mm", "back-taper-10mm"] {
        let step = Step::read(&file(&build(&sample(name)), "tool.step"));
        assert!(
            step.shortest_chord() > step.number_after("LENGTH_MEASURE("),
            "{name}"
        );
    }
}
