//! The files for CAM, the drawing and the DXF outlines, read back.
//!
//! `scripts/check_exports.py` reads the same files with FreeCAD, LinuxCNC and ezdxf.

use std::collections::{BTreeMap, BTreeSet};

use flutesmith::results::CamFeature;
use flutesmith::{Options, Report, jobs};
use nalgebra::Vector2;
use serde_json::{Value, json};

use crate::{build, design, edited, file, json, near, sample};

type V2 = Vector2<f64>;

const INCH_DESIGN: &str = "
    units = 'inch'
    tool = { diameter = '3/8', flutes = 3, flute_length = 0.875, overall_length = 3 }
    flute = { helix = 40, rake = 13, core_radius = 0.1, flute_angle = 91 }
    relief = { primary_angle = 12, primary_width = 0.026, secondary_angle = 25 }
    [cut]
    material = 'Al 7075'
    spindle_speed = 10000
    feed_per_tooth = 0.002
    axial_depth = 0.25
    radial_depth = 0.04
    direction = 'down'
";

/// The groups of a DXF file from one code 0 to the next.
struct Record<'a> {
    kind: &'a str,
    groups: Vec<(u16, &'a str)>,
}

impl Record<'_> {
    fn text(&self, code: u16) -> Option<&str> {
        Some(self.groups.iter().find(|group| group.0 == code)?.1)
    }

    fn awaits_flags(&self) -> bool {
        self.kind == "POLYLINE" && self.text(70).is_none()
    }

    fn number(&self, code: u16) -> f64 {
        self.text(code).unwrap().parse().unwrap()
    }

    fn point(&self, code: u16) -> V2 {
        V2::new(self.number(code), self.number(code + 10))
    }

    /// A polyline's vertices, each with its bulge.
    fn vertices(&self) -> Vec<(V2, f64)> {
        let mut vertices: Vec<(V2, f64)> = Vec::new();
        for &(code, value) in &self.groups {
            match code {
                10 => vertices.push((V2::x() * value.parse::<f64>().unwrap(), 0.0)),
                20 => vertices.last_mut().unwrap().0.y = value.parse().unwrap(),
                42 => vertices.last_mut().unwrap().1 = value.parse().unwrap(),
                _ => {}
            }
        }
        assert!(self.kind == "POLYLINE" || vertices.len() as f64 == self.number(90));
        vertices
    }

    /// A polyline as points, with each of its lines and arcs in so many steps.
    fn points(&self, steps: u32) -> Vec<V2> {
        let mut vertices = self.vertices();
        if self.number(70) == 1.0 {
            vertices.push(vertices[0]);
        }

        let mut points = vec![vertices[0].0];
        for pair in vertices.windows(2) {
            let [(start, bulge), (end, _)] = [pair[0], pair[1]];
            let half_angle = 2.0 * bulge.atan();
            for share in (1..=steps).map(|step| f64::from(step) / f64::from(steps)) {
                // The chord to a point of an arc is the whole chord, shortened and turned.
                let turn = nalgebra::Rotation2::new(half_angle * (share - 1.0));
                let length = match bulge {
                    0.0 => share,
                    _ => (half_angle * share).sin() / half_angle.sin(),
                };
                points.push(start + turn * (end - start) * length);
            }
        }
        points
    }
}

fn records(dxf: &str) -> Vec<Record<'_>> {
    assert!(dxf.is_ascii() && dxf.ends_with("0\nEOF\n"));
    let lines = Vec::from_iter(dxf.lines());

    let mut records: Vec<Record> = Vec::new();
    for pair in lines.chunks(2) {
        match (pair[0].parse().unwrap(), pair[1]) {
            // An old polyline is read as one record, with its vertices in place of its own point.
            (0, "VERTEX" | "SEQEND") => {}
            (10 | 20, _) if records.last().unwrap().awaits_flags() => {}
            (0, kind) => records.push(Record {
                kind,
                groups: Vec::new(),
            }),
            group => records.last_mut().unwrap().groups.push(group),
        }
    }
    records
}

fn polylines<'a>(records: &'a [Record], layer: &str) -> Vec<&'a Record<'a>> {
    let is_wanted = |own: &&Record| own.kind.ends_with("POLYLINE") && own.text(8) == Some(layer);
    records.iter().filter(is_wanted).collect()
}

