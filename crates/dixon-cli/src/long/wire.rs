//! Values as words, for files and messages.

use std::borrow::Cow;

use dixon::sparse_interp::{Matrix, Values};

/// The number of points, that of the failed ones, those, and then each output's values.
pub(super) fn parts(values: &Values) -> Vec<Cow<'_, [u64]>> {
    let matrix = &values.matrix;
    let head = [matrix.columns(), values.failed.len()]
        .iter()
        .chain(&values.failed)
        .map(|&n| n as u64)
        .collect();
    [head].into_iter().chain((0..matrix.rows()).map(|output| matrix.row(output).into())).collect()
}

/// The inverse of [`parts`], joined, if `words` fit this many outputs.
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
