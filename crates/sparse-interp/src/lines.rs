//! The restriction of a black box to lines, as fractions in one variable.

use rayon::prelude::*;
use zp_arith::{Field, Matrix, ProductTree, UniPoly};

use crate::{Error, Oracle, Result};

/// A numerator and a monic denominator, coprime.
pub(crate) type Fraction = (UniPoly, UniPoly);

/// The points `origin + z·direction`.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) origin: Vec<u64>,
    pub(crate) direction: Vec<u64>,
}

impl Line {
    pub(crate) fn random(oracle: &mut Oracle) -> Self {
        Self { origin: oracle.random_point(), direction: oracle.random_point() }
    }

    /// The line through `point` whose parameter is the coordinate `variable`.
    pub(crate) fn axis(point: &[u64], variable: usize) -> Self {
        let mut line = Self { origin: point.to_vec(), direction: vec![0; point.len()] };
        (line.origin[variable], line.direction[variable]) = (0, 1);
        line
    }
}

/// Turns points and the black box's values there into the values of the functions of interest.
pub(crate) type View<'a> = &'a dyn Fn(&Matrix, Matrix) -> Matrix;

/// Each output on each line, from at least `expected` points.
pub(crate) fn restrict(
    oracle: &mut Oracle,
    lines: &[Line],
    expected: usize,
) -> Result<Vec<Vec<Fraction>>> {
    restrict_view(oracle, lines, &|_, values| values, expected, usize::MAX)?.ok_or(Error::Unlucky)
}

/// Adds points until every fraction has one to spare; `None` if that takes more than `limit`.
pub(crate) fn restrict_view(
    oracle: &mut Oracle,
    lines: &[Line],
    view: View,
    expected: usize,
    limit: usize,
) -> Result<Option<Vec<Vec<Fraction>>>> {
    /// A black box that fails this often more than it succeeds will not get better.
    const EXCESS_FAILURES: usize = 32;
    let field = oracle.field();
    let mut scans: Vec<Scan> = lines.iter().map(Scan::new).collect();
    let (mut probed, mut step) = (0, expected.max(2));
    loop {
        let mut open: Vec<&mut Scan> = scans.iter_mut().filter(|scan| !scan.finished).collect();
        if open.is_empty() {
            return Ok(Some(scans.into_iter().map(|scan| scan.fractions).collect()));
        } else if open.iter().any(|scan| probed > 2 * scan.nodes.len() + EXCESS_FAILURES) {
            return Err(Error::Unlucky);
        } else if probed > limit {
            return Ok(None);
        }
        let nodes = field.random_vector(step, oracle.random());
        let points = Matrix::from_fn(oracle.black_box().variables(), open.len() * step, |i, j| {
            let line = open[j / step].line;
            field.add(line.origin[i], field.mul(nodes[j % step], line.direction[i]))
        });
        let values = oracle.probe(&points)?;
        let viewed = view(&points, values.matrix);
        for point in
            (0..points.columns()).filter(|point| values.failed.binary_search(point).is_err())
        {
            open[point / step].add(nodes[point % step], viewed.column(point));
        }
        open.par_iter_mut().try_for_each(|scan| scan.reconstruct(field))?;
        probed += step;
        step = (probed / 8).max(2);
    }
}

struct Scan<'a> {
    line: &'a Line,
    nodes: Vec<u64>,
    /// By output, then by node.
    values: Vec<Vec<u64>>,
    /// The first outputs, as far as they are known.
    fractions: Vec<Fraction>,
    finished: bool,
}

impl<'a> Scan<'a> {
    fn new(line: &'a Line) -> Self {
        Self { line, nodes: Vec::new(), values: Vec::new(), fractions: Vec::new(), finished: false }
    }

    fn add(&mut self, node: u64, outputs: Vec<u64>) {
        self.nodes.push(node);
        self.values.resize(outputs.len(), Vec::new());
        self.values.iter_mut().zip(outputs).for_each(|(values, value)| values.push(value));
    }

    fn reconstruct(&mut self, field: Field) -> Result<()> {
        if self.nodes.is_empty() {
            return Ok(());
        }
        // A spare point lets a wrong fraction pass with probability about degree/order.
        let spare = if field.order() >> 40 == 0 { 2 } else { 1 };
        let tree = ProductTree::new(field, &self.nodes);
        for values in &self.values[self.fractions.len()..] {
            let image = tree.interpolate(values).ok_or(Error::Unlucky)?;
            let fraction = if image.degree() + spare < self.nodes.len() {
                Some((image, UniPoly::one(field)))
            } else {
                image.rational_function(tree.root(), spare)
            };
            let Some(fraction) = fraction else { return Ok(()) };
            self.fractions.push(fraction);
        }
        self.finished = true;
        Ok(())
    }
}
