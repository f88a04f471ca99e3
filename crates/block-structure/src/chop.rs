use crate::{Image, Selection, link};

/// A regular submatrix of the largest size: the first independent rows and columns.
///
/// Takes cubic time in the size of each connected part (Shivji's Chop). If the point of the image
/// was a zero of every maximal minor, the selection is too small; never is it singular.
pub fn chop(image: &Image) -> Selection {
    chop_in_order(image, |row| row, |column| column)
}

/// Like [`chop`], but prefers the rows and the columns with the least keys.
///
/// A column that ranks last is chosen exactly if it is independent of all the others.
pub fn chop_in_order<K: Ord>(
    image: &Image,
    row_key: impl Fn(usize) -> K,
    column_key: impl Fn(usize) -> K,
) -> Selection {
    let (mut rows, mut columns) = (Vec::new(), Vec::new());
    for mut part in link(image) {
        part.rows.sort_by_key(|&row| row_key(row));
        part.columns.sort_by_key(|&column| column_key(column));
        for (i, j) in image
            .arranged(&part.rows, &part.columns)
            .to_dense()
            .eliminate(&image.field, false)
            .pivots
        {
            rows.push(part.rows[i]);
            columns.push(part.columns[j]);
        }
    }
    Selection::new(rows, columns)
}
