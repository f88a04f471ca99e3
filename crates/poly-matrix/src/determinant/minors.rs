use std::collections::BTreeSet;

use hashbrown::HashMap;
use rayon::prelude::*;
use smallvec::{SmallVec, smallvec};
use sparse_interp::Session;
use sparse_poly::{Poly, Unsorted};
use zp_arith::is_odd_permutation;

use super::forecast::{Forecast, Rival};
use super::{Method, size};
use crate::{Error, PolyMatrix, Result};

/// Expansion by minors, each computed once and those of one size in parallel (Gentleman and
/// Johnson, "Analysis of algorithms, a case study: determinants of matrices with polynomial
/// entries").
///
/// It takes up to n·2^n products of an entry and a minor, and no division. Rows are ordered to open
/// few columns at a time, and minors that the zero pattern rules out are skipped.
#[derive(Clone, Copy, Debug, Default)]
pub struct Minors {
    budget: Option<f64>,
    /// What another method would take for each term of the determinant.
    rival: Option<f64>,
}

/// The cost of one product of polynomials, before its terms, in products of terms.
pub(super) const OVERHEAD: f64 = 100.0;
/// Below this many products of terms, a level is not worth sharing among threads.
const PARALLEL_WORK: f64 = 20_000.0;
/// A plan with more products than this would not fit in memory, even without their terms.
const MAX_PRODUCTS: f64 = 1e8;

/// A set of columns.
type Columns = SmallVec<[u64; 2]>;

/// One term of a minor: a smaller minor, a place in the new row, and whether the sign is minus.
pub(super) type Cofactor = (u32, u32, bool);

impl Minors {
    /// Gives up with [`Error::OverBudget`] once the expansion is bound to take more than this many
    /// products of terms, weighted by the length of their coefficients.
    pub fn with_budget(self, budget: f64) -> Self {
        Self { budget: Some(budget), ..self }
    }

    /// The products of polynomials that the expansion of `matrix` takes.
    ///
    /// # Errors
    /// As [`Method::determinant`].
    pub fn products(matrix: &PolyMatrix, session: &mut Session) -> Result<usize> {
        size(matrix)?;
        let levels = plan(matrix, &narrow_first(matrix), MAX_PRODUCTS, session)?;
        Ok(levels.iter().flatten().map(|cofactors| cofactors.len()).sum())
    }

    /// Gives up once a method that takes `rival` products of terms for each term of the determinant
    /// looks faster.
    pub(super) fn against(self, rival: f64) -> Self {
        Self { rival: Some(rival), ..self }
    }
}

impl Method for Minors {
    fn name(&self) -> &str {
        "minors"
    }

    fn determinant(&self, matrix: &PolyMatrix, session: &mut Session) -> Result<Poly> {
        let (size, order) = (size(matrix)?, narrow_first(matrix));
        let mut budget = self.budget.unwrap_or(f64::INFINITY);
        let rival = self.rival.map(|per_term| Rival::new(matrix, per_term));
        let allowance =
            rival.as_ref().map_or(MAX_PRODUCTS, Rival::allowance).min(budget / OVERHEAD);
        let levels = plan(matrix, &order, allowance, session)?;
        let mut forecast = Forecast::new(matrix, &order, &levels);
        let (zero, mut minors) =
            (Unsorted::from(matrix.constant(0)), vec![Unsorted::from(matrix.constant(1))]);
        for (done, (level, &row)) in levels.iter().zip(&order).enumerate() {
            let entries: Vec<[Unsorted; 2]> =
                matrix.row(row).iter().map(|(_, f)| [f.clone().into(), (-f).into()]).collect();
            let factors = |&(minor, place, minus): &Cofactor| {
                (&entries[place as usize][usize::from(minus)], &minors[minor as usize])
            };
            let work: f64 =
                level.iter().flatten().map(factors).map(|(a, b)| product_cost(a, b)).sum();
            budget -= work;
            // In the first half of the rows, the levels to come are at least as costly as this one.
            if budget < work * size.saturating_sub(2 * done + 2) as f64 / 2.0 {
                return Err(Error::OverBudget);
            }
            forecast.observe(&minors);
            if rival.as_ref().is_some_and(|rival| rival.wins(&forecast, work)) {
                return Err(Error::OverBudget);
            }
            let expand = |cofactors: &Vec<Cofactor>| {
                session.report()?;
                let products: Vec<_> = cofactors
                    .iter()
                    .map(factors)
                    .filter(|(_, minor)| minor.term_count() > 0)
                    .collect();
                Ok(Unsorted::sum_of_products(&products).unwrap_or_else(|| zero.clone()))
            };
            if work > PARALLEL_WORK {
                let larger = level.par_iter().map(expand).collect::<Result<_>>()?;
                std::mem::replace(&mut minors, larger).into_par_iter().for_each(drop);
            } else {
                minors = level.iter().map(expand).collect::<Result<_>>()?;
            }
            session
                .advance(minors.iter().map(Unsorted::term_count).sum(), Some((done + 1, size)))?;
        }
        let determinant = Poly::from(minors.pop().unwrap_or(zero));
        Ok(if is_odd_permutation(&order) { -&determinant } else { determinant })
    }
}

