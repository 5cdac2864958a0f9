"""Draws the end, the tip and the run-out of each build's tool.stl into one PNG. Needs NumPy and Matplotlib."""

import argparse
import json
from pathlib import Path

import numpy as np
from matplotlib.image import imsave
from numpy.typing import NDArray

Array = NDArray[np.float64]
SIZE = 440


def triangles(stl: Path) -> Array:
    record = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    return np.frombuffer(stl.read_bytes(), record, offset=84)["corners"].astype(float)


def view(mesh: Array, centre: float, half_width: float, tilt: float) -> Array:
    """Looks at a height of the axis from `tilt` degrees off the end, and colours each triangle by its normal."""
    sin, cos = np.sin(np.radians(tilt)), np.cos(np.radians(tilt))
    seen = (mesh - [0, 0, centre]) @ np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]]).T
    normals = np.cross(seen[:, 1] - seen[:, 0], seen[:, 2] - seen[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-30
    pixels = (seen[:, :, :2] / half_width + 1) * SIZE / 2
    image, depth = np.ones((SIZE, SIZE, 3)), np.full((SIZE, SIZE), np.inf)
    for i in np.flatnonzero(normals[:, 2] < -1e-6):
        low, high = (np.clip(end, 0, SIZE).astype(int) for end in (pixels[i].min(0), pixels[i].max(0) + 1))
        (ax, ay), (bx, by), (cx, cy) = pixels[i]
        y, x = np.mgrid[low[1] : high[1], low[0] : high[0]]
        area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay)
        u, v = ((x - ax) * (cy - ay) - (cx - ax) * (y - ay)) / area, ((bx - ax) * (y - ay) - (x - ax) * (by - ay)) / area
        z = seen[i, 0, 2] * (1 - u - v) + seen[i, 1, 2] * u + seen[i, 2, 2] * v
        nearer = (u >= 0) & (v >= 0) & (u + v <= 1) & (z < depth[y, x])
        depth[y[nearer], x[nearer]] = z[nearer]
        image[y[nearer], x[nearer]] = 0.55 + 0.4 * np.sin(normals[i] * [3, 3, -2])
    return image


def row(folder: Path) -> Array:
    report, mesh = json.loads((folder / "report.json").read_text()), triangles(folder / "tool.stl")
    length = 2 * report["section"]["z"]
    low = mesh.reshape(-1, 3)
    radius = np.hypot(*low[low[:, 2] < 0.3 * length, :2].T).max()
    views = [(0, 1.05, 0), (0, 0.3, 0), (0.5 * radius, 1.4, 55), (length + radius, 3, 90)]
    return np.hstack([view(mesh, centre, share * radius, tilt) for centre, share, tilt in views])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", type=Path)
    parser.add_argument("folders", type=Path, nargs="+", help="what `flutesmith build` wrote")
    options = parser.parse_args()
    imsave(options.picture, np.vstack([row(folder) for folder in options.folders]))


if __name__ == "__main__":
    main()
