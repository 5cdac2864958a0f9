"""Builds seeded random designs, and has the outside check open each solid with OpenCascade.

The check also replays the NC program with LinuxCNC, and holds the solid within 5 µm of that replay.
"""

import argparse
import collections
import math
import random
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Shapes:
    """The lines that shape a tool along its length, by table, and the least shank that they need."""

    tool: str = ""
    flute: str = ""
    eccentric: bool = False
    least_shank: float = 0.0


def shapes(seed: int, diameter: float, length: float, helices: list[float]) -> Shapes:
    """Tapers, a changing core and helix, eccentric relief and necks. About one tool in seven has none."""
    dice = random.Random(f"shapes {seed}")
    drawn = Shapes(eccentric=dice.random() < 0.3)

    taper = 0.0
    if dice.random() < 0.45:
        taper = round(dice.choice([dice.uniform(-3, -0.5), dice.uniform(0.5, 5), dice.uniform(0.5, 5), dice.uniform(5, 15)]), 1)
        drawn.tool += f"taper = {taper}\n"
        if dice.random() < 0.35:
            drawn.flute += "constant_lead = true\n"
    at_end = diameter + 2 * length * math.tan(math.radians(taper))
    if taper > 0:
        drawn.least_shank = math.ceil(at_end)

    if dice.random() < 0.25:
        drawn.flute += f"core_taper = {0.6 * taper + dice.uniform(0.2, 1.5):.1f}\n"
    if dice.random() < 0.25 and helices[0] > 10:
        gain = dice.uniform(-6, 6)
        drawn.flute += f"helix_end = {[round(helix + gain, 1) for helix in helices]}\n"
    if dice.random() < 0.25:
        drawn.tool += f"neck_diameter = {at_end * dice.uniform(0.88, 0.97):.2f}\nneck_length = {length + 3 * at_end + 12:.1f}\n"
    return drawn


def design(seed: int) -> str:
    """1 to 25 mm, 2 to 6 flutes, helix 0° to 50°, with proportions spread round those of real cutters."""
    dice = random.Random(seed)
    diameter = round(25 ** dice.random(), 1)
    flutes = dice.randint(2, 6)
    length = round(diameter * dice.uniform(1.2, 3), 1)
    shank = dice.choice([diameter, diameter, round(diameter * 1.2, 1), round(diameter * 0.85, 1)]) if diameter > 4 else 4
    helix = 0 if dice.random() < 0.1 else round(dice.uniform(5, 50), 1)
    even = 360 / flutes
    swing = round(even * dice.uniform(0.02, 0.06), 1) if dice.random() < 0.3 else 0
    pitch = [even + swing * (-1) ** i * (i < flutes - flutes % 2) for i in range(flutes)]
    spread = dice.choice([0, 0, 0, 1]) * (helix > 0 and flutes < 5)
    cut_hand = dice.choice(["right", "right", "left"])
    helix_hand = cut_hand if dice.random() < 0.85 else {"left": "right", "right": "left"}[cut_hand]
    helices = [round(helix - spread * (i % 2), 1) for i in range(flutes)]
    shaped = shapes(seed, diameter, length, helices)
    shank = max(shank, shaped.least_shank)
    text = f"""[tool]
diameter = {diameter}
flutes = {flutes}
flute_length = {length}
overall_length = {round(length + 6 * max(shank, diameter) + 45)}
shank_diameter = {shank}
{shaped.tool}
[flute]
helix = {helices}
rake = {dice.uniform(0, 14):.1f}
core_radius = {diameter / 2 * (0.42 + 0.045 * flutes + dice.uniform(-0.04, 0.05)):.3f}
flute_angle = {even * dice.uniform(0.6, 0.74):.1f}
pitch = {pitch}
cut_hand = "{cut_hand}"
helix_hand = "{helix_hand}"
{shaped.flute}"""
    if dice.random() < 0.9:
        text += f"""
[relief]
primary_angle = {dice.uniform(7, 14):.1f}
primary_width = {diameter * dice.uniform(0.05, 0.08) * min(1, 4 / flutes):.3f}
"""
        if shaped.eccentric:
            text += 'form = "eccentric"\n'
        if dice.random() < 0.85:
            # An eccentric land curves round with the tool, so the land behind it must be steeper.
            text += f"secondary_angle = {dice.uniform(25 if shaped.eccentric else 19, 30):.1f}\n"
    if dice.random() < 0.6:
        text += f"""
[end]
primary_angle = {dice.uniform(5, 10):.1f}
primary_width = {diameter * dice.uniform(0.05, 0.09):.3f}
secondary_angle = {dice.uniform(15, 24):.1f}
dish = {dice.uniform(0.5, 3):.1f}
gash_angle = {dice.uniform(30, 48):.1f}
axial_rake = {dice.uniform(0, 6):.1f}
center_cutting = {"true" if dice.random() < 0.8 else "false"}
"""
    return text


