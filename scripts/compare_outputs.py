"""Runs every command on the samples with two builds, and compares all that they print and write.

The bytes must be the same. That proves a change which should alter no result, such as a new
layout of the code. With no arguments it compares this tree with the last commit.
"""

import argparse
import difflib
import hashlib
import math
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def write_rows(path: Path, heading: str, rows: list[list[float]]) -> None:
    lines = [",".join(f"{value:.9g}" for value in row) for row in rows]
    path.write_text("\n".join([heading, *lines]) + "\n")


def receptance(hertz: float) -> complex:
    """Two modes, in m/N."""
    modes = [(900.0, 0.03, 5e6), (2100.0, 0.02, 9e6)]
    return sum(1 / (k * complex(1 - (hertz / f) ** 2, 2 * zeta * hertz / f)) for f, zeta, k in modes)


def write_measurements(folder: Path) -> None:
    """Made-up measurements for the commands that read no design. A fast sine stands in for noise."""
    tap = [(f, receptance(f) * (1 + 0.01 * math.sin(f * f))) for f in range(20, 4000, 4)]
    write_rows(folder / "tap.csv", "frequency,real,imaginary", [[f, h.real, h.imag] for f, h in tap])

    edge = [[i / 50, 7.875 + 0.125 * math.cos(i / 50 * math.tau / 1.2) + 5e-4 * math.sin(i * i)] for i in range(300)]
    write_rows(folder / "edge.csv", "distance,radius", edge)

    feeds = [0.02, 0.04, 0.06, 0.08, 0.1]
    slots = [[f, -2100 * f - 90 + math.sin(1e3 * f), 5400 * f + 95, -700 * f - 10] for f in feeds]
    write_rows(folder / "slots.csv", "feed_per_tooth,fx,fy,fz", slots)

    runs = [[n, f, 900 - 0.01 * n - 800 * f, 300 - 500 * f] for n in (4000, 8000) for f in (0.05, 0.2)]
    write_rows(folder / "factorial.csv", "rpm,feed_per_tooth,ktc,krc", runs)

    # A round groove, 2 mm deep in a bar of 10 mm.
    half = math.acos((7.0**2 + 4.0**2 - 5.0**2) / (2 * 7.0 * 4.0))
    angles = [half * (i / 40 - 1) for i in range(81)]
    write_rows(folder / "groove.csv", "x,y", [[7 - 4 * math.cos(a), 4 * math.sin(a)] for a in angles])


def cases() -> dict[str, str]:
    """Each case's name and its arguments. They run in a folder that holds a copy of the samples."""
    general, benchmark = "designs/general-10mm.toml", "designs/milling/benchmark.toml"
    samples = sorted((ROOT / "designs").glob("*.toml"))
    builds = {f"build-{path.stem}": f"build designs/{path.name} --out out" for path in samples}
    others = {
        "fanuc": f"build {general} --set grinding.machine=example-fanuc --cut-at 12 --out out",
        "sinumerik": f"build {general} --set grinding.machine=example-sinumerik --out out",
        "lobes-in-build": f"build {general} --set stability.speed_count=12 --set stability.depth_count=6 --out out",
        "refuse-core": f"build {general} --set flute.core_radius=0.4 --out out",
        "refuse-neighbour": f"build {general} --set flute.flute_angle=89 --out out",
        "refuse-chuck": f"build {general} --set grinding.stickout=1 --out out",
        "bad-keys": f"build {general} --set flute.rak=8 --set tool.flutes=40 --out out",
        "solve": f"solve {general}",
        "solve-measured": f"solve {general} --measured rake=8.3,core_radius=3.01",
        "solve-2axis": "solve designs/thesis-2axis.toml",
        "verify": f"verify {general} made/program.nc",
        "verify-fails": f"verify {general} made/program.nc --set flute.rake=9",
        "forces": "forces designs/rougher-16mm.toml --out out",
        "forces-scanned": f"forces {general} --scan made/edge-points.csv --out out",
        "deflect": f"deflect {general} --out out",
        "sweep": f"sweep {general} --vary flute.rake=8,40 --vary flute.helix=30,40 --out out",
        "simulate": f"simulate {benchmark} --rpm 10000 --depth 0.5 --out out",
        "simulate-serrated": "simulate designs/milling/flexure.toml --turns 10 --out out",
        "stability": f"stability {benchmark} --speeds 5000:25000 --grid 40x20 --out out",
        "stability-confirm": f"stability {benchmark} --rpm 10000,15000 --confirm",
        "stability-own-modes": "stability designs/variable-12mm.toml --grid 6 --out out",
        "flute": "flute --wheel 1A1-100x10 --diameter 10 --helix 35 --dx 13 --dy 49.2 --beta 50.6",
        "form-wheel": "form-wheel groove.csv --diameter 10 --helix 30 --out out",
        "fit-serration": "fit-serration edge.csv --out out",
        "fit-modes": "fit-modes tap.csv --out out",
        "scan": "scan made/edge-points.csv",
        "identify": "identify slots.csv --flutes 4 --axial-depth 3 --out out",
        "identify-factorial": "identify factorial.csv --at rpm=9000 --out out",
        "wheels": "wheels",
        "new": "new out/cutter.toml --diameter 3/8 --flutes 3 --material aluminium",
    }
    as_json = {f"{name}-json": f"{line} --json" for name, line in others.items()}
    return builds | others | as_json


