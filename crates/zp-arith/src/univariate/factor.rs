//! Square-free and irreducible factorization.

use super::UniPoly;
use crate::Random;

impl UniPoly {
    /// The monic, square-free, coprime factors by ascending multiplicity; none for a constant.
    ///
    /// Works in every characteristic.
    pub fn square_free(&self) -> Vec<(Self, usize)> {
        let mut factors = Vec::new();
        if self.degree() == 0 {
            return factors;
        }
        let mut repeated = self.gcd(&self.derivative());
        let mut distinct = self.quotient(&repeated).monic();
        let mut multiplicity = 1;
        while distinct.degree() > 0 {
            let remaining = distinct.gcd(&repeated);
            if remaining.degree() < distinct.degree() {
                factors.push((distinct.quotient(&remaining), multiplicity));
            }
            (repeated, distinct) = (repeated.quotient(&remaining), remaining);
            multiplicity += 1;
        }
        if repeated.degree() > 0 {
            // What is left is a p-th power, which the derivative does not see.
            let (field, p) = (&self.field, self.field.p as usize);
            let root = |&c: &u64| field.pow(c, field.order() / field.p);
            let base = self.with(repeated.coefficients.iter().step_by(p).map(root).collect());
            factors.extend(base.square_free().into_iter().map(|(factor, m)| (factor, m * p)));
            factors.sort_by_key(|&(_, multiplicity)| multiplicity);
        }
        factors
    }

    /// For a square-free polynomial: the product of its irreducible factors of each degree.
    pub fn distinct_degree(&self) -> Vec<(Self, usize)> {
        let (mut rest, mut products) = (self.clone().monic(), Vec::new());
        if rest.degree() < 2 {
            return (rest.degree() == 1).then_some((rest, 1)).into_iter().collect();
        }
        // The Frobenius map is linear, so its matrix replaces all later powerings.
        let (x, size) = (Self::monomial(self.field, 1, 1), self.degree());
        let image = x.pow_mod(self.field.order(), self);
        let columns = std::iter::successors(Some(Self::one(self.field)), |power| {
            Some((power * &image).remainder(self))
        });
        let padded = |mut power: Self| {
            power.coefficients.resize(size, 0);
            power.coefficients
        };
        let frobenius: Vec<Vec<u64>> = columns.take(size).map(padded).collect();
        let (mut power, mut degree) = (image, 1);
        while 2 * degree <= rest.degree() {
            let product = rest.gcd(&(&power - &x));
            if product.degree() > 0 {
                rest = rest.quotient(&product);
                products.push((product, degree));
            }
            let mut next = vec![0; size];
            let terms = power.coefficients.iter().zip(&frobenius).map(|(&c, row)| (c, &row[..]));
            self.field.add_combination(&mut next, terms);
            (power, degree) = (self.with(next), degree + 1);
        }
        let degree = rest.degree();
        products.extend((degree > 0).then_some((rest, degree)));
        products
    }

    /// Whether the polynomial has positive degree and no proper factor.
    pub fn is_irreducible(&self) -> bool {
        self.degree() > 0
            && self.gcd(&self.derivative()).degree() == 0
            && self.distinct_degree()[0].1 == self.degree()
    }

    /// The monic irreducible factors with their multiplicities, by Cantor and Zassenhaus's method.
    pub fn factor(&self, random: &mut Random) -> Vec<(Self, usize)> {
        let mut factors = Vec::new();
        for (part, multiplicity) in self.square_free() {
            for (product, degree) in part.distinct_degree() {
                let irreducible = product.equal_degree(degree, random);
                factors.extend(irreducible.into_iter().map(|factor| (factor, multiplicity)));
            }
        }
        factors
    }

    /// Splits a monic product of distinct irreducible polynomials of one `degree`.
    pub(super) fn equal_degree(self, degree: usize, random: &mut Random) -> Vec<Self> {
        let field = self.field;
        let (mut pending, mut factors) = (vec![self], Vec::new());
        while let Some(product) = pending.pop() {
            if product.degree() <= degree {
                factors.extend((product.degree() > 0).then_some(product));
                continue;
            }
            let coefficients = (0..product.degree())
                .map(|_| field.sub(field.random(random), field.reduce(random.below(2))));
            let common =
                product.gcd(&product.splitter(product.with(coefficients.collect()), degree));
            pending.extend([product.quotient(&common), common]);
        }
        factors
    }

    /// For random `start`, a polynomial that each factor of this `degree` divides half the time.
    fn splitter(&self, start: Self, degree: usize) -> Self {
        let field = &self.field;
        let (power, steps) = match field.p {
            2 => (2, degree * field.degree() as usize),
            _ => (field.order(), degree),
        };
        let (mut conjugate, mut trace) = (start.clone(), start);
        for _ in 1..steps {
            conjugate = conjugate.pow_mod(power, self);
            trace = &trace + &conjugate;
        }
        if field.p == 2 {
            trace
        } else {
            &trace.pow_mod(field.order() / 2, self) - &Self::one(*field)
        }
    }
}