def nosed_design(seed: int) -> str:
    """A corner radius, a chamfer, a ball or a carving bit: 0.5 to 25 mm, 2 to 7 flutes, helix 20° to 50°."""
    dice = random.Random(f"nose {seed}")
    kind = dice.choice(["radius", "radius", "radius", "chamfer", "chamfer", "ball", "ball", "ball", "carving"])
    diameter = round(0.5 * (6 if kind == "carving" else 50) ** dice.random(), 1)
    # Catalogues give more flutes to the larger tools.
    most_flutes = 3 if kind == "carving" else 4 if diameter < 3 else 6 if kind == "ball" else 7
    flutes = dice.randint(2, most_flutes)
    length = round(diameter * (dice.uniform(4, 12) if kind == "carving" else dice.uniform(1.2, 3)), 1)
    taper = round(dice.uniform(1.5, 7), 1) if kind == "carving" or dice.random() < 0.15 else 0
    shank = max(4, math.ceil(diameter + 2 * length * math.tan(math.radians(taper))))
    corner = diameter * 0.02 * 22 ** dice.random()
    chamfer, chamfer_angle = diameter * dice.uniform(0.015, 0.08), dice.choice([45, 45, 30, 60])
    nose = {
        "radius": f"corner_radius = {corner:.3f}",
        "chamfer": f"corner_chamfer = {chamfer:.3f}\nchamfer_angle = {chamfer_angle}",
    }.get(kind, "ball_nose = true")

    even = 360 / flutes
    swing = round(even * dice.uniform(0.02, 0.06), 1) if dice.random() < 0.3 else 0
    hand = dice.choice(["right", "right", "left"])
    land = diameter * dice.uniform(0.05, 0.08) * min(1, 4 / flutes)
    return f"""[tool]
diameter = {diameter}
flutes = {flutes}
flute_length = {length}
overall_length = {round(length + 6 * shank + 45)}
shank_diameter = {shank}
taper = {taper}
{nose}

[flute]
helix = {dice.uniform(20, 50):.1f}
rake = {dice.uniform(0, 14):.1f}
core_radius = {diameter / 2 * (0.42 + 0.045 * flutes + dice.uniform(-0.04, 0.05)):.3f}
flute_angle = {even * dice.uniform(0.6, 0.76):.1f}
pitch = {[even + swing * (-1) ** i * (i < flutes - flutes % 2) for i in range(flutes)]}
cut_hand = "{hand}"
helix_hand = "{hand}"

[relief]
primary_angle = {dice.uniform(8, 14):.1f}
primary_width = {land:.3f}
secondary_angle = {dice.uniform(20, 28):.1f}

[end]
primary_angle = {dice.uniform(6, 12):.1f}
primary_width = {land * dice.uniform(1, 1.2):.3f}
secondary_angle = {dice.uniform(16, 26):.1f}
{"" if "ball" in nose else f"dish = {dice.uniform(0.5, 3):.1f}"}
gash_angle = {dice.uniform(38 if "ball" in nose else 30, 48):.1f}
axial_rake = {dice.uniform(0, 3 if "ball" in nose else 6):.1f}
"""


def trial(seed: int, options: argparse.Namespace) -> tuple[str, str]:
    """The outcome, and its cause."""
    file, folder = options.out / f"{seed}.toml", options.out / str(seed)
    file.write_text(nosed_design(seed) if options.noses else design(seed))
    build = subprocess.run([options.binary, "build", file, "--out", folder], capture_output=True, text=True, check=False)
    cause = build.stderr.partition("\n")[0]
    if build.returncode not in (0, 1):
        return "crashed", cause
    if build.returncode:
        planned = re.search("solid is missing|cross-section|own replay", build.stderr)
        return "failed loudly" if planned else "refused by the planner", cause
    if options.no_check:
        return "built", ""
    check = subprocess.run([options.check, file, folder] + ["--mesh"] * options.mesh, capture_output=True, text=True, check=False)
    failures = [line for line in (check.stdout + check.stderr).splitlines() if line.startswith("FAIL")]
    return ("WRONG", "; ".join(failures) or check.stderr) if check.returncode else ("valid", "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100, help="stop once the planner has accepted this many")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--out", type=Path, default=ROOT / "output/random")
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/flutesmith")
    parser.add_argument("--check", type=Path, default=ROOT.parent / "shared/checks/check")
    parser.add_argument("--noses", action="store_true", help="draw corner radii, chamfers and balls, in place of square ends")
    parser.add_argument("--no-check", action="store_true", help="only build")
    parser.add_argument("--mesh", action="store_true", help="also mesh each solid with Gmsh")
    parser.add_argument("--loud", type=int, help="how many may fail loudly [default: 2%% of the count]")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    tally: collections.Counter[str] = collections.Counter()
    first = options.first
    with ThreadPoolExecutor(2) as pool:
        while (wanted := options.count - tally.total() + tally["refused by the planner"]) > 0:
            seeds = range(first, first + wanted)
            for seed, (outcome, cause) in zip(seeds, pool.map(lambda seed: trial(seed, options), seeds), strict=True):
                tally[outcome] += 1
                if cause:
                    print(f"{seed}: {outcome}: {cause}", flush=True)
            first += wanted
    print(dict(tally))
    most_loud = 0.02 * options.count if options.loud is None else options.loud
    raise SystemExit(bool(tally["WRONG"] or tally["crashed"] or tally["failed loudly"] > most_loud))


if __name__ == "__main__":
    main()