fn distance_to_chain(point: V2, chain: &[V2]) -> f64 {
    let to_chord = |chord: &[V2]| {
        let way = chord[1] - chord[0];
        let share = ((point - chord[0]).dot(&way) / way.norm_squared()).clamp(0.0, 1.0);
        (point - chord[0] - share * way).norm()
    };
    chain.windows(2).map(to_chord).fold(f64::MAX, f64::min)
}

fn json_file(report: &Report, name: &str) -> Value {
    serde_json::from_str(&file(report, name)).unwrap()
}

fn iso_table(report: &Report) -> BTreeMap<String, String> {
    let row = |line: &str| {
        let [name, value, unit, _] = Vec::from_iter(line.split(','))[..] else {
            panic!("not four cells: {line}");
        };
        (name.into(), format!("{value} {unit}").trim().into())
    };
    file(report, "tool-iso13399.csv").lines().map(row).collect()
}

/// The texts of an SVG file.
fn texts(svg: &str) -> Vec<&str> {
    let elements = svg.lines().filter_map(|line| line.strip_suffix("</text>"));
    elements.map(|own| own.split_once('>').unwrap().1).collect()
}

#[track_caller]
fn assert_holds(object: &Value, wanted: Value) {
    for (key, value) in wanted.as_object().unwrap() {
        assert_eq!(&object[key], value, "{key}");
    }
}

#[test]
fn a_bull_nose_is_in_every_format() {
    let report = build(&sample("radius-10mm"));

    let bit = json_file(&report, "tool.fctb");
    assert_holds(&bit, json!({"version": 2, "shape": "bullnose.fcstd"}));
    let sizes = json!({"Diameter": "10 mm", "FlatRadius": "4 mm", "CornerRadius": "1 mm"});
    assert_holds(&bit["parameter"], sizes);

    let tool = &json_file(&report, "tool-fusion.json")["data"][0];
    let kind = json!({"type": "bull nose end mill", "unit": "millimeters", "BMC": "carbide"});
    assert_holds(tool, kind);
    assert_holds(&tool["geometry"], json!({"DC": 10.0, "RE": 1.0, "NOF": 4}));
    let stickout = tool["geometry"]["LB"].as_f64().unwrap();
    near(&report, "/stiffness/stickout", stickout, 1e-6);

    assert_eq!(file(&report, "tool.tbl"), "T1 P1 D10 ;[mm] trial\n");
    assert_eq!(iso_table(&report)["RE"], "1 mm");
    assert_eq!(json(&report)["cam"]["freecad"]["omissions"], json!([]));
    assert!(file(&report, "report.html").contains("never been opened in Fusion"));
}

/// The radius at a height of a cone with a round corner, on a row of cylinders `[from z, radius]`.
fn radius_of(radius: f64, corner: f64, taper: f64, behind: &[[f64; 2]], z: f64) -> f64 {
    if let Some([_, radius]) = behind.iter().rfind(|[from, _]| z > *from) {
        return *radius;
    }
    let (sin, cos) = taper.to_radians().sin_cos();
    let flat = match corner == radius {
        true => 0.0,
        false => radius - corner * (1.0 - sin) / cos,
    };
    match z < corner * (1.0 - sin) {
        true => flat + (z * (2.0 * corner - z)).sqrt(),
        false => flat + corner / cos + (z - corner) * sin / cos,
    }
}

fn freecad_radius(bit: &Value) -> impl Fn(f64) -> f64 {
    let size = |key: &str| -> Option<f64> {
        bit["parameter"][key]
            .as_str()?
            .strip_suffix(" mm")?
            .parse()
            .ok()
    };
    let radius = size("Diameter").unwrap() / 2.0;
    let corner = match bit["shape"] == "ballend.fcstd" {
        true => radius,
        false => size("CornerRadius").unwrap_or(0.0),
    };
    let shank = [
        size("CuttingEdgeHeight").unwrap(),
        size("ShankDiameter").unwrap() / 2.0,
    ];
    move |z| radius_of(radius, corner, 0.0, &[shank], z)
}

fn fusion_radius(tool: &Value) -> impl Fn(f64) -> f64 {
    let size = |key: &str| tool["geometry"][key].as_f64().unwrap_or(0.0);
    let behind = [
        [size("LCF"), size("shoulder-diameter") / 2.0],
        [size("shoulder-length"), size("SFDM") / 2.0],
    ];
    let [radius, corner, taper] = [size("DC") / 2.0, size("RE"), size("TA")];
    move |z| radius_of(radius, corner, taper, &behind, z)
}

