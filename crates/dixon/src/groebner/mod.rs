//! The true eliminant on a line of parameter values, by Gröbner bases modulo a prime.
//!
//! With all remaining variables but one fixed at random, the ideal's polynomials in that one are
//! the multiples of one, which is the image of the true eliminant. One run of F4 finds it and
//! leaves a trace of the rows that mattered; the trace, recorded as a program, is then a black box.

mod f4;
mod krylov;
mod monomials;
mod pairs;
mod reduction;

use sparse_interp::Session;
use sparse_poly::{Poly, record_all};
use zp_arith::{Field, Recorder, UniPoly, Value};

use f4::Basis;
pub(crate) use f4::Stop;
use krylov::{Krylov, standard_monomials};
use reduction::Reduction;

/// Equations in which each polynomial that must not vanish has an inverse.
#[derive(Clone, Debug)]
pub(crate) struct Ideal {
    generators: Vec<Poly>,
    /// The inverses, and the variables to eliminate.
    eliminated: Vec<usize>,
    remaining: Vec<usize>,
}

/// What lies over a line.
pub(crate) enum Projection {
    /// A solution over every point.
    Everything,
    /// Solutions over the roots of a polynomial, which is 1 if there are none.
    Roots(Box<Trace>),
}

/// The steps from the equations' coefficients to the monic eliminant in one variable.
pub(crate) struct Trace {
    /// By generator and by term, as polynomials in the remaining variables.
    coefficients: Vec<Vec<Poly>>,
    steps: Vec<Reduction>,
    /// `None` for the eliminant 1.
    krylov: Option<Krylov>,
}

impl Ideal {
    pub(crate) fn new(equations: &[Poly], nonzero: &[Poly], eliminated: &[usize]) -> Self {
        let own = equations[0].variables();
        let (count, places) = (own + nonzero.len(), (0..own).collect::<Vec<_>>());
        let inverted = nonzero.iter().zip(own..).map(|(f, inverse)| {
            let f = f.embedded(count, &places);
            &(&f * &f.power_like(inverse, 1)) - &f.constant_like(1)
        });
        let generators = equations.iter().map(|f| f.embedded(count, &places)).chain(inverted);
        Self {
            generators: generators.filter(|f| !f.is_zero()).collect(),
            eliminated: (own..count).chain(eliminated.iter().copied()).collect(),
            remaining: (0..own).filter(|variable| !eliminated.contains(variable)).collect(),
        }
    }

    /// A basis in `variables`, with the others at random values, and the generators' coefficients.
    fn basis(
        &self,
        variables: &[usize],
        budget: &mut f64,
        session: &mut Session,
    ) -> Result<(Basis, Vec<Vec<Poly>>), Stop> {
        let field = self
            .generators
            .first()
            .map_or(sparse_poly::Ring::Integers, Poly::ring)
            .evaluation_field(session.random());
        let point = field.random_vector(self.remaining.len(), session.random());
        let (mut basis, mut coefficients) = (Basis::new(field, variables.len()), Vec::new());
        for generator in &self.generators {
            let mut terms: Vec<_> = generator
                .collect_in(variables)
                .into_iter()
                .map(|(e, c)| (basis.monomials.intern(&e), c.restricted(&self.remaining)))
                .collect();
            terms.sort_by(|a, b| basis.monomials.compare(b.0, a.0));
            basis.add_generator(
                terms.iter().map(|(monomial, c)| (*monomial, c.evaluate(&field, &point))).collect(),
            );
            coefficients.push(terms.into_iter().map(|(_, c)| c).collect());
        }
        basis.complete(budget, session)?;
        Ok((basis, coefficients))
    }

