//! The Dixon polynomial and its matrix.

use std::collections::BTreeSet;

use poly_matrix::determinant::{Method, Minors};
use poly_matrix::{PolyMatrix, Session};
use sparse_poly::{Poly, Terms};

use crate::{Construction, Result, ResultantMatrix, check_count};

/// The Dixon matrix, read off the determinant of the cancellation matrix.
///
/// Its rows belong to the monomials in the variables, and its columns to those in their barred
/// copies, each by ascending degree. It may be rectangular, singular or empty.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Dixon {}

impl Construction for Dixon {
    fn name(&self) -> &str {
        "dixon"
    }

    fn build(
        &self,
        polynomials: &[Poly],
        variables: &[usize],
        session: &mut Session,
    ) -> Result<ResultantMatrix> {
        Ok(bilinear_form(&dixon_polynomial(polynomials, variables, session)?, variables))
    }
}

/// The cancellation matrix, by divided differences: row k holds `(f(…, xₖ, …) − f(…, x̄ₖ, …))/(xₖ − x̄ₖ)`,
/// with the earlier variables barred. The barred variables follow the system's own, in order.
///
/// # Errors
/// [`crate::Error::WrongCount`].
pub fn cancellation_matrix(polynomials: &[Poly], variables: &[usize]) -> Result<PolyMatrix> {
    check_count(polynomials, variables)?;
    let (ring, own) = (polynomials[0].ring(), polynomials[0].variables());
    let wide = own + variables.len();
    let mut matrix = PolyMatrix::zeros(ring, wide, polynomials.len(), polynomials.len());
    for (column, polynomial) in polynomials.iter().enumerate() {
        let mut entries = vec![Terms::new(ring, wide); polynomials.len()];
        for (exponents, c) in polynomial.terms() {
            let mut term = exponents.to_vec();
            term.resize(wide, 0);
            entries[0].push(&term, c.clone());
            for (k, &variable) in variables.iter().enumerate() {
                let degree = exponents[variable];
                for barred in 0..degree {
                    (term[variable], term[own + k]) = (degree - 1 - barred, barred);
                    entries[k + 1].push(&term, c.clone());
                }
                (term[variable], term[own + k]) = (0, degree);
            }
        }
        entries
            .into_iter()
            .enumerate()
            .for_each(|(row, terms)| matrix.set(row, column, terms.finish()));
    }
    Ok(matrix)
}

/// The determinant of the [`cancellation_matrix`], in the same variables.
///
/// # Errors
/// [`crate::Error::WrongCount`], or a cancelled session.
pub fn dixon_polynomial(
    polynomials: &[Poly],
    variables: &[usize],
    session: &mut Session,
) -> Result<Poly> {
    Ok(Minors::default().determinant(&cancellation_matrix(polynomials, variables)?, session)?)
}

/// The matrix of a Dixon polynomial.
pub(crate) fn bilinear_form(polynomial: &Poly, variables: &[usize]) -> ResultantMatrix {
    let own = polynomial.variables() - variables.len();
    // With the two monomials in front, each entry's terms are consecutive.
    let others: Vec<usize> = (0..own).filter(|v| !variables.contains(v)).collect();
    let order: Vec<usize> = variables
        .iter()
        .copied()
        .chain(own..polynomial.variables())
        .chain(others.iter().copied())
        .collect();
    let (count, mut rest) = (variables.len(), vec![0; own]);
    let mut cells: Vec<(Vec<u32>, Terms)> = Vec::new();
    for (exponents, c) in polynomial.restricted(&order).terms() {
        let (monomials, tail) = exponents.split_at(2 * count);
        if cells.last().is_none_or(|(last, _)| last != monomials) {
            cells.push((monomials.to_vec(), Terms::new(polynomial.ring(), own)));
        }
        others.iter().zip(tail).for_each(|(&variable, &e)| rest[variable] = e);
        cells.last_mut().into_iter().for_each(|(_, terms)| terms.push(&rest, c.clone()));
    }
    let graded = |monomial: &[u32]| (monomial.iter().sum::<u32>(), monomial.to_vec());
    let [rows, columns] = [0, count].map(|start| {
        let distinct: BTreeSet<&[u32]> =
            cells.iter().map(|(monomials, _)| &monomials[start..start + count]).collect();
        let mut sorted: Vec<_> = distinct.into_iter().map(graded).collect();
        sorted.sort_unstable();
        sorted
    });
    let mut matrix = PolyMatrix::zeros(polynomial.ring(), own, rows.len(), columns.len());
    for (monomials, terms) in cells.into_iter().rev() {
        let (row, column) = (graded(&monomials[..count]), graded(&monomials[count..]));
        matrix.set(
            rows.partition_point(|m| *m < row),
            columns.partition_point(|m| *m < column),
            terms.finish(),
        );
    }
    let [rows, columns] =
        [rows, columns].map(|side| side.into_iter().map(|(_, monomial)| monomial).collect());
    ResultantMatrix { matrix, columns, rows: Some(rows) }
}
