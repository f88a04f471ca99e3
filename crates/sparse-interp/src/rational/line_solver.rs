//! The unknown coefficients of a fraction in z, on many lines at once.

use zp_arith::{Field, Matrix, ProductTree, Random, Recorder, UniPoly, Value};

use super::target::{DENOMINATOR, NUMERATOR};
use crate::{Error, Result};

/// Past this many multiplications for a line, the Euclidean algorithm on each line is cheaper than
/// the linear system, though it needs a point for every coefficient.
const MAX_WORK: usize = 1 << 20;

/// A coefficient, as the side of the fraction and the power of z.
pub(super) type Place = (usize, usize);

/// Coefficients that are neither unknown nor known are 0. The nodes are the powers of `ratio`.
pub(super) struct LineSolver {
    pub(super) field: Field,
    pub(super) ratio: u64,
    pub(super) unknown: Vec<Place>,
    /// The first is not 0 on any line.
    pub(super) known: Vec<Place>,
}

impl LineSolver {
    fn powers(places: &[Place], side: usize) -> Vec<usize> {
        places.iter().filter(|place| place.0 == side).map(|place| place.1).collect()
    }

    fn degree(&self, side: usize) -> usize {
        self.unknown
            .iter()
            .chain(&self.known)
            .filter(|place| place.0 == side)
            .map(|place| place.1)
            .max()
            .unwrap_or(0)
    }

    fn is_large(&self) -> bool {
        let (all, below) = (self.unknown.len(), Self::powers(&self.unknown, DENOMINATOR).len());
        all * (below * below + all + self.known.len()) > MAX_WORK
    }

    /// The number of nodes that a line needs.
    pub(super) fn nodes(&self) -> usize {
        if self.is_large() {
            self.degree(NUMERATOR) + self.degree(DENOMINATOR) + 1
        } else {
            self.unknown.len()
        }
    }

    /// The unknown coefficients on each line, from the `values` by node and the `known` ones.
    pub(super) fn solve(
        &self,
        values: &Matrix,
        known: &[Vec<u64>],
        random: &mut Random,
    ) -> Result<Matrix> {
        if self.is_large() {
            return self.solve_each(values, known).ok_or(Error::Unlucky);
        }
        let (count, mut recorder) = (self.nodes(), Recorder::new(self.field));
        let inputs = recorder.inputs(&self.field.random_vector(count + known.len(), random));
        let outputs =
            self.record(&mut recorder, &inputs[..count], &inputs[count..]).ok_or(Error::Unlucky)?;
        let (solved, failed) =
            recorder.compile(&outputs).run_with(values.columns(), |input, start, lanes| {
                let row = if input < count { values.row(input) } else { &known[input - count] };
                lanes.copy_from_slice(&row[start..start + lanes.len()]);
            });
        if failed.is_empty() { Ok(solved) } else { Err(Error::Unlucky) }
    }

    /// Solves `N(zⱼ) = vⱼ·D(zⱼ)`. The recurrence with the roots `ratio^k`, for the numerator's
    /// unknown powers k, cancels those, and leaves a small system for the denominator's.
    fn record(
        &self,
        recorder: &mut Recorder,
        values: &[Value],
        known: &[Value],
    ) -> Option<Vec<Value>> {
        let (field, count) = (&self.field, values.len());
        let at_nodes = |&(side, power): &Place| {
            let sign = if side == NUMERATOR { field.neg(1) } else { 1 };
            field.geometric(sign, field.pow(self.ratio, power as u64), count)
        };
        // For each node, `v·D − N` over the given coefficients.
        let residuals =
            |recorder: &mut Recorder, places: &[Place], coefficients: &[Value]| -> Vec<Value> {
                let table: Vec<Vec<u64>> = places.iter().map(at_nodes).collect();
                let residual = |(j, &value): (usize, &Value)| {
                    let side = |side: usize| {
                        let terms = places
                            .iter()
                            .zip(coefficients)
                            .zip(&table)
                            .filter(move |((p, _), _)| p.0 == side);
                        terms.map(move |((_, &c), powers)| (c, Value::constant(powers[j])))
                    };
                    let bottom = recorder.sum(side(DENOMINATOR));
                    recorder.sum(side(NUMERATOR).chain([(value, bottom)]))
                };
                values.iter().enumerate().map(residual).collect()
            };
        let constants = |row: &[u64]| row.iter().copied().map(Value::constant).collect::<Vec<_>>();
        let [above, below] = [NUMERATOR, DENOMINATOR].map(|side| Self::powers(&self.unknown, side));
        let roots: Vec<u64> =
            above.iter().map(|&power| field.pow(self.ratio, power as u64)).collect();
        let recurrence = constants(ProductTree::new(*field, &roots).root().coefficients());

        let mut places: Vec<Place> = below.iter().map(|&power| (DENOMINATOR, power)).collect();
        let mut columns: Vec<_> =
            places.iter().map(|&place| residuals(recorder, &[place], &[Value::ONE])).collect();
        columns.push(residuals(recorder, &self.known, known));
        let mut row = |first: usize| {
            let entry = |column: &Vec<Value>| {
                recorder.sum(column[first..].iter().copied().zip(recurrence.clone()))
            };
            columns.iter().map(entry).enumerate().collect()
        };
        let rows = (0..below.len()).map(&mut row).collect();
        let triangular = recorder.eliminate(rows, below.len());
        let mut bottom = vec![Value::ONE; below.len() + 1];
        triangular.complete_kernel_vector(recorder, &mut bottom);
        bottom.truncate(below.len());

        places.extend(&self.known);
        let sums = residuals(recorder, &places, &[&bottom, known].concat());
        let powers = Matrix::from_rows(
            roots.len(),
            roots.iter().map(|&root| field.geometric(1, root, roots.len())),
        );
        let inverse = powers
            .transpose()
            .inverse(field)
            .filter(|_| triangular.pivots().len() == below.len())?;
        let top: Vec<Value> = (0..roots.len())
            .map(|i| recorder.sum(constants(inverse.row(i)).into_iter().zip(sums.clone())))
            .collect();
        let mut sides = [top.into_iter(), bottom.into_iter()];
        self.unknown.iter().map(|&(side, _)| sides[side].next()).collect()
    }

    fn solve_each(&self, values: &Matrix, known: &[Vec<u64>]) -> Option<Matrix> {
        let field = self.field;
        let tree = ProductTree::new(field, &field.geometric(1, self.ratio, self.nodes()));
        let mut solved = Matrix::zeros(self.unknown.len(), values.columns());
        for (line, &reference) in known.first()?.iter().enumerate() {
            let sides: [UniPoly; 2] = tree
                .interpolate(&values.column(line))?
                .pade(tree.root(), self.degree(NUMERATOR))?
                .into();
            let coefficient = |&(side, power): &Place| sides[side].coefficient(power);
            let scale = field.div(reference, coefficient(&self.known[0]));
            self.unknown
                .iter()
                .enumerate()
                .for_each(|(i, place)| solved[(i, line)] = field.mul(scale, coefficient(place)));
        }
        Some(solved)
    }
}