/// The corners of `tool.stl` as `(z, radius)`.
fn mesh_profile(report: &Report) -> Vec<V2> {
    let mut points = Vec::new();
    for triangle in report.file("tool.stl").unwrap()[84..].chunks(50) {
        for corner in triangle[12..48].chunks(12) {
            let [x, y, z] = [0, 1, 2].map(|i| f32::from_le_bytes(corner.as_chunks().0[i]));
            points.push(V2::new(z.into(), x.hypot(y).into()));
        }
    }
    points
}

#[test]
fn what_a_format_cannot_hold_is_said_and_its_tool_is_the_larger() {
    use CamFeature::*;
    /// The inspection's tolerance on form, mm.
    const FORM: f64 = 0.002;

    let thin_shank = edited(
        &sample("general-10mm"),
        "[tool]",
        "[tool]\nshank_diameter = 8",
    );
    let cases: [(String, &[CamFeature], &[CamFeature]); 5] = [
        (sample("chamfer-8mm"), &[Nose], &[Nose]),
        (sample("tapered-ball-2mm"), &[Taper, Neck], &[Neck]),
        (sample("necked-2mm"), &[Taper, Neck], &[Neck]),
        (sample("back-taper-10mm"), &[Taper, Neck], &[Taper, Neck]),
        (thin_shank, &[Shank], &[Neck]),
    ];
    for (text, in_freecad, in_fusion) in cases {
        let built = jobs::build(&design(&text), &Options::default()).unwrap();
        let cam = &built.result.cam;
        let page = file(&built.report, "report.html");
        for (own, wanted) in [(&cam.freecad, in_freecad), (&cam.fusion, in_fusion)] {
            let features = Vec::from_iter(own.omissions.iter().map(|omission| omission.feature));
            assert_eq!(features, wanted, "{} of {text}", own.file);
            assert!(page.contains(&own.omissions[0].note));
        }

        let bit = json_file(&built.report, "tool.fctb");
        let library = json_file(&built.report, "tool-fusion.json");
        let outlines: [&dyn Fn(f64) -> f64; 2] =
            [&freecad_radius(&bit), &fusion_radius(&library["data"][0])];
        let stickout = built.result.stiffness.stickout;
        for point in mesh_profile(&built.report) {
            for outline in outlines.iter().filter(|_| point.x < stickout) {
                let allowed = outline(point.x + FORM).max(outline(point.x - FORM));
                assert!(point.y < allowed + FORM, "{point} in {text}");
            }
        }
    }
}

#[test]
fn a_guid_follows_the_tool() {
    let guid = |text: &str| json_file(&build(text), "tool-fusion.json")["data"][0]["guid"].clone();
    let text = sample("straight-3mm");
    let own = guid(&text);

    let groups = own.as_str().unwrap().split('-').map(str::len);
    assert_eq!(Vec::from_iter(groups), [8, 4, 4, 4, 12]);
    assert_eq!(own, guid(&text));
    assert_ne!(
        own,
        guid(&edited(&text, "overall_length = ", "overall_length = 1"))
    );
}

#[test]
fn an_inch_design_is_told_in_inches_but_for_its_json() {
    let report = build(INCH_DESIGN);
    near(&report, "/cam/freecad/diameter", 9.525, 1e-12);

    assert_eq!(
        json_file(&report, "tool.fctb")["parameter"]["Diameter"],
        "0.375 in"
    );
    assert_eq!(file(&report, "tool.tbl"), "T1 P1 D0.375 ;[in] trial\n");
    assert_eq!(iso_table(&report)["APMX"], "0.875 in");
    let tool = &json_file(&report, "tool-fusion.json")["data"][0];
    assert_eq!(tool["unit"], "inches");
    // 10,000 turns of three teeth at 0.002 in, and of π × 3/8 in.
    let speeds = json!({"v_f": 60.0, "v_c": 981.748});
    assert_holds(&tool["start-values"]["presets"][0], speeds);

    let sheet = file(&report, "setup.txt");
    assert!(sheet.contains("Lengths in inches, but the program and its hand settings are in MILL"));
    assert!(sheet.contains("diameter 0.37500 at z 3.00000"), "{sheet}");
    assert!(
        sheet.contains("1A1-75x6: dress to 1A1, diameter 2.95276"),
        "{sheet}"
    );

    let page = file(&report, "report.html");
    let thou = report.number("/deflection/peak_tip").unwrap() / 0.0254;
    assert!(page.contains(&format!("the tip moves {thou:.3} thou")));
    assert!(page.contains("<td>0.100000</td>"), "the core's radius");
    assert!(page.contains("<td>13.0000</td>"), "the rake");
    // The control's step is in the program's unit.
    let words = page
        .replace("(9.525 mm)", "")
        .replace(" mm and 0.0001°", "");
    for metric in [" mm<", " mm ", ">mm", "µm"] {
        assert!(!words.contains(metric), "{metric}");
    }

    assert!(file(&report, "drawing.dxf").contains("$INSUNITS\n70\n1\n"));
    let section = file(&report, "section.dxf");
    assert!(section.contains("AC1009") && !section.contains("$INSUNITS"));
    assert!(measured_lengths(&report).contains("Ø0.37500"));
}

