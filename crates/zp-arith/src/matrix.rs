//! Dense matrices and Gaussian elimination.

use std::ops::{Index, IndexMut};

use crate::Field;

/// Pivot rows that are subtracted together, so that they share one reduction.
const PANEL: usize = 16;

/// A dense matrix of field elements, stored by rows and indexed by `(row, column)`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    entries: Vec<u64>,
}

/// The outcome of elimination: the pivots, in the order of their rows.
///
/// The rows are the first independent ones, and so are the columns, taken as a set.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Echelon {
    /// The row and the column of each pivot.
    pub pivots: Vec<(usize, usize)>,
    /// The product of the pivots.
    pub product: u64,
}

impl Matrix {
    /// The zero matrix.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, entries: vec![0; rows * columns] }
    }

    /// The matrix with the entries `entry(row, column)`.
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> u64,
    ) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        (0..rows).for_each(|i| entries.extend((0..columns).map(|j| entry(i, j))));
        Self { rows, columns, entries }
    }

    /// The matrix with these rows.
    ///
    /// # Panics
    /// If a row does not have `columns` entries.
    pub fn from_rows<R: AsRef<[u64]>>(columns: usize, rows: impl IntoIterator<Item = R>) -> Self {
        let mut matrix = Self::zeros(0, columns);
        for row in rows {
            assert_eq!(row.as_ref().len(), columns, "row {} has the wrong length", matrix.rows);
            matrix.entries.extend_from_slice(row.as_ref());
            matrix.rows += 1;
        }
        matrix
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Row `i`.
    #[inline]
    pub fn row(&self, i: usize) -> &[u64] {
        &self.entries[i * self.columns..(i + 1) * self.columns]
    }

    /// Row `i`, to change.
    #[inline]
    pub fn row_mut(&mut self, i: usize) -> &mut [u64] {
        &mut self.entries[i * self.columns..(i + 1) * self.columns]
    }

    /// A copy of column `j`.
    pub fn column(&self, j: usize) -> Vec<u64> {
        (0..self.rows).map(|i| self[(i, j)]).collect()
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)])
    }

    /// The given rows and columns, in the given order.
    pub fn submatrix(&self, rows: &[usize], columns: &[usize]) -> Self {
        Self::from_fn(rows.len(), columns.len(), |i, j| self[(rows[i], columns[j])])
    }

    /// The product `self·right`.
    ///
    /// # Panics
    /// If the inner dimensions differ.
    pub fn mul(&self, right: &Self, field: &Field) -> Self {
        assert_eq!(self.columns, right.rows);
        let mut product = Self::zeros(self.rows, right.columns);
        for i in 0..self.rows {
            let terms = self.row(i).iter().enumerate().map(|(k, &c)| (c, right.row(k)));
            field.add_combination(product.row_mut(i), terms);
        }
        product
    }

    /// Eliminates in place, in cubic time. Rows without a pivot become zero; the others are scaled
    /// to a pivot of 1, which with `reduced` is alone in its column. No row moves.
    pub fn eliminate(&mut self, field: &Field, reduced: bool) -> Echelon {
        let mut echelon = Echelon { pivots: Vec::new(), product: 1 };
        let mut next = 0;
        while next < self.rows && echelon.pivots.len() < self.columns {
            let (start, found) = (next, echelon.pivots.len());
            let mut panel: Vec<(usize, Vec<u64>)> = Vec::new();
            while next < self.rows && panel.len() < PANEL {
                let row = self.row_mut(next);
                subtract_panel(field, row, &panel, 0);
                if let Some(column) = row.iter().position(|&entry| entry != 0) {
                    echelon.pivots.push((next, column));
                    echelon.product = field.mul(echelon.product, row[column]);
                    let inverse = field.inv(row[column]);
                    field.scale(&mut row[column..], inverse);
                    for (_, earlier) in panel.iter_mut().filter(|(_, r)| r[column] != 0) {
                        let factor = field.neg(earlier[column]);
                        field.add_scaled(&mut earlier[column..], factor, &row[column..]);
                    }
                    panel.push((column, row.to_vec()));
                }
                next += 1;
            }
            for (&(i, _), (_, row)) in echelon.pivots[found..].iter().zip(&panel) {
                self.row_mut(i).copy_from_slice(row);
            }
            let first = panel.iter().map(|&(column, _)| column).min().unwrap_or(0);
            for i in (0..if reduced { start } else { 0 }).chain(next..self.rows) {
                subtract_panel(field, self.row_mut(i), &panel, first);
            }
        }
        echelon
    }

    /// The rank.
    pub fn rank(&self, field: &Field) -> usize {
        self.clone().eliminate(field, false).pivots.len()
    }

    /// The determinant, or 0 if the matrix is not square.
    pub fn determinant(mut self, field: &Field) -> u64 {
        let echelon = self.eliminate(field, false);
        if echelon.pivots.len() < self.rows.max(self.columns) {
            return 0;
        }
        let columns: Vec<usize> = echelon.pivots.iter().map(|&(_, column)| column).collect();
        if is_odd_permutation(&columns) { field.neg(echelon.product) } else { echelon.product }
    }

    /// The solution `X` of `self·X = right`, or `None` unless `self` is square and regular.
    pub fn solve(&self, right: &Self, field: &Field) -> Option<Self> {
        let size = self.rows;
        if self.columns != size || right.rows != size {
            return None;
        }
        let rows = (0..size).map(|i| [self.row(i), right.row(i)].concat());
        let mut augmented = Self::from_rows(size + right.columns, rows);
        let mut pivots = augmented.eliminate(field, true).pivots;
        pivots.retain(|&(_, column)| column < size);
        pivots.sort_unstable_by_key(|&(_, column)| column);
        let rows = pivots.iter().map(|&(row, _)| &augmented.row(row)[size..]);
        (pivots.len() == size).then(|| Self::from_rows(right.columns, rows))
    }

    /// The inverse, or `None` unless the matrix is square and regular.
    pub fn inverse(&self, field: &Field) -> Option<Self> {
        self.solve(&Self::from_fn(self.rows, self.rows, |i, j| u64::from(i == j)), field)
    }
}

/// Clears the pivot columns of `row` with rows that are reduced among themselves and are zero
/// before the column `first`.
fn subtract_panel(field: &Field, row: &mut [u64], panel: &[(usize, Vec<u64>)], first: usize) {
    let mut factors = [0; PANEL];
    factors.iter_mut().zip(panel).for_each(|(f, (column, _))| *f = field.neg(row[*column]));
    let terms = factors.into_iter().zip(panel).map(|(factor, (_, row))| (factor, &row[first..]));
    field.add_combination(&mut row[first..], terms);
}

/// Whether the permutation `i ↦ images[i]` of `0..n` is odd.
///
/// # Panics
/// If an image is `n` or more.
pub fn is_odd_permutation(images: &[usize]) -> bool {
    let (mut seen, mut odd) = (vec![false; images.len()], false);
    for start in 0..images.len() {
        let mut at = start;
        while !std::mem::replace(&mut seen[at], true) {
            odd ^= at != start;
            at = images[at];
        }
    }
    odd
}

impl Index<(usize, usize)> for Matrix {
    type Output = u64;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &u64 {
        &self.row(i)[j]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut u64 {
        &mut self.row_mut(i)[j]
    }
}
