//! Whether a point is hidden behind some triangles.
//!
//! Points are in the frame of a view: x is to the right, y is up, and z is toward the viewer. The
//! triangles are sorted into a grid of cells, so that a point meets only the few that are near it.

use crate::numeric::{V2, V3};

/// The grid has about one cell for this many triangles. More cells would cost more to fill than
/// they save, as a long triangle is listed in each that its box touches.
const TRIANGLES_PER_CELL: f64 = 4.0;

/// A point this far outside a triangle, as a share of the triangle, is still covered. Without it a
/// point could be seen through the crack between two.
const OVERLAP: f64 = 1e-9;

pub struct Occluders<'a> {
    points: &'a [V3],
    /// Anticlockwise, and none of them seen edge on.
    triangles: Vec<[usize; 3]>,
    grid: Grid,
    /// The triangles that may cover some of each cell.
    cells: Vec<Vec<u32>>,
}

struct Grid {
    low: V2,
    cell_size: f64,
    columns: usize,
    rows: usize,
}

impl Grid {
    fn over([low, high]: [V2; 2], triangle_count: usize) -> Self {
        let size = high - low;
        let cell_count = (triangle_count as f64 / TRIANGLES_PER_CELL).max(1.0);
        let cell_size = (size.x * size.y / cell_count)
            .sqrt()
            .max(size.max() / cell_count);
        Self {
            low,
            cell_size,
            columns: (size.x / cell_size) as usize + 1,
            rows: (size.y / cell_size) as usize + 1,
        }
    }

    /// The column and the row of the cell that is nearest to a point.
    fn place(&self, point: V2) -> [usize; 2] {
        let cells = (point - self.low) / self.cell_size;
        [
            (cells.x as usize).min(self.columns - 1),
            (cells.y as usize).min(self.rows - 1),
        ]
    }
}

impl<'a> Occluders<'a> {
    pub fn new(points: &'a [V3], triangles: Vec<[usize; 3]>) -> Self {
        let all_corners = triangles
            .iter()
            .flatten()
            .map(|&corner| points[corner].xy());
        let grid = Grid::over(bounds(all_corners), triangles.len());

        let mut cells = vec![Vec::new(); grid.columns * grid.rows];
        for (index, triangle) in (0..).zip(&triangles) {
            let corners = triangle.iter().map(|&corner| points[corner].xy());
            let [[left, bottom], [right, top]] = bounds(corners).map(|at| grid.place(at));
            for row in cells.chunks_mut(grid.columns).take(top + 1).skip(bottom) {
                for cell in &mut row[left..=right] {
                    cell.push(index);
                }
            }
        }
        Self {
            points,
            triangles,
            grid,
            cells,
        }
    }

    pub fn hide(&self, point: V3) -> bool {
        let [column, row] = self.grid.place(point.xy());
        let mut near = self.cells[row * self.grid.columns + column].iter();
        near.any(|&index| {
            let corners = self.triangles[index as usize].map(|corner| self.points[corner]);
            covers(corners, point)
        })
    }
}

fn covers(corners: [V3; 3], point: V3) -> bool {
    let [a, b, c] = corners.map(|corner| corner - point);
    // Each corner's weight is the area that the point makes with the other two.
    let weights = V3::new(
        b.xy().perp(&c.xy()),
        c.xy().perp(&a.xy()),
        a.xy().perp(&b.xy()),
    );
    weights.min() >= -OVERLAP * weights.sum() && weights.dot(&V3::new(a.z, b.z, c.z)) > 0.0
}

/// The corners of the box round some points, or the origin if there are none.
fn bounds(mut points: impl Iterator<Item = V2>) -> [V2; 2] {
    let first = points.next().unwrap_or_default();
    points.fold([first; 2], |[low, high], at| [low.inf(&at), high.sup(&at)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sloping_square_hides_only_what_is_behind_it() {
        let points = [
            [0.0, 0.0, 0.0],
            [2.0, 0.0, 2.0],
            [2.0, 2.0, 2.0],
            [0.0, 2.0, 0.0],
        ];
        let points = points.map(V3::from);
        let square = Occluders::new(&points, vec![[0, 1, 2], [0, 2, 3]]);

        assert!(square.hide(V3::new(1.5, 0.5, 1.4)));
        assert!(square.hide(V3::new(1.0, 1.0, 0.0)), "on the diagonal");
        assert!(!square.hide(V3::new(1.5, 0.5, 1.6)));
        assert!(!square.hide(V3::new(2.1, 0.5, -9.0)));
        assert!(!Occluders::new(&points, Vec::new()).hide(V3::zeros()));
    }
}