/// What each linear dimension of `drawing.dxf` measures between its points, after its prefix.
fn measured_lengths(report: &Report) -> BTreeSet<String> {
    let dxf = file(report, "drawing.dxf");
    let records = records(&dxf);

    let mut lengths = BTreeSet::new();
    for own in &records {
        if own.kind == "DIMENSION" && own.number(70) % 32.0 == 0.0 {
            let is_style =
                |style: &&Record| style.kind == "DIMSTYLE" && style.text(2) == own.text(3);
            let factor = records.iter().find(is_style).unwrap().number(144);
            let (sin, cos) = own.number(50).to_radians().sin_cos();
            let length = factor
                * (own.point(14) - own.point(13))
                    .dot(&V2::new(cos, sin))
                    .abs();
            let prefix = if own.text(1) == Some("%%c<>") {
                "Ø"
            } else {
                ""
            };
            lengths.insert(format!("{prefix}{length:.5}"));
        }
    }
    lengths
}

#[test]
fn the_drawing_has_the_designs_sizes() {
    let report = build(&sample("back-taper-10mm"));

    let lengths = ["14.00000", "40.00000", "80.00000", "Ø10.00000", "Ø8.40000"];
    let mut wanted = BTreeSet::from(lengths.map(String::from));
    // At half the flute length the land has shrunk with the radius.
    wanted.insert(format!(
        "{:.5}",
        0.6 * (1.0 - 7.0 * 2_f64.to_radians().tan() / 5.0)
    ));
    assert_eq!(measured_lengths(&report), wanted);

    let svg = file(&report, "drawing.svg");
    for words in [
        "Ø10",
        "Ø8.4",
        "80",
        "30°",
        "8°",
        "9°",
        "BACK TAPER 2° A SIDE",
    ] {
        assert!(texts(&svg).contains(&words), "{words}");
    }
    assert!(file(&report, "report.html").contains(&svg));
}

#[test]
fn every_handle_is_its_records_own_and_every_owner_exists() {
    let dxf = file(&build(&sample("straight-3mm")), "drawing.dxf");
    let records = records(&dxf);
    let [header, body @ ..] = &records[..] else {
        panic!("no records");
    };
    assert_eq!(header.text(1), Some("AC1015"));

    let hex = |text: &str| u32::from_str_radix(text, 16).unwrap();
    let handles = body.iter().filter_map(|own| own.text(5).or(own.text(105)));
    let mut known = BTreeSet::from([0]);
    for handle in handles.map(hex) {
        assert!(known.insert(handle) && handle < hex(header.text(5).unwrap()));
    }
    assert!(known.len() > 100);
    assert!(
        body.iter()
            .filter_map(|own| own.text(330))
            .all(|owner| known.contains(&hex(owner)))
    );
}

/// The side view of a DXF drawing, whose coordinates are the tool's own z and x.
fn side_view(report: &Report) -> Vec<Vec<V2>> {
    let dxf = file(report, "drawing.dxf");
    let records = records(&dxf);
    let lines = polylines(&records, "OUTLINE")
        .into_iter()
        .map(|line| line.points(16));
    lines.filter(|line| line[0].y.abs() < 6.0).collect()
}

