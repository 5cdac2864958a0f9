//! What the pages hold, and that a name is only ever text.
//!
//! `scripts/check_pages.py` runs the same pages in a browser.

use std::path::Path;

use crate::command_line::run;
use crate::{build, edited, file, json, sample, try_build};

/// A name that tries to act in a spreadsheet, a program, a STEP file, a page and a terminal.
const HOSTILE: &str =
    "=HOSTILE)(MSG,x)\nM30\n';ENDSEC;\\X2\\</title></pre><script>alert(1)</script>\"%\u{1b}[2J";

#[test]
fn the_report_has_its_parts_in_order_and_needs_no_other_file() {
    let stability = "[stability]\nspeed_count = 3\ndepth_count = 4\nspeeds = [9000, 12000]";
    let report = build(&format!("{}\n{stability}\n", sample("serrated-circular")));
    let page = file(&report, "report.html");

    let minutes = format!("{:.1} minutes", report.number("/program/minutes").unwrap());
    let mut rest = page.as_str();
    for part in [
        "It can be ground",
        &minutes,
        "N/µm",
        "<canvas",
        "SIDE VIEW",
        "Cross-section",
        "Inspection",
        "<h2>Wheels",
        "SET-UP SHEET",
        "Second moments",
        "older rules",
        "Forces on",
        "Wall error",
        "circular serration",
        ">Chatter</text>",
        "<h2>For CAM",
    ] {
        (_, rest) = rest.split_once(part).unwrap_or_else(|| panic!("no {part}"));
    }

    for link in [" src=", "href=", "url("] {
        assert!(!page.contains(link), "{link}");
    }
    let limits = &json(&report)["stability"]["limits"];
    assert_eq!(limits.as_array().unwrap().len(), 3);
}

#[test]
fn a_refusal_is_drawn() {
    let cases = [
        ("flute_wheel = '1A1-50x3'", 85, "mm deep"),
        ("flute_wheel = '1A1-100x10'", 20, "the nearest flute"),
        ("stickout = 26", 70, "the chuck, 26 mm"),
    ];
    for (grinding, flute_angle, shown) in cases {
        let flute = format!("flute_angle = {flute_angle}");
        let text = edited(&sample("general-10mm"), "flute_angle = 70", &flute);
        let error = try_build(&format!("{text}[grinding]\n{grinding}")).unwrap_err();

        let page = error.page().unwrap();
        assert!(page.contains("It cannot be ground"), "{error}");
        assert!(page.contains(shown), "{error}");
    }
}

/// What a page of the output folder says.
#[derive(Debug, PartialEq)]
enum Page {
    Absent,
    Ground,
    Refused,
}

fn page_in(folder: &Path, name: &str) -> Page {
    match std::fs::read_to_string(folder.join("output/a").join(name)) {
        Ok(page) if page.contains("It can be ground") => Page::Ground,
        Ok(page) if page.contains("It cannot be ground") => Page::Refused,
        Ok(_) => panic!("{name} has no verdict"),
        Err(_) => Page::Absent,
    }
}

#[test]
fn a_refusal_leaves_an_earlier_report_whole() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    std::fs::write(folder.join("a.toml"), sample("thesis-6mm")).unwrap();

    // These builds follow each other in one folder. A rake of 44° cannot be ground.
    for (rake, report, refusal) in [
        (44, Page::Refused, Page::Absent),
        (5, Page::Ground, Page::Absent),
        (44, Page::Ground, Page::Refused),
        (5, Page::Ground, Page::Absent),
    ] {
        run(folder, &format!("build a.toml --set flute.rake={rake}"));
        assert_eq!(page_in(folder, "report.html"), report);
        assert_eq!(page_in(folder, "refusal.html"), refusal);
    }
}

/// A design in which both the tool and its fluting wheel have this name.
fn named(name: &str) -> String {
    let name = serde_json::Value::from(name);
    let sizes = "shape = '1A1', diameter = 75, width = 6, corner_radius = 0.05";
    format!(
        "name = {name}\n{}\n[grinding]\nflute_wheel = {{ name = {name}, {sizes} }}",
        sample("general-10mm")
    )
}

#[test]
fn a_name_is_inert_in_every_output() {
    let plain = build(&named("plain"));
    let hostile = build(&named(HOSTILE));
    let both = |name| [file(&plain, name), file(&hostile, name)];

    for name in [
        "section.dxf",
        "forces.csv",
        "inertia.csv",
        "edges.csv",
        "edge-points.csv",
        "deflection.csv",
        "wall.csv",
    ] {
        assert_eq!(file(&plain, name), file(&hostile, name), "{name}");
    }
    assert_only_comments_differ(both("program.nc"));
    assert_only_strings_differ(both("tool.step"));
    assert_only_text_differs(both("report.html"));

    assert!(!hostile.to_string().contains('\u{1b}'));
    assert!(!file(&hostile, "setup.txt").contains("\nM30"));
}

fn assert_only_comments_differ([plain, hostile]: [String; 2]) {
    assert_ne!(plain, hostile);
    assert_eq!(plain.lines().count(), hostile.lines().count());

    for (own, line) in plain.lines().zip(hostile.lines()) {
        if own != line {
            let comment = line
                .strip_prefix("(design: ")
                .or(line.strip_prefix("(wheel: "));
            let text = comment.and_then(|rest| rest.strip_suffix(')')).unwrap();
            assert!(!text.contains(['(', ')', ';', '%', '\u{1b}']), "{line}");
        }
    }
}

fn assert_only_strings_differ(steps: [String; 2]) {
    // A doubled quote stands for itself, so the even pieces are all that a STEP reader acts on.
    let [plain, hostile] = steps.map(|step| step.split('\'').step_by(2).collect::<String>());
    assert!(plain == hostile);
}

fn assert_only_text_differs([plain, hostile]: [String; 2]) {
    let marks = ['<', '>', '"', '\u{1b}'];
    assert_eq!(plain.matches(marks).count(), hostile.matches(marks).count());
    assert!(hostile.contains("&lt;script&gt;alert(1)&lt;/script&gt;&quot;"));
}

#[test]
fn a_name_is_inert_on_the_page_of_a_refusal() {
    let refused = try_build(&edited(&named(HOSTILE), "rake = 8", "rake = 44")).unwrap_err();
    let page = refused.page().unwrap();
    assert!(page.contains("HOSTILE"));
    assert!(!page.contains("<script"));
}
