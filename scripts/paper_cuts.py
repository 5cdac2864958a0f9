"""Prints what Flutesmith predicts for the two cuts of docs/chatter.md, on a made-up scan of the paper's bull-nosed cutter."""

import json
import math
import subprocess
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RADIUS, NOSE, HELIX, AMPLITUDE = 8.0, 2.785, math.radians(28.3), 0.48


def scan(wavelength: float) -> str:
    """Sinusoidal waves, a third of a wave apart from tooth to tooth. The paper's third tooth is smooth on the nose."""
    rows, period = ["tooth,radius,angle,z"], wavelength * math.cos(HELIX)
    nose = [(RADIUS - NOSE + NOSE * math.sin(a), NOSE * (1 - math.cos(a))) for a in (i * math.pi / 600 for i in range(300))]
    for tooth in range(3):
        points = []
        for radius, z in nose + [(RADIUS, NOSE + 0.01 * i) for i in range(1800)]:
            waves = (z - NOSE) / period + (2 - tooth) / 3
            points.append((radius - AMPLITUDE * math.sin(math.pi * waves) ** 2 * (tooth < 2 or z > NOSE), z))
        rows += [f"{tooth + 1},{r:.6f},{math.degrees(z * math.tan(HELIX) / RADIUS) - 120 * tooth:.6f},{z:.6f}" for r, z in points]
    return "\n".join(rows)


def run(command: str, points: Path, *more: str) -> dict[str, Any]:
    words = [ROOT / "target/release/flutesmith", command, ROOT / "designs/milling/flexure.toml", "--scan", points]
    done = subprocess.run([*map(str, words), *more, "--json"], cwd=points.parent, check=True, capture_output=True)
    return dict(json.loads(done.stdout))


def main() -> None:
    print("| Assumed wavelength | rpm | `stability`: least unstable depth | `simulate` at 10 mm |", end=" ")
    print("Motion that does not repeat, RMS |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        points = Path(folder, "scan.csv")
        for wavelength in (1, 2, 4):
            points.write_text(scan(wavelength))
            for rpm in ("4000", "3380"):
                depth = run("stability", points, "--rpm", rpm)["limits"][0]["depth"]
                result = run("simulate", points, "--rpm", rpm)["simulation"]
                at = f", {result['chatter_frequency']:.0f} Hz" if result["chatter_frequency"] else ""
                limit = f"{depth:.2f} mm" if depth else "none"
                print(f"| {wavelength} mm | {rpm} | {limit} | {result['motion']}{at} | {result['spread']:.2f} mm |")


if __name__ == "__main__":
    main()
