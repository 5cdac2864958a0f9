//! Sparse Hermitian equations with three unknowns at each node, solved by faer's Cholesky factorisation.
//!
//! It runs on one thread and column by column. faer's blocked method is hardly faster on matrices
//! this small, and it picks its vector instructions by processor, which would change the last
//! digits of the results from one machine to another.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LltRef, SymbolicCholesky, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, amd};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMat};
use faer::{Conj, MatMut, Par, Side, c64};
use nalgebra::Matrix3;

/// The unknowns at a node.
pub const AXES: usize = 3;

/// Which nodes are joined, and the order that keeps the factor sparse. It is the costlier half of a
/// factorisation, and serves every matrix on the same mesh.
pub struct Pattern {
    /// Each node's place in that order.
    ranks: Vec<usize>,
    /// By rank, the ranks up to its own that it is joined to, in rising order.
    earlier: Vec<Vec<usize>>,
    /// The blocks on and above the diagonal.
    blocks: SymbolicSparseColMat<usize>,
    factor: SymbolicCholesky<usize>,
}

/// A Hermitian matrix that is being summed from blocks.
pub struct Matrix<'a> {
    pattern: &'a Pattern,
    values: Vec<c64>,
}

/// The factor L of a matrix L Lᴴ.
pub struct Cholesky<'a> {
    pattern: &'a Pattern,
    values: Vec<c64>,
}

impl Pattern {
    /// Each element joins all its nodes to each other.
    pub fn of<const N: usize>(nodes: usize, elements: &[[usize; N]]) -> Option<Self> {
        let mut joined = vec![Vec::new(); nodes];
        for element in elements {
            element
                .iter()
                .for_each(|&node| joined[node].extend(element));
        }
        for others in &mut joined {
            others.sort_unstable();
            others.dedup();
        }

        let graph = sparse_columns(joined.iter().map(|others| others.iter().copied()));
        let mut order = vec![0; nodes];
        let mut ranks = vec![0; nodes];
        let mut scratch = MemBuffer::new(amd::order_scratch::<usize>(nodes, graph.compute_nnz()));
        let stack = MemStack::new(&mut scratch);
        amd::order(
            &mut order,
            &mut ranks,
            graph.as_ref(),
            Default::default(),
            stack,
        )
        .ok()?;

        let earlier_than = |&node: &usize| {
            let mut earlier: Vec<usize> = joined[node].iter().map(|&other| ranks[other]).collect();
            earlier.retain(|&rank| rank <= ranks[node]);
            earlier.sort_unstable();
            earlier
        };
        let earlier: Vec<Vec<usize>> = order.iter().map(earlier_than).collect();

        // Each column stops at the diagonal.
        let rows_of = |column: usize| {
            let rows = earlier[column / AXES]
                .iter()
                .flat_map(|&rank| AXES * rank..AXES * (rank + 1));
            rows.filter(move |&row| row <= column)
        };
        let blocks = sparse_columns((0..AXES * nodes).map(rows_of));

        let by_columns = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SIMPLICIAL,
            ..Default::default()
        };
        let as_it_is = SymmetricOrdering::Identity;
        let factor =
            factorize_symbolic_cholesky(blocks.as_ref(), Side::Upper, as_it_is, by_columns);
        Some(Self {
            ranks,
            earlier,
            factor: factor.ok()?,
            blocks,
        })
    }

    pub fn zeros(&self) -> Matrix<'_> {
        Matrix {
            pattern: self,
            values: vec![c64::default(); self.blocks.compute_nnz()],
        }
    }
}

/// A square pattern, from the rising rows of each column.
fn sparse_columns(
    columns: impl Iterator<Item = impl Iterator<Item = usize>>,
) -> SymbolicSparseColMat<usize> {
    let mut starts = vec![0];
    let mut rows = Vec::new();
    for column in columns {
        rows.extend(column);
        starts.push(rows.len());
    }
    let size = starts.len() - 1;
    SymbolicSparseColMat::new_checked(size, size, starts, None, rows)
}

