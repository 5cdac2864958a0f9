"""Runs `flutesmith fea` on eleven tools, and prints the table of docs/validation.md.

It fails if the fast model is off by more than 1.5% in compliance, 3% in frequency or 10% in peak stress.
"""

import argparse
import json
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
WAVE = "[serration]\nprofile = 'sinusoidal'\nwavelength = 3\namplitude = 0.3\nplain_length = 1\n"
LIMITS = {"compliance": 0.015, "frequency": 0.03, "stress": 0.1}


@dataclass(frozen=True)
class Tool:
    """A tool that is 10 mm across at its tip. The last three fields are more lines for its design."""

    name: str
    flutes: int
    helix: int
    core_radius: float
    flute_angle: int
    flute_length: int
    stickout: int
    in_tool: str = ""
    in_flute: str = ""
    tables: str = ""

    def design(self) -> str:
        return (
            f"[tool]\ndiameter = 10\nflutes = {self.flutes}\nflute_length = {self.flute_length}\n"
            f"overall_length = 100\n{self.in_tool}"
            f"[flute]\nhelix = {self.helix}\nrake = 8\ncore_radius = {self.core_radius}\n"
            f"flute_angle = {self.flute_angle}\n{self.in_flute}"
            f"[relief]\nprimary_angle = 9\nprimary_width = 0.6\nsecondary_angle = 25\n{self.tables}"
            "[cut]\nmaterial = 'Al 7075'\nfeed_per_tooth = 0.05\naxial_depth = 5\nradial_depth = 3\ndirection = 'down'\n"
            f"stickout = {self.stickout}\n"
        )


TOOLS = [
    Tool("plain", 2, 20, 2.6, 135, 22, 36),
    Tool("plain", 2, 40, 2.6, 135, 22, 36),
    Tool("plain", 3, 45, 2.8, 92, 25, 38),
    Tool("plain", 4, 35, 3.0, 70, 22, 35),
    Tool("plain", 4, 50, 3.0, 70, 32, 42),
    Tool("plain", 6, 30, 3.5, 44, 26, 38),
    Tool("serrated", 3, 30, 2.8, 88, 22, 35, tables=WAVE),
    Tool("serrated, held short", 3, 10, 2.8, 88, 22, 24, tables=WAVE),
    Tool("5° taper", 4, 35, 3.0, 66, 22, 35, in_tool="taper = 5\nshank_diameter = 14\n"),
    Tool("core taper", 4, 35, 2.8, 66, 22, 35, in_flute="core_taper = 2\n"),
    Tool("neck", 4, 35, 3.0, 70, 12, 50, in_tool="neck_diameter = 8.4\nneck_length = 42\n"),
]


def solve(tool: Tool, folder: Path, options: argparse.Namespace) -> dict[str, Any]:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "tool.toml").write_text(tool.design())
    command = [options.binary, "fea", str(folder / "tool.toml"), "--out", str(folder), "--size", str(options.size), "--json"]
    return dict(json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout))


def difference(figure: dict[str, float]) -> float:
    return figure["model"] / figure["fea"] - 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=float, default=0.6, help="the greatest element, mm")
    parser.add_argument("--only", default="", metavar="REGEX", help="solve only the tools with such names")
    parser.add_argument("--binary", default=str(ROOT / "target/release/flutesmith"))
    parser.add_argument("--out", type=Path, default=ROOT / "output/fea")
    options, passed = parser.parse_args(), True

    print("| Tool | Helix | Lengths | Tetrahedra | µm/N in x, y | Model | Hz | Model | N/mm², at z | Model, at z |")
    print("|---" * 10 + "|")
    for number, tool in enumerate(TOOLS, 1):
        if not re.search(options.only, tool.name):
            continue
        found = solve(tool, options.out / f"tool-{number}", options)
        (x, y), first, stress = found["tip_compliance"], found["frequencies"][0], found["stress"]
        cells = [
            f"{tool.flutes} flutes, {tool.name}",
            f"{tool.helix}°",
            f"{tool.flute_length}, {tool.stickout}",
            f"{found['mesh']['tetrahedra']:,}",
            f"{1e3 * x['fea']:.4f}, {1e3 * y['fea']:.4f}",
            f"{difference(x):+.1%}, {difference(y):+.1%}",
            f"{first['fea']:.0f}",
            f"{difference(first):+.1%}",
            f"{stress['peak']['fea']:.0f}, {stress['fea_at'][2]:.1f}",
            f"{difference(stress['peak']):+.0%}, {stress['model_z']:.1f}",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)

        figures = [("compliance", x), ("compliance", y), ("frequency", first), ("stress", stress["peak"])]
        passed &= all(abs(difference(figure)) <= LIMITS[kind] for kind, figure in figures)
    raise SystemExit(not passed)


if __name__ == "__main__":
    main()