def prepare(work: Path, old: Path) -> None:
    """The inputs. The program and the scan come from the old build, as a user's stored files would."""
    shutil.rmtree(work, ignore_errors=True)
    shutil.copytree(ROOT / "designs", work / "designs")
    write_measurements(work)
    build = [str(old), "build", "designs/general-10mm.toml", "--out", "made"]
    subprocess.run(build, cwd=work, check=True, capture_output=True)


def run(binary: Path, arguments: str, work: Path, kept: Path) -> None:
    """Runs one case, and keeps its files with what it printed and its exit status."""
    out = work / "out"
    shutil.rmtree(out, ignore_errors=True)
    out.mkdir()
    done = subprocess.run([str(binary), *arguments.split()], cwd=work, capture_output=True, check=False)
    (out / ("stdout.json" if "--json" in arguments else "stdout")).write_bytes(done.stdout)
    (out / "stderr").write_bytes(done.stderr + f"exit status {done.returncode}\n".encode())

    shutil.rmtree(kept, ignore_errors=True)
    kept.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(out, kept)


def compare(case: str, old: Path, new: Path, tally: Counter[str]) -> None:
    for file in sorted({path.name for folder in (old, new) for path in folder.iterdir()}):
        name = f"{case}/{file}"
        if not ((old / file).exists() and (new / file).exists()):
            print(f"DIFFERENT {name}: only one build wrote it")
            tally["different"] += 1
            continue
        before, after = [(folder / file).read_bytes().decode("latin-1") for folder in (old, new)]
        if before == after:
            tally["the same"] += 1
        else:
            tally["different"] += 1
            print(f"DIFFERENT {name}")
            changed = [(a, b) for a, b in zip(before.splitlines(), after.splitlines(), strict=False) if a != b]
            for a, b in changed[:2]:
                same = difflib.SequenceMatcher(None, a[:2000], b[:2000], autojunk=False).get_matching_blocks()[0]
                start = max(0, same.size - 40) if same.a == 0 else 0
                print(f"    - {a[start : start + 120]!a}\n    + {b[start : start + 120]!a}")


def built(revision: str | None) -> Path:
    """The release binary of a commit, or of this tree."""
    source = ROOT / "target" / "compare" / revision if revision else ROOT
    if revision and not source.exists():
        source.mkdir(parents=True)
        archive = subprocess.run(["git", "archive", revision], cwd=ROOT, check=True, capture_output=True)
        subprocess.run(["tar", "-xm", "-C", str(source)], input=archive.stdout, check=True)
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=source, check=True)
    return source / "target" / "release" / "flutesmith"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--commit", default="HEAD", help="the commit to compare with [default: HEAD]")
    parser.add_argument("--old", type=Path, help="a binary [default: built from that commit]")
    parser.add_argument("--new", type=Path, help="a binary [default: built from this tree]")
    parser.add_argument("--only", default="", metavar="REGEX", help="run only the cases with such names")
    arguments = parser.parse_args()
    naming = ["git", "rev-parse", "--short", arguments.commit]
    commit = subprocess.run(naming, cwd=ROOT, check=True, capture_output=True, text=True).stdout.strip()
    old = (arguments.old or built(commit)).resolve()
    new = (arguments.new or built(None)).resolve()

    results = ROOT / "target" / "compare"
    work, old_results = results / "work", results / hashlib.sha256(old.read_bytes()).hexdigest()[:12]
    prepare(work, old)

    tally: Counter[str] = Counter()
    for case, line in cases().items():
        if re.search(arguments.only, case):
            if not (old_results / case).exists():
                run(old, line, work, old_results / case)
            run(new, line, work, results / "new" / case)
            compare(case, old_results / case, results / "new" / case, tally)

    print(", ".join(f"{tally[verdict]} {verdict}" for verdict in ("the same", "different")))
    return 1 if tally["different"] else 0


if __name__ == "__main__":
    sys.exit(main())