/// In products of terms with one-word coefficients.
fn product_cost(a: &Unsorted, b: &Unsorted) -> f64 {
    let [x, y] = [a, b].map(|factor| factor.coefficient_bits());
    OVERHEAD + weight(x as f64, y as f64) * a.term_count() as f64 * b.term_count() as f64
}

/// The cost of a product of terms whose coefficients have so many bits.
pub(super) fn weight(x: f64, y: f64) -> f64 {
    if x.max(y) < 64.0 { 1.0 } else { 12.0 + (x / 64.0).ceil() * (y / 64.0).ceil() / 3.0 }
}

/// Orders the rows so that each opens few new columns, and among those light ones first. Of
/// equally light ones, those that bring few new variables keep the minors short for longest.
fn narrow_first(matrix: &PolyMatrix) -> Vec<usize> {
    let weights: Vec<usize> = (0..matrix.rows())
        .map(|i| matrix.row(i).iter().map(|(_, f)| f.term_count()).sum())
        .collect();
    let (mut order, mut opened): (Vec<usize>, _) =
        ((0..matrix.rows()).collect(), vec![false; matrix.columns()]);
    let variables = |i: usize| {
        let held = matrix
            .row(i)
            .iter()
            .flat_map(|(_, f)| f.degrees().into_iter().zip(0..).filter(|&(degree, _)| degree > 0));
        held.map(|(_, variable)| variable).collect::<BTreeSet<usize>>()
    };
    let mut fresh: Vec<BTreeSet<usize>> = (0..matrix.rows()).map(variables).collect();
    for done in 0..order.len() {
        let key = |&at: &usize| {
            (
                matrix.row(order[at]).iter().filter(|entry| !opened[entry.0]).count(),
                weights[order[at]],
                fresh[order[at]].len(),
            )
        };
        let best = (done..order.len()).min_by_key(key).unwrap_or(done);
        order[done..=best].rotate_right(1);
        matrix.row(order[done]).iter().for_each(|entry| opened[entry.0] = true);
        for variable in std::mem::take(&mut fresh[order[done]]) {
            fresh.iter_mut().for_each(|others| _ = others.remove(&variable));
        }
    }
    order
}

/// For each row in `order`, the cofactors of each minor that ends with it and can be completed.
fn plan(
    matrix: &PolyMatrix,
    order: &[usize],
    mut allowance: f64,
    session: &Session,
) -> Result<Vec<Vec<Vec<Cofactor>>>> {
    let has = |set: &Columns, column: usize| set[column / 64] >> (column % 64) & 1 == 1;
    let mut last_row = vec![0; order.len()];
    order
        .iter()
        .enumerate()
        .for_each(|(at, &row)| matrix.row(row).iter().for_each(|entry| last_row[entry.0] = at));
    let mut sets: Vec<Columns> = vec![smallvec![0; order.len().div_ceil(64)]];
    let mut levels = Vec::new();
    for (at, &row) in order.iter().enumerate() {
        session.report()?;
        // A column that no later row touches has to be in the minor by now.
        let closing: Vec<usize> =
            (0..order.len()).filter(|&column| last_row[column] == at).collect();
        let (mut indices, mut grown) = (HashMap::<Columns, usize>::new(), Vec::new());
        let mut level: Vec<Vec<Cofactor>> = Vec::new();
        for (minor, set) in sets.iter().enumerate() {
            for (place, &(column, _)) in matrix.row(row).iter().enumerate() {
                if has(set, column) || closing.iter().any(|&due| due != column && !has(set, due)) {
                    continue;
                }
                let later =
                    set[column / 64 + 1..].iter().map(|word| word.count_ones()).sum::<u32>();
                let minus = (later + (set[column / 64] >> (column % 64)).count_ones()) % 2 == 1;
                let mut larger = set.clone();
                larger[column / 64] |= 1 << (column % 64);
                let index = *indices.entry(larger).or_insert_with_key(|larger| {
                    grown.push(larger.clone());
                    level.push(Vec::new());
                    level.len() - 1
                });
                level[index].push((minor as u32, place as u32, minus));
                allowance -= 1.0;
            }
            if allowance < 0.0 {
                return Err(Error::OverBudget);
            }
        }
        sets = grown;
        levels.push(level);
    }
    for at in (1..levels.len()).rev() {
        let mut needed = vec![false; levels[at - 1].len()];
        levels[at].iter().flatten().for_each(|cofactor| needed[cofactor.0 as usize] = true);
        levels[at - 1]
            .iter_mut()
            .zip(needed)
            .filter(|(_, needed)| !needed)
            .for_each(|(cofactors, _)| cofactors.clear());
    }
    Ok(levels)
}
