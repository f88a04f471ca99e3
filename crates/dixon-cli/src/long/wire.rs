//! Values as words, for files and messages.

use dixon::sparse_interp::{Matrix, Values};

/// The number of points, that of the failed ones, those, and then each output's values.
pub(super) fn words(values: &Values) -> Vec<u64> {
    let matrix = &values.matrix;
    let mut words = Vec::with_capacity(2 + values.failed.len() + matrix.rows() * matrix.columns());
    words.extend(
        [matrix.columns(), values.failed.len()].iter().chain(&values.failed).map(|&n| n as u64),
    );
    (0..matrix.rows()).for_each(|output| words.extend_from_slice(matrix.row(output)));
    words
}

/// The inverse of [`words`], if `words` fit this many outputs.
pub(super) fn values(words: &[u64], outputs: usize) -> Option<Values> {
    let (&[points, failed], rest) = words.split_first_chunk()?;
    let (points, (failed, rows)) = (points as usize, rest.split_at_checked(failed as usize)?);
    (Some(rows.len()) == points.checked_mul(outputs)
        && failed.iter().all(|&point| point < points as u64))
    .then(|| {
        let mut values = Values::new(Matrix::from_rows(
            points,
            (0..outputs).map(|output| &rows[output * points..][..points]),
        ));
        values.failed = failed.iter().map(|&point| point as usize).collect();
        values
    })
}
