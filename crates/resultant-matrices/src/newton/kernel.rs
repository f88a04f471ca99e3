//! The kernel of a sparse complex matrix of full row rank.

use faer::Mat;
use faer::linalg::solvers::Solve;
use num_complex::Complex64;
use zp_arith::Random;

use super::lanczos::uniform;

/// Columns, ascending, with their entries, which are at most about 1.
type Row = Vec<(usize, Complex64)>;

/// An orthonormal basis.
pub(super) fn kernel(rows: &[Row], columns: usize) -> Mat<Complex64> {
    /// Newton's method makes up for this much.
    const TOLERANCE: f64 = 1e-8;
    let quick = by_complement(rows, columns, true);
    let is_small = |row: &Row, j: usize| {
        row.iter().map(|&(i, c)| c * quick[(i, j)]).sum::<Complex64>().norm() < TOLERANCE
    };
    if rows.iter().all(|row| (0..quick.ncols()).all(|j| is_small(row, j))) {
        quick
    } else {
        by_complement(rows, columns, false)
    }
}

/// With `substitute`, rows that end in distinct columns are solved for those, which leaves a much
/// smaller matrix to factor but may lose accuracy.
fn by_complement(rows: &[Row], columns: usize, substitute: bool) -> Mat<Complex64> {
    let (mut leaders, mut rest) = (vec![None; columns], Vec::new());
    for row in rows {
        match row.split_last().filter(|(last, _)| substitute && leaders[last.0].is_none()) {
            Some((&(column, leading), others)) => leaders[column] = Some((-leading.inv(), others)),
            None => rest.push(row),
        }
    }
    let free: Vec<usize> = (0..columns).filter(|&column| leaders[column].is_none()).collect();
    let solved =
        || leaders.iter().enumerate().filter_map(|(column, leader)| Some((column, (*leader)?)));
    // With random further rows, the last columns of the inverse span the kernel.
    let random = &mut Random::new(columns as u64);
    let mut completed = Mat::from_fn(free.len(), free.len(), |_, _| {
        Complex64::new(uniform(random), uniform(random))
    });
    for (i, row) in rest.iter().enumerate() {
        let mut dense = vec![Complex64::ZERO; columns];
        row.iter().for_each(|&(column, c)| dense[column] = c);
        for (column, (scale, others)) in solved().rev() {
            let factor = std::mem::take(&mut dense[column]) * scale;
            others.iter().for_each(|&(other, c)| dense[other] += factor * c);
        }
        let size = dense.iter().map(Complex64::l1_norm).fold(0.0, f64::max);
        free.iter().enumerate().for_each(|(j, &column)| completed[(i, j)] = dense[column] / size);
    }
    let count = columns - rows.len();
    let units = Mat::from_fn(free.len(), count, |i, j| {
        Complex64::from(f64::from(u8::from(i == rest.len() + j)))
    });
    let (values, mut basis) =
        (completed.partial_piv_lu().solve(&units), Mat::zeros(columns, count));
    for j in 0..count {
        free.iter().enumerate().for_each(|(i, &column)| basis[(column, j)] = values[(i, j)]);
        for (column, (scale, others)) in solved() {
            basis[(column, j)] =
                scale * others.iter().map(|&(other, c)| c * basis[(other, j)]).sum::<Complex64>();
        }
    }
    basis.qr().compute_thin_Q()
}
