use zp_arith::{Field, Matrix};

use crate::Selection;

/// A sparse matrix over a finite field: the value of some matrix at a random point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    pub(crate) field: Field,
    pub(crate) columns: usize,
    /// The entries other than 0, with their columns.
    pub(crate) rows: Vec<Vec<(usize, u64)>>,
}

impl Image {
    /// The matrix with the `entries`, each as row, column and value.
    ///
    /// # Panics
    /// If an entry lies outside the matrix.
    pub fn new(
        field: Field,
        rows: usize,
        columns: usize,
        entries: impl IntoIterator<Item = (usize, usize, u64)>,
    ) -> Self {
        let mut image = Self { field, columns, rows: vec![Vec::new(); rows] };
        for (row, column, value) in entries.into_iter().filter(|entry| entry.2 != 0) {
            assert!(column < columns, "there is no column {column}");
            image.rows[row].push((column, value));
        }
        image
    }

    /// The image with the entries of `matrix`.
    pub fn from_dense(field: Field, matrix: &Matrix) -> Self {
        let row = |i: usize| matrix.row(i).iter().enumerate().map(move |(j, &value)| (i, j, value));
        Self::new(field, matrix.rows(), matrix.columns(), (0..matrix.rows()).flat_map(row))
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows.len(), self.columns)
    }

    /// The entries other than 0, as row, column and value.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, u64)> {
        self.rows
            .iter()
            .enumerate()
            .flat_map(|(i, row)| row.iter().map(move |&(j, value)| (i, j, value)))
    }

    /// The submatrix.
    pub fn select(&self, selection: &Selection) -> Self {
        self.arranged(&selection.rows, &selection.columns)
    }

    /// The given rows and columns, in the given order.
    pub(crate) fn arranged(&self, rows: &[usize], columns: &[usize]) -> Self {
        let mut places = vec![None; self.columns];
        columns.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
        let row = |&i: &usize| {
            self.rows[i].iter().filter_map(|&(j, value)| Some((places[j]?, value))).collect()
        };
        Self { field: self.field, columns: columns.len(), rows: rows.iter().map(row).collect() }
    }

    /// The matrix with all its entries.
    pub fn to_dense(&self) -> Matrix {
        let mut matrix = Matrix::zeros(self.rows.len(), self.columns);
        self.entries().for_each(|(i, j, value)| matrix[(i, j)] = value);
        matrix
    }
}
