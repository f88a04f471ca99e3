use rayon::prelude::*;
use zp_arith::{Field, Matrix, Random};

use crate::lines::{self, Line};
use crate::{BlackBox, Error, Evaluator, Result, Session, Values};

/// Batches between two reports to the observer.
const BATCHES_PER_REPORT: usize = 64;

/// A black box in one field, as an [`crate::Interpolator`] sees it: threaded, and counted.
pub struct Oracle<'a> {
    field: Field,
    black_box: &'a dyn BlackBox,
    evaluator: Box<dyn Evaluator + 'a>,
    pub(crate) session: &'a mut Session,
    /// Without variables, the values at the only point.
    constant: Option<Values>,
}

impl<'a> Oracle<'a> {
    /// Prepares `black_box` for `field`.
    ///
    /// # Errors
    /// [`Error::Unlucky`] if the black box refuses the prime.
    pub fn new(
        black_box: &'a dyn BlackBox,
        field: Field,
        session: &'a mut Session,
    ) -> Result<Self> {
        let evaluator = black_box.evaluator(field, session.random()).ok_or(Error::Unlucky)?;
        Ok(Self { field, black_box, evaluator, session, constant: None })
    }

    /// The field of the points and values.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The black box, for its dimensions and labels.
    pub fn black_box(&self) -> &'a dyn BlackBox {
        self.black_box
    }

    /// The session's randomness.
    pub fn random(&mut self) -> &mut Random {
        self.session.random()
    }

    /// A point with random coordinates, none of them 0.
    pub fn random_point(&mut self) -> Vec<u64> {
        self.field.random_vector(self.black_box.variables(), self.session.random())
    }

    /// Evaluates at each column of `points`.
    ///
    /// # Errors
    /// [`Error::Cancelled`] if the observer says so.
    pub fn probe(&mut self, points: &Matrix) -> Result<Values> {
        if points.rows() > 0 {
            return self.probe_batches(points);
        }
        let constant =
            self.constant.take().map_or_else(|| self.probe_batches(&Matrix::zeros(0, 1)), Ok)?;
        Ok(Values::concatenate(
            self.black_box.outputs(),
            &vec![self.constant.insert(constant).clone(); points.columns()],
        ))
    }

    fn probe_batches(&mut self, points: &Matrix) -> Result<Values> {
        let (count, most) = (points.columns(), self.evaluator.batch_size().max(1));
        let batches = count.div_ceil(most).next_multiple_of(rayon::current_num_threads()).max(1);
        // Whole vectors, where the batches are long enough to choose.
        let size = count.div_ceil(batches).max(1);
        let size = if size > 64 { size.next_multiple_of(32) } else { size };
        let starts: Vec<usize> = (0..count).step_by(size).collect();
        let mut results = Vec::with_capacity(starts.len());
        for starts in starts.chunks(BATCHES_PER_REPORT) {
            let (evaluator, session) = (&*self.evaluator, &*self.session);
            let evaluate = |&start: &usize| {
                session.report()?;
                let end = count.min(start + size);
                let rows = (0..points.rows()).map(|variable| &points.row(variable)[start..end]);
                Ok(evaluator.evaluate(&Matrix::from_rows(end - start, rows)))
            };
            let done: Vec<Values> = starts.par_iter().map(evaluate).collect::<Result<_>>()?;
            self.count(done.iter().map(|values| values.matrix.columns()).sum());
            results.extend(done);
        }
        Ok(Values::concatenate(self.black_box.outputs(), &results))
    }

    fn count(&mut self, points: usize) {
        self.session.count_probes(points as u64 * self.evaluator.probes_per_point());
    }

    /// The values at all `points`, which form a progression if there is a `ratio`.
    pub(crate) fn values(&mut self, points: &Matrix, ratio: Option<&[u64]>) -> Result<Matrix> {
        let mut values =
            match ratio.and_then(|ratio| self.evaluator.evaluate_progression(points, ratio)) {
                Some(values) => {
                    self.count(points.columns());
                    values
                }
                None => self.probe(points)?,
            };
        // Where a probe failed, the function on a line through its point still gives the value.
        let through =
            |&point: &usize| Line { origin: points.column(point), direction: self.random_point() };
        let lines: Vec<Line> = values.failed.iter().map(through).collect();
        let restrictions = lines::restrict(self, &lines, 0)?;
        for (point, fractions) in std::mem::take(&mut values.failed).into_iter().zip(restrictions) {
            let at_origin = |(top, bottom): &lines::Fraction| {
                (bottom.coefficient(0) != 0)
                    .then(|| self.field.div(top.coefficient(0), bottom.coefficient(0)))
            };
            let outputs: Option<Vec<u64>> = fractions.iter().map(at_origin).collect();
            values.set(point, Some(&outputs.ok_or(Error::Unlucky)?));
        }
        Ok(values.matrix)
    }
}