    /// The projection to the remaining variable with this `index`, within a `budget` of
    /// multiplications.
    pub(crate) fn project(
        &self,
        index: usize,
        mut budget: f64,
        session: &mut Session,
    ) -> Result<Projection, Stop> {
        let variables = [&self.eliminated[..], &[self.remaining[index]]].concat();
        let (mut basis, coefficients) = self.basis(&variables, &mut budget, session)?;
        if basis.is_whole_ring() {
            return Ok(Projection::Roots(Box::new(Trace {
                coefficients: Vec::new(),
                steps: Vec::new(),
                krylov: None,
            })));
        }
        let standard = match standard_monomials(&mut basis, &mut budget, session)? {
            Some(all) => all,
            // Infinitely many solutions lie over finitely many points unless a random point has
            // one.
            None if self.basis(&self.eliminated, &mut budget, session)?.0.is_whole_ring() => {
                vec![basis.monomials.intern(&vec![0; variables.len()])]
            }
            None => return Ok(Projection::Everything),
        };
        let krylov = Some(Krylov::new(&mut basis, standard, &mut budget, session)?);
        Ok(Projection::Roots(Box::new(Trace { coefficients, steps: basis.steps, krylov })))
    }

    /// The number of solutions with their multiplicities, where no variable is free; `None` for
    /// infinitely many.
    pub(crate) fn dimension(&self, session: &mut Session) -> Result<Option<usize>, Stop> {
        let (mut budget, variables) =
            (f64::INFINITY, [&self.eliminated[..], &self.remaining].concat());
        let (mut basis, _) = self.basis(&variables, &mut budget, session)?;
        if basis.is_whole_ring() {
            return Ok(Some(0));
        }
        Ok(standard_monomials(&mut basis, &mut budget, session)?.map(|standard| standard.len()))
    }

    /// Whether there is a solution for any values at all.
    pub(crate) fn has_solution(
        &self,
        mut budget: f64,
        session: &mut Session,
    ) -> Result<bool, Stop> {
        let (basis, _) =
            self.basis(&[&self.eliminated[..], &self.remaining].concat(), &mut budget, session)?;
        Ok(!basis.is_whole_ring())
    }
}

impl Trace {
    /// Records the monic eliminant at `point`, lowest coefficient first; `None` where a pivot
    /// vanishes.
    pub(crate) fn record(&self, recorder: &mut Recorder, point: &[Value]) -> Option<Vec<Value>> {
        let mut values =
            record_all(recorder, self.coefficients.iter().flatten(), point).into_iter();
        let mut polynomials: Vec<Vec<Value>> = self
            .coefficients
            .iter()
            .map(|terms| values.by_ref().take(terms.len()).collect())
            .collect();
        for step in &self.steps {
            let found = step.record(recorder, &polynomials)?;
            polynomials.extend(found);
        }
        self.krylov
            .as_ref()
            .map_or(Some(vec![Value::ONE]), |krylov| krylov.record(recorder, &polynomials))
    }

    /// The monic eliminant at `point`; `None` where a pivot vanishes.
    pub(crate) fn image(&self, field: Field, point: &[u64]) -> Option<UniPoly> {
        let values = |terms: &Vec<Poly>| terms.iter().map(|c| c.evaluate(&field, point)).collect();
        let mut polynomials: Vec<Vec<u64>> = self.coefficients.iter().map(values).collect();
        for step in &self.steps {
            let found = step.compute(field, &polynomials)?;
            polynomials.extend(found);
        }
        let coefficients = self
            .krylov
            .as_ref()
            .map_or(Some(vec![1]), |krylov| krylov.compute(field, &polynomials));
        Some(UniPoly::new(field, coefficients?))
    }

    /// The degree of the eliminant.
    pub(crate) fn degree(&self) -> usize {
        self.krylov.as_ref().map_or(0, Krylov::degree)
    }

    /// The multiplications of one image, roughly.
    pub(crate) fn cost(&self) -> f64 {
        let ending = self.krylov.as_ref().map_or(0.0, Krylov::cost);
        let terms: usize = self.coefficients.iter().flatten().map(Poly::term_count).sum();
        self.steps.iter().map(|step| step.cost).sum::<f64>() + ending + terms as f64
    }
}
