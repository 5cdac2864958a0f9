"""Reads STEP files with arris, a kernel that owes nothing to OpenCascade.

Each must be one valid solid, whose volume and area are those that the file states. Needs the `arris` package, which takes
about three minutes over a tool.step.
"""

import re
import sys
from pathlib import Path

import arris  # type: ignore[import-untyped, import-not-found, unused-ignore]

# The share by which a measure may differ. The CAx-IF counts up to 1% as a sound import.
MOST_DIFFERENCE = 1e-3


def stated(text: str, kind: str) -> float:
    [value] = re.findall(rf"{kind}_MEASURE\(([\d.]+)\)", text)
    return float(value)


def check(path: Path) -> bool:
    text, model = path.read_text(), arris.Model()
    [solid] = model.read_step(text).solids
    if solid.body is None:
        print(f"{path}: refused: {solid.refusal}")
        return False

    report, measures = model.check(solid.body), model.mass_properties(solid.body)
    volume, area = measures.volume / stated(text, "VOLUME") - 1, measures.area / stated(text, "AREA") - 1
    print(f"{path}: {len(report.violations)} violations; the volume differs by {volume:+.4%}, and the area by {area:+.4%}")
    return not report.violations and max(abs(volume), abs(area)) < MOST_DIFFERENCE


if __name__ == "__main__":
    raise SystemExit(not all([check(Path(name)) for name in sys.argv[1:]]))
