//! Univariate arithmetic that either computes or records.

use zp_arith::{Recorder, UniPoly, Value};

/// The operations that recipes need. No polynomial passed is 0, unless it is said.
pub(crate) trait Arithmetic {
    type Poly: Clone;

    fn degree(polynomial: &Self::Poly) -> usize;
    fn monic(&mut self, polynomial: &Self::Poly) -> Self::Poly;
    /// The monic gcd; `b` may be 0.
    fn gcd(&mut self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;
    /// The exact quotient by a monic polynomial; `a` may be 0.
    fn quotient(&mut self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;
    fn derivative(&mut self, polynomial: &Self::Poly) -> Self::Poly;
    fn difference(&mut self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;
}

/// Computes at once.
pub(crate) struct Direct;

impl Arithmetic for Direct {
    type Poly = UniPoly;

    fn degree(polynomial: &UniPoly) -> usize {
        polynomial.degree()
    }

    fn monic(&mut self, polynomial: &UniPoly) -> UniPoly {
        polynomial.clone().monic()
    }

    fn gcd(&mut self, a: &UniPoly, b: &UniPoly) -> UniPoly {
        a.gcd(b)
    }

    fn quotient(&mut self, a: &UniPoly, b: &UniPoly) -> UniPoly {
        a.quotient(b)
    }

    fn derivative(&mut self, polynomial: &UniPoly) -> UniPoly {
        polynomial.derivative()
    }

    fn difference(&mut self, a: &UniPoly, b: &UniPoly) -> UniPoly {
        a - b
    }
}

/// Coefficients, lowest first, without leading zeros.
pub(crate) type Traced = Vec<Value>;

pub(crate) fn trimmed(mut polynomial: Traced) -> Traced {
    while polynomial.pop_if(|top| top.is_zero()).is_some() {}
    polynomial
}

/// The negated quotient of `a` by `b`.
fn negated_quotient(recorder: &mut Recorder, a: &[Value], b: &[Value]) -> Traced {
    let Some((&leading, lower)) = b.split_last() else { return Vec::new() };
    let inverse = recorder.inv(leading).unwrap_or(Value::ZERO);
    let scale = recorder.neg(inverse);
    let mut quotient = vec![Value::ZERO; a.len().saturating_sub(lower.len())];
    for i in (0..quotient.len()).rev() {
        let earlier = quotient[i + 1..].iter().copied().zip(lower.iter().rev().copied());
        let top = recorder.sum(earlier.chain([(a[i + lower.len()], Value::ONE)]));
        quotient[i] = recorder.mul(top, scale);
    }
    quotient
}

/// The remainder of `a` by `b`.
pub(crate) fn remainder(recorder: &mut Recorder, a: &[Value], b: &[Value]) -> Traced {
    let quotient = negated_quotient(recorder, a, b);
    let coefficient = |(i, &own): (usize, &Value)| {
        recorder.sum(
            quotient.iter().copied().zip(b[..=i].iter().rev().copied()).chain([(own, Value::ONE)]),
        )
    };
    trimmed(a.iter().take(b.len().saturating_sub(1)).enumerate().map(coefficient).collect())
}

impl Arithmetic for Recorder {
    type Poly = Traced;

    fn degree(polynomial: &Traced) -> usize {
        polynomial.len().saturating_sub(1)
    }

    fn monic(&mut self, polynomial: &Traced) -> Traced {
        let Some((&leading, lower)) = polynomial.split_last() else { return Vec::new() };
        let inverse = self.inv(leading).unwrap_or(Value::ZERO);
        lower.iter().map(|&c| self.mul(c, inverse)).chain([Value::ONE]).collect()
    }

    fn gcd(&mut self, a: &Traced, b: &Traced) -> Traced {
        let (mut a, mut b) = (a.clone(), b.clone());
        while !b.is_empty() {
            (b, a) = (remainder(self, &a, &b), b);
        }
        self.monic(&a)
    }

    fn quotient(&mut self, a: &Traced, b: &Traced) -> Traced {
        if b[..] == [Value::ONE] {
            return a.clone();
        }
        negated_quotient(self, a, b).into_iter().map(|c| self.neg(c)).collect()
    }

    fn derivative(&mut self, polynomial: &Traced) -> Traced {
        let field = self.field();
        let term = |(&c, power): (&Value, u64)| self.mul(c, Value::constant(field.reduce(power)));
        trimmed(polynomial.iter().zip(0..).skip(1).map(term).collect())
    }

    fn difference(&mut self, a: &Traced, b: &Traced) -> Traced {
        let minus = self.neg(Value::ONE);
        let at = |f: &Traced, i: usize| f.get(i).copied().unwrap_or(Value::ZERO);
        trimmed(
            (0..a.len().max(b.len()))
                .map(|i| self.sum([(at(a, i), Value::ONE), (at(b, i), minus)]))
                .collect(),
        )
    }
}
