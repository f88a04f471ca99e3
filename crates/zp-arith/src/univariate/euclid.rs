//! Euclid's algorithm and what it yields. Each takes quadratic time, in vectorized steps.

use std::ops::ControlFlow;

use super::UniPoly;

impl UniPoly {
    /// The monic greatest common divisor; 0 if both are 0.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            (b, a) = (a.remainder(&b), b);
        }
        a.monic()
    }

    /// The determinant of the Sylvester matrix, for the polynomials' true degrees; 0 if either
    /// is 0.
    pub fn resultant(&self, other: &Self) -> u64 {
        let field = &self.field;
        let (mut a, mut b, mut product) = (self.clone(), other.clone(), u64::from(!self.is_zero()));
        while b.degree() > 0 {
            let rest = a.remainder(&b);
            product =
                field.mul(product, field.pow(b.leading(), (a.degree() - rest.degree()) as u64));
            if a.degree() * b.degree() % 2 == 1 {
                product = field.neg(product);
            }
            (a, b) = (b, rest);
        }
        if b.is_zero() { 0 } else { field.mul(product, field.pow(b.leading(), a.degree() as u64)) }
    }

    /// Shows `visit` each remainder `r ≡ t·self` of the sequence that starts with `modulus` and
    /// `self`, as `(r, t, degree of the next quotient)`.
    fn remainders<T>(
        &self,
        modulus: &Self,
        mut visit: impl FnMut(&Self, &Self, usize) -> ControlFlow<T>,
    ) -> Option<T> {
        let (mut r0, mut r1) = (modulus.clone(), self.remainder(modulus));
        let (mut t0, mut t1) = (self.with(Vec::new()), Self::one(self.field));
        while !r1.is_zero() {
            if let ControlFlow::Break(found) = visit(&r1, &t1, r0.degree() - r1.degree()) {
                return Some(found);
            }
            let (quotient, rest) = r0.div_rem(&r1);
            (t1, t0) = (&t0 - &(&quotient * &t1), t1);
            (r0, r1) = (r1, rest);
        }
        None
    }

    /// The inverse modulo `modulus`, if there is one.
    pub fn inverse_mod(&self, modulus: &Self) -> Option<Self> {
        self.remainders(modulus, |rest, cofactor, _| match rest.degree() {
            0 => ControlFlow::Break(cofactor.clone().scaled(self.field.inv(rest.leading()))),
            _ => ControlFlow::Continue(()),
        })
    }

    /// The fraction `(n, d)` with monic `d` that is congruent to `self` and has the least sum of
    /// degrees, or `None` unless that leaves `spare` of the modulus's degrees unused.
    ///
    /// This is maximal-quotient reconstruction (Khodadad and Monagan, "Fast rational function
    /// reconstruction"). A wrong fraction passes with probability about `(degree/p)^spare`.
    pub fn rational_function(&self, modulus: &Self, spare: usize) -> Option<(Self, Self)> {
        if self.is_zero() {
            return (modulus.degree() >= spare).then(|| (self.clone(), Self::one(self.field)));
        }
        let (mut best, mut largest) = (None, spare);
        self.remainders(modulus, |rest, cofactor, gap| {
            if gap > largest {
                (best, largest) = (Some((rest.clone(), cofactor.clone())), gap);
            }
            if rest.degree() <= largest {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let (numerator, denominator) = best?;
        Some((numerator.scaled(self.field.inv(denominator.leading())), denominator.monic()))
    }

    /// The fraction `(n, d)` with monic `d` that is congruent to `self`, where `n` has at most
    /// `numerator_degree` and `d` the least degree possible.
    pub fn pade(&self, modulus: &Self, numerator_degree: usize) -> Option<(Self, Self)> {
        if self.is_zero() {
            return Some((self.clone(), Self::one(self.field)));
        }
        self.remainders(modulus, |rest, cofactor, _| {
            if rest.degree() > numerator_degree {
                return ControlFlow::Continue(());
            }
            let inverse = self.field.inv(cofactor.leading());
            ControlFlow::Break((rest.clone().scaled(inverse), cofactor.clone().scaled(inverse)))
        })
    }
}