impl<'a> Matrix<'a> {
    /// Adds the block between two joined nodes, and so its adjoint between them the other way.
    pub fn add(&mut self, row_node: usize, column_node: usize, block: Matrix3<c64>) {
        let Pattern {
            ranks,
            earlier,
            blocks,
            ..
        } = self.pattern;
        let (above, own, block) = match [ranks[row_node], ranks[column_node]] {
            [row, column] if row <= column => (row, column, block),
            [row, column] => (column, row, block.adjoint()),
        };

        let first_row = AXES * earlier[own].partition_point(|&rank| rank < above);
        for axis in 0..AXES {
            let column = &mut self.values[blocks.col_range(AXES * own + axis)];
            for (value, part) in column[first_row..].iter_mut().zip(&block.column(axis)) {
                *value += part;
            }
        }
    }

    /// Factors the matrix, with each entry of its diagonal raised by a share of itself. Returns
    /// `None` if it is not positive definite even then.
    pub fn factor(mut self, added_share: f64) -> Option<Cholesky<'a>> {
        let pattern @ Pattern { blocks, factor, .. } = self.pattern;
        for &column_end in &blocks.col_ptr()[1..] {
            self.values[column_end - 1] *= 1.0 + added_share;
        }

        let mut values = vec![c64::default(); factor.len_val()];
        let scratch = factor.factorize_numeric_llt_scratch::<c64>(Par::Seq, Default::default());
        factor
            .factorize_numeric_llt(
                &mut values,
                SparseColMatRef::new(blocks.as_ref(), &self.values),
                Side::Upper,
                Default::default(),
                Par::Seq,
                MemStack::new(&mut MemBuffer::new(scratch)),
                Default::default(),
            )
            .ok()?;
        Some(Cholesky { pattern, values })
    }
}

impl Cholesky<'_> {
    /// Replaces a right-hand side, which is by node and then by axis, with the solution for it.
    pub fn solve(&self, vector: &mut [c64]) {
        let Pattern { ranks, factor, .. } = self.pattern;
        let place = |index: usize| AXES * ranks[index / AXES] + index % AXES;
        let mut ordered = vec![c64::default(); vector.len()];
        vector
            .iter()
            .enumerate()
            .for_each(|(index, &value)| ordered[place(index)] = value);

        let scratch = factor.solve_in_place_scratch::<c64>(1, Par::Seq);
        LltRef::new(factor, &self.values).solve_in_place_with_conj(
            Conj::No,
            MatMut::from_column_major_slice_mut(&mut ordered, factor.nrows(), 1),
            Par::Seq,
            MemStack::new(&mut MemBuffer::new(scratch)),
        );
        vector
            .iter_mut()
            .enumerate()
            .for_each(|(index, value)| *value = ordered[place(index)]);
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;
    use crate::numeric::lattice;

    #[test]
    fn a_ring_of_nodes_is_solved_as_its_dense_matrix_is() {
        const NODES: usize = 7;
        let entry = |index: usize| c64::new(lattice(index).x - 0.5, lattice(index).y - 0.5);
        let links: Vec<[usize; 2]> = (0..NODES).map(|node| [node, (node + 3) % NODES]).collect();
        let pattern = Pattern::of(NODES, &links).unwrap();

        let mut sparse = pattern.zeros();
        let mut dense = DMatrix::from_diagonal_element(AXES * NODES, AXES * NODES, c64::from(9.0));
        for &[a, b] in &links {
            let block = Matrix3::from_fn(|i, j| entry(9 * a + 3 * i + j));
            sparse.add(a, a, Matrix3::from_diagonal_element(c64::from(9.0)));
            sparse.add(a, b, block);
            dense
                .fixed_view_mut::<3, 3>(AXES * a, AXES * b)
                .copy_from(&block);
            dense
                .fixed_view_mut::<3, 3>(AXES * b, AXES * a)
                .copy_from(&block.adjoint());
        }

        let exact = DVector::from_fn(AXES * NODES, |index, _| entry(100 + index));
        let mut found = dense * &exact;
        sparse.factor(0.0).unwrap().solve(found.as_mut_slice());
        assert!((found - exact).norm() < 1e-12);
        assert!(pattern.zeros().factor(0.0).is_none());
    }
}
