//! The simplex method in integers, so that no result depends on rounding.

use sparse_poly::Integer;

/// Each basic variable as `(constant + Σ coefficient·nonbasic)/denominator`, where the nonbasic
/// variables stand at 0. Every entry is a minor of the first dictionary, so divisions are exact.
///
/// Variables are numbered, the first columns before the first rows. Those below `signed` may not be
/// negative; the others are only watched.
#[derive(Clone, Debug)]
pub(crate) struct Dictionary {
    /// The variable of each row, and its coefficients followed by its constant.
    rows: Vec<(usize, Vec<Integer>)>,
    columns: Vec<usize>,
    /// Positive.
    pub(crate) denominator: Integer,
    signed: usize,
}

/// `(a·b − c·d)/divisor`, which is whole.
fn cross(a: &Integer, b: &Integer, c: &Integer, d: &Integer, divisor: &Integer) -> Integer {
    let small = || {
        let difference = a
            .to_i64()?
            .checked_mul(b.to_i64()?)?
            .checked_sub(c.to_i64()?.checked_mul(d.to_i64()?)?)?;
        if divisor.is_one() { Some(difference) } else { difference.checked_div(divisor.to_i64()?) }
    };
    small()
        .map_or_else(|| (&(a * b) - &(c * d)).exact_div(divisor).unwrap_or_default(), Integer::from)
}

fn is_positive(value: &Integer) -> bool {
    !value.is_negative() && !value.is_zero()
}

impl Dictionary {
    /// `rows` hold a variable, a coefficient for each of `columns`, and a constant.
    pub(crate) fn new(
        columns: Vec<usize>,
        rows: impl IntoIterator<Item = (usize, Vec<i64>)>,
        signed: usize,
    ) -> Self {
        let rows = rows
            .into_iter()
            .map(|(variable, row)| (variable, row.into_iter().map(Integer::from).collect()));
        Self { rows: rows.collect(), columns, denominator: Integer::ONE, signed }
    }

    fn row_of(&self, variable: usize) -> Option<usize> {
        self.rows.iter().position(|row| row.0 == variable)
    }

    fn constant(&self, row: usize) -> &Integer {
        &self.rows[row].1[self.columns.len()]
    }

    /// Exchanges the variables of a row and a column.
    fn pivot(&mut self, row: usize, column: usize) {
        let mut leaving = std::mem::take(&mut self.rows[row].1);
        let (mut pivot, mut old) = (std::mem::take(&mut leaving[column]), self.denominator.clone());
        // The row, solved for the column's variable over the denominator |pivot|.
        if pivot.is_negative() {
            (pivot, leaving[column]) = (-&pivot, -&old);
        } else {
            leaving.iter_mut().for_each(|entry| *entry = -&*entry);
            leaving[column] = old.clone();
        }
        for (_, entries) in self.rows.iter_mut().filter(|row| !row.1.is_empty()) {
            let factor = -&std::mem::take(&mut entries[column]);
            if !factor.is_zero() || pivot != old {
                entries
                    .iter_mut()
                    .zip(&leaving)
                    .for_each(|(entry, other)| *entry = cross(entry, &pivot, &factor, other, &old));
            }
        }
        std::mem::swap(&mut old, &mut pivot);
        (self.rows[row].1, self.denominator) = (leaving, old);
        std::mem::swap(&mut self.rows[row].0, &mut self.columns[column]);
    }

    /// Lets a nonbasic variable take any sign, and forgets it. False if no row holds it.
    pub(crate) fn release(&mut self, variable: usize) -> bool {
        let column = self.columns.iter().position(|&known| known == variable);
        let place =
            column.and_then(|j| Some((self.rows.iter().position(|row| !row.1[j].is_zero())?, j)));
        place.map(|(row, column)| (self.pivot(row, column), self.rows.remove(row))).is_some()
    }

    /// Pivots until no signed variable is negative; false if that cannot be.
    pub(crate) fn make_feasible(&mut self) -> bool {
        /// Greedy pivots may cycle, so after so many, Bland's rule takes over.
        const GREEDY: usize = 12;
        for step in 0.. {
            let negative = (0..self.rows.len())
                .filter(|&i| self.rows[i].0 < self.signed && self.constant(i).is_negative());
            let size = |value: &Integer| {
                if step < GREEDY { value.to_i64().map_or(u64::MAX, i64::unsigned_abs) } else { 0 }
            };
            let Some(row) = negative.min_by_key(|&i| (!size(self.constant(i)), self.rows[i].0))
            else {
                break;
            };
            let raising = (0..self.columns.len()).filter(|&j| is_positive(&self.rows[row].1[j]));
            let Some(column) =
                raising.min_by_key(|&j| (!size(&self.rows[row].1[j]), self.columns[j]))
            else {
                return false;
            };
            self.pivot(row, column);
        }
        true
    }

    /// The dictionary with `variable` held at `value`, if that is feasible. Only a watched variable
    /// may have a value other than 0.
    pub(crate) fn fixed(&self, variable: usize, value: i64) -> Option<Self> {
        let mut fixed = self.clone();
        if let Some(row) = self.row_of(variable) {
            fixed.rows[row].1[self.columns.len()] =
                self.constant(row) - &(&self.denominator * &value.into());
            let Some(column) = (0..self.columns.len()).find(|&j| !self.rows[row].1[j].is_zero())
            else {
                return fixed.constant(row).is_zero().then_some(fixed);
            };
            fixed.pivot(row, column);
        }
        let column = fixed.columns.iter().position(|&known| known == variable)?;
        fixed.columns.remove(column);
        fixed.rows.iter_mut().for_each(|row| drop(row.1.remove(column)));
        fixed.make_feasible().then_some(fixed)
    }

    /// Whether one point is left, at which no variable that is not fixed is 0.
    pub(crate) fn is_simple_vertex(&self) -> bool {
        self.columns.is_empty() && (0..self.rows.len()).all(|row| !self.constant(row).is_zero())
    }

    /// The numerator of the greatest, or else the least, value of a watched variable that has one.
    pub(crate) fn optimize(&mut self, variable: usize, greatest: bool) -> Option<Integer> {
        let objective = self.row_of(variable)?;
        loop {
            let gains = |&j: &usize| {
                !self.rows[objective].1[j].is_zero()
                    && self.rows[objective].1[j].is_negative() != greatest
            };
            let Some(column) =
                (0..self.columns.len()).filter(gains).min_by_key(|&j| self.columns[j])
            else {
                return Some(self.constant(objective).clone());
            };
            let blocking = (0..self.rows.len())
                .filter(|&i| self.rows[i].0 < self.signed && self.rows[i].1[column].is_negative());
            let tighter = |a: usize, b: usize| {
                let lead = cross(
                    self.constant(a),
                    &self.rows[b].1[column],
                    self.constant(b),
                    &self.rows[a].1[column],
                    &Integer::ONE,
                );
                if is_positive(&lead) || (lead.is_zero() && self.rows[a].0 < self.rows[b].0) {
                    a
                } else {
                    b
                }
            };
            self.pivot(blocking.reduce(tighter)?, column);
        }
    }
}