#[test]
fn the_side_view_shows_the_near_edges_and_hides_the_far_ones() {
    let text = sample("ball-10mm");
    let mut cut_short = Options::default();
    cut_short.cut_at = Some(7.0);

    for options in [Options::default(), cut_short] {
        let report = design(&text).build(&options).unwrap();
        let lines = side_view(&report);
        let is_drawn = |at: V2| lines.iter().any(|line| distance_to_chain(at, line) < 0.03);

        let mut drawn = [0.0; 2];
        let mut counts = [0.0; 2];
        for step in 0..200 {
            let z = 6.0 + 13.0 * f64::from(step / 2) / 100.0;
            let turn = z * 30_f64.to_radians().tan() / 5.0;
            let (sin, cos) = (turn + f64::from(step % 2) * std::f64::consts::PI).sin_cos();
            // Nearer the outline, a far edge can be seen through the flute.
            if sin.abs() > 0.8 {
                let is_far = usize::from(sin < 0.0);
                counts[is_far] += 1.0;
                drawn[is_far] += f64::from(is_drawn(V2::new(z, 5.0 * cos)));
            }
        }
        assert!(
            counts[0] > 20.0 && drawn[0] == counts[0],
            "{drawn:?} of {counts:?}"
        );
        // A few far points lie behind the near lines that cross them.
        assert!(drawn[1] < 0.1 * counts[1], "{drawn:?} of {counts:?}");

        for on_shank in [V2::new(60.0, 5.0), V2::new(60.0, -5.0), V2::new(72.0, 2.0)] {
            assert!(is_drawn(on_shank), "{on_shank}");
        }
        let is_sketched = file(&report, "drawing.svg").contains("Sketched beyond 7 mm");
        assert_eq!(is_sketched, options.cut_at.is_some());
    }
}

#[test]
fn a_section_has_few_arcs_and_the_area_of_the_report() {
    let report = build(&sample("aluminium-8mm"));
    let dxf = file(&report, "section.dxf");
    let records = records(&dxf);
    let [ring] = polylines(&records, "SECTION")[..] else {
        panic!("not one outline");
    };
    assert!(ring.vertices().len() < 120, "{}", ring.vertices().len());

    let points = ring.points(400);
    let area: f64 = points
        .windows(2)
        .map(|own| own[0].perp(&own[1]) / 2.0)
        .sum();
    let length: f64 = points.windows(2).map(|own| (own[1] - own[0]).norm()).sum();
    near(&report, "/section/area", area, 1e-4 * length);
}

#[test]
fn a_form_wheel_keeps_its_arcs() {
    let report = build(&sample("serrated-circular"));
    let dxf = file(&report, "serration-wheel-1.dxf");
    let records = records(&dxf);
    let ring = polylines(&records, "WHEEL")[0];

    // The report has the same wheel as chords, within 0.2 µm of it.
    let wheels = json(&report)["wheels"].clone();
    let mut wheels = wheels.as_array().unwrap().iter();
    let outline = &wheels
        .find(|own| own["name"] == "serration-wheel-1")
        .unwrap()["outline"];
    let chords: Vec<[f64; 2]> = serde_json::from_value(outline.clone()).unwrap();
    let drawn = ring.points(200);
    for &point in &chords {
        assert!(distance_to_chain(point.into(), &drawn) < 1e-5, "{point:?}");
    }
    assert!(ring.vertices().iter().any(|vertex| vertex.1 != 0.0));
    assert!(2 * ring.vertices().len() < chords.len());
}

#[test]
fn a_name_is_only_text_in_the_exports() {
    let name = "=1+1\n0\nEOF\nT2 D99;%%u^J\\P</text>\"Fräser\u{ffff}";
    let named = |name: &str| {
        build(&format!(
            "name = {}\n{}",
            json!(name),
            sample("straight-3mm")
        ))
    };
    let [plain, hostile] = ["plain", &name.repeat(40)].map(named);
    let both = |name| [file(&plain, name), file(&hostile, name)];

    let [plain_dxf, dxf] = both("drawing.dxf");
    assert_eq!(records(&plain_dxf).len(), records(&dxf).len());
    assert!(dxf.contains(r#"=1+1 0 EOF T2 D99;% %u^ J/P</text>"Fr\U+00E4ser"#));

    let [plain_svg, svg] = both("drawing.svg");
    assert_eq!(plain_svg.matches('<').count(), svg.matches('<').count());
    assert!(svg.contains("&lt;/text&gt;&quot;Fräser") && !svg.contains('\u{ffff}'));

    let table = file(&hostile, "tool.tbl");
    assert!(table.starts_with("T1 P1 D3 ;") && table.is_ascii() && table.len() < 255);
    assert_eq!(table.matches([';', '\n']).count(), 2);

    let [plain_sizes, sizes] = both("tool-iso13399.csv");
    assert_eq!(plain_sizes, sizes);
    let shown = name.repeat(40).replace('\n', " ");
    assert_eq!(json_file(&hostile, "tool.fctb")["name"], shown);
    assert_eq!(
        json_file(&hostile, "tool-fusion.json")["data"][0]["description"],
        shown
    );
}
