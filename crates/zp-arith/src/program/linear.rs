//! Sparse Gaussian elimination, recorded.

use super::{Recorder, Sum, Value};
use crate::is_odd_permutation;

/// A sparse row, as pairs of a column and its entry.
pub type SparseRow = Vec<(usize, Value)>;

/// A matrix in triangular form, from [`Recorder::eliminate`].
#[derive(Clone, Debug)]
pub struct Triangular {
    steps: Vec<Step>,
    /// The rows without a pivot: what is left of them lies in the barred columns.
    remaining: Vec<SparseRow>,
}

#[derive(Clone, Debug)]
struct Step {
    row: usize,
    column: usize,
    pivot: Value,
    /// `−1/pivot`.
    scale: Value,
    /// The row's other entries.
    entries: SparseRow,
}

/// The part that is yet to be eliminated. An entry stays an unreduced sum until it is needed.
struct Active {
    /// Sorted by column.
    rows: Vec<Vec<(usize, Sum)>>,
    /// The rows that have, or once had, an entry in each column.
    holders: Vec<Vec<usize>>,
    counts: Vec<usize>,
}

impl Recorder {
    /// Eliminates on the columns below `pivot_columns`, with Markowitz's rule against fill-in.
    ///
    /// Each entry of the triangular factors is recorded as one sum. A row may name a column once.
    pub fn eliminate(&mut self, rows: Vec<SparseRow>, pivot_columns: usize) -> Triangular {
        let mut active = Active::new(rows, pivot_columns);
        let mut steps = Vec::new();
        while let Some((row, column)) = active.cheapest(pivot_columns) {
            let pivot = self.sum(active.take(row, column).unwrap_or_default());
            let Some(inverse) = self.inv(pivot) else { continue };
            let (scale, entries) = (self.neg(inverse), active.finish_row(row, self));
            for other in std::mem::take(&mut active.holders[column]) {
                let entry = self.sum(active.take(other, column).unwrap_or_default());
                if !entry.is_zero() {
                    active.add_multiple(other, self.mul(entry, scale), &entries);
                }
            }
            steps.push(Step { row, column, pivot, scale, entries });
        }
        let remaining = (0..active.rows.len()).map(|row| active.finish_row(row, self));
        Triangular { steps, remaining: remaining.filter(|row| !row.is_empty()).collect() }
    }
}

impl Active {
    fn new(rows: Vec<SparseRow>, pivot_columns: usize) -> Self {
        let columns = rows.iter().flatten().map(|&(j, _)| j + 1).fold(pivot_columns, usize::max);
        let (holders, counts) = (vec![Vec::new(); columns], vec![0; columns]);
        let mut active = Self { rows: vec![Vec::new(); rows.len()], holders, counts };
        for (index, mut row) in rows.into_iter().enumerate() {
            row.retain(|(_, entry)| !entry.is_zero());
            row.sort_unstable_by_key(|&(column, _)| column);
            active.add_multiple(index, Value::ONE, &row);
        }
        active
    }

    /// The entry with the least product of its row's and its column's other entries, searched in
    /// the few shortest rows and columns.
    fn cheapest(&self, pivot_columns: usize) -> Option<(usize, usize)> {
        const SEARCHED: usize = 4;
        let shortest = |mut lines: Vec<(usize, usize)>| {
            if lines.len() > SEARCHED {
                lines.select_nth_unstable(SEARCHED);
                lines.truncate(SEARCHED);
            }
            lines.into_iter().map(|(_, index)| index)
        };
        let rows = self.rows.iter().map(Vec::len).zip(0..).filter(|&(length, _)| length > 0);
        let in_rows = shortest(rows.collect())
            .flat_map(|i| self.rows[i].iter().map(move |entry| (i, entry.0)));
        let columns =
            self.counts[..pivot_columns].iter().copied().zip(0..).filter(|&(count, _)| count > 0);
        let in_columns =
            shortest(columns.collect()).flat_map(|j| self.holders[j].iter().map(move |&i| (i, j)));
        let present = in_columns.filter(|&(i, j)| self.position(i, j).is_some());
        let candidates = in_rows.filter(|&(_, j)| j < pivot_columns).chain(present);
        candidates.min_by_key(|&(i, j)| ((self.rows[i].len() - 1) * (self.counts[j] - 1), i, j))
    }

    fn position(&self, row: usize, column: usize) -> Option<usize> {
        self.rows[row].binary_search_by_key(&column, |entry| entry.0).ok()
    }

    fn take(&mut self, row: usize, column: usize) -> Option<Sum> {
        let at = self.position(row, column)?;
        self.counts[column] -= 1;
        Some(self.rows[row].remove(at).1)
    }

    fn finish_row(&mut self, row: usize, recorder: &mut Recorder) -> SparseRow {
        let finish = |(column, sum): (usize, Sum)| {
            self.counts[column] -= 1;
            Some((column, recorder.sum(sum))).filter(|(_, entry)| !entry.is_zero())
        };
        std::mem::take(&mut self.rows[row]).into_iter().filter_map(finish).collect()
    }

    fn add_multiple(&mut self, target: usize, factor: Value, source: &SparseRow) {
        let row = &mut self.rows[target];
        let (old, mut at) = (row.len(), 0);
        for &(column, entry) in source {
            while at < old && row[at].0 < column {
                at += 1;
            }
            if at < old && row[at].0 == column {
                row[at].1.push((factor, entry));
            } else {
                row.push((column, vec![(factor, entry)]));
                self.holders[column].push(target);
                self.counts[column] += 1;
            }
        }
        if row.len() > old {
            row.sort_by_key(|entry| entry.0);
        }
    }
}

impl Triangular {
    /// The row and the column of each pivot; their number is the rank.
    pub fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.steps.iter().map(|step| (step.row, step.column))
    }

    /// Whether the barred columns depend on the others, so that the equations have a solution.
    pub fn is_consistent(&self) -> bool {
        self.remaining.is_empty()
    }

    /// The determinant, for a matrix with `size` rows and columns.
    pub fn determinant(&self, recorder: &mut Recorder, size: usize) -> Value {
        if self.steps.len() != size || self.pivots().any(|(row, column)| row.max(column) >= size) {
            return Value::ZERO;
        }
        let mut images = vec![0; size];
        self.pivots().for_each(|(row, column)| images[row] = column);
        let sign = if is_odd_permutation(&images) { recorder.neg(Value::ONE) } else { Value::ONE };
        self.steps.iter().fold(sign, |product, step| recorder.mul(product, step.pivot))
    }

    /// Fills in the pivot columns of `vector` so that the pivot rows times it are 0.
    ///
    /// # Panics
    /// If `vector` lacks an entry for a column.
    pub fn complete_kernel_vector(&self, recorder: &mut Recorder, vector: &mut [Value]) {
        for step in self.steps.iter().rev() {
            let rest =
                recorder.sum(step.entries.iter().map(|&(column, entry)| (entry, vector[column])));
            vector[step.column] = recorder.mul(rest, step.scale);
        }
    }
}
