//! Products, accumulated in a hash table.
//!
//! The hash is linear in the exponents. A polynomial in table order, times one term, therefore
//! sweeps the table once from a starting point, and so reads and writes memory in sequence.

use std::ops::Mul;

use zp_arith::Field;

use crate::layout::{Key, Layout, with_key};
use crate::ring::element;
use crate::{Integer, Poly, Ring};

/// A polynomial whose terms are in no useful order, for chains of products that need none.
#[derive(Clone, Debug)]
pub struct Unsorted {
    terms: Poly,
    /// At least the degree in each variable.
    degrees: Vec<u32>,
    /// The bits of the largest coefficient.
    bits: u64,
}

impl From<Poly> for Unsorted {
    fn from(terms: Poly) -> Self {
        Self { degrees: terms.degrees(), bits: terms.coefficient_bits(), terms }
    }
}

impl From<Unsorted> for Poly {
    fn from(unsorted: Unsorted) -> Self {
        unsorted.terms.sorted()
    }
}

impl Unsorted {
    /// The number of terms.
    pub fn term_count(&self) -> usize {
        self.terms.term_count()
    }

    /// The bits of the largest coefficient.
    pub fn coefficient_bits(&self) -> u64 {
        self.bits
    }

    /// `Σ a·b`, in expected time proportional to the products of terms; `None` for no products.
    ///
    /// # Panics
    /// If the polynomials differ in ring or variables, or an exponent passes `u32::MAX`.
    pub fn sum_of_products(products: &[(&Self, &Self)]) -> Option<Self> {
        let &(first, _) = products.first()?;
        let (mut degrees, mut bits, mut summands) = (vec![0; first.degrees.len()], 0, 1);
        for (a, b) in products {
            for (degree, (x, y)) in degrees.iter_mut().zip(a.degrees.iter().zip(&b.degrees)) {
                *degree = x.checked_add(*y).expect("exponents stay below 2^32").max(*degree);
            }
            bits = bits.max(a.bits + b.bits);
            summands += a.term_count().min(b.term_count());
        }
        let pairs: Vec<_> = products.iter().map(|(a, b)| (&a.terms, &b.terms)).collect();
        let small = products.iter().all(|(a, b)| a.bits.max(b.bits) < 64);
        let bits = small.then(|| bits + u64::from(summands.ilog2()) + 1);
        let terms = accumulate(&pairs, degrees.iter().copied().max().unwrap_or(0), bits);
        Some(Self { bits: terms.coefficient_bits(), terms, degrees })
    }
}

impl Poly {
    /// The bits of the largest coefficient.
    pub fn coefficient_bits(&self) -> u64 {
        self.coefficients.iter().map(Integer::bits).max().unwrap_or(0)
    }

    /// `Σ a·b`, without forming the single products; `None` if there are none.
    pub fn sum_of_products<'a>(
        products: impl IntoIterator<Item = (&'a Self, &'a Self)>,
    ) -> Option<Self> {
        let owned: Vec<(Unsorted, Unsorted)> =
            products.into_iter().map(|(a, b)| (a.clone().into(), b.clone().into())).collect();
        let borrowed: Vec<_> = owned.iter().map(|(a, b)| (a, b)).collect();
        Unsorted::sum_of_products(&borrowed).map(Self::from)
    }

    /// The polynomial to the power `exponent`.
    pub fn pow(&self, exponent: u32) -> Self {
        // Squaring does more work than repeated multiplication, unless the terms stay few.
        if exponent > 1 && self.term_count() <= 1 {
            let half = self.pow(exponent / 2);
            return &(&half * &half) * &self.pow(exponent % 2);
        }
        let base = Unsorted::from(self.clone());
        let step = |power, _| Unsorted::sum_of_products(&[(&base, &power)]).unwrap_or(power);
        (0..exponent).fold(Unsorted::from(self.constant_like(1)), step).into()
    }
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: Self) -> Poly {
        let (short, long) =
            if self.term_count() <= other.term_count() { (self, other) } else { (other, self) };
        match short.terms().next() {
            Some((exponents, c)) if short.term_count() == 1 => {
                assert!(short.ring == long.ring, "the polynomials differ in their ring");
                long.scaled(c).times_monomial(&exponents)
            }
            _ => Poly::sum_of_products([(short, long)]).unwrap_or_else(|| self.emptied()),
        }
    }
}

/// The unsorted sum. `bits` bounds every partial sum, if all coefficients fit a word.
fn accumulate(products: &[(&Poly, &Poly)], degree: u32, bits: Option<u64>) -> Poly {
    let ring = products[0].0.ring;
    let layout = Layout::new(products[0].0.variables(), degree);
    let aligned = products.iter().map(|&(a, b)| {
        for factor in [a, b] {
            assert!(
                (factor.ring, factor.variables()) == (ring, layout.variables),
                "the polynomials differ in ring or variables"
            );
        }
        let (short, long) = if a.term_count() <= b.term_count() { (a, b) } else { (b, a) };
        (short.in_layout(layout), long.in_layout(layout))
    });
    let aligned: Vec<_> = aligned.collect();
    let pairs: Vec<(&Poly, &Poly)> = aligned.iter().map(|(a, b)| (&**a, &**b)).collect();
    with_key!(layout.words, K => match (ring, bits) {
        (Ring::Integers, Some(..64)) => fill::<K, _>(&pairs, Word),
        (Ring::Integers, Some(..128)) => fill::<K, _>(&pairs, DoubleWord),
        (Ring::Integers, _) => fill::<K, _>(&pairs, Unbounded),
        (Ring::Field(field), _) => fill::<K, _>(&pairs, field),
    })
}

/// A way to sum products of coefficients.
trait Accumulator {
    type Sum: Clone + Default + Into<Integer>;
    fn add_product(&self, sum: &mut Self::Sum, a: &Integer, b: &Integer);
}

struct Word;
struct DoubleWord;
struct Unbounded;

impl Accumulator for Word {
    type Sum = i64;

    #[inline(always)]
    fn add_product(&self, sum: &mut i64, a: &Integer, b: &Integer) {
        *sum += element(a) as i64 * element(b) as i64;
    }
}

impl Accumulator for DoubleWord {
    type Sum = i128;

    #[inline(always)]
    fn add_product(&self, sum: &mut i128, a: &Integer, b: &Integer) {
        *sum += i128::from(element(a) as i64) * i128::from(element(b) as i64);
    }
}

impl Accumulator for Unbounded {
    type Sum = Integer;

    fn add_product(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        sum.add_product(a, b);
    }
}

impl Accumulator for Field {
    type Sum = u64;

    #[inline(always)]
    fn add_product(&self, sum: &mut u64, a: &Integer, b: &Integer) {
        *sum = self.add(*sum, self.mul(element(a), element(b)));
    }
}

const VACANT: u64 = u64::MAX;

/// Open addressing with linear probing, over a power of two of slots.
struct Table<K, S> {
    slots: Vec<(K, S)>,
    used: usize,
}

impl<K: Key, S: Clone + Default> Table<K, S> {
    fn new(capacity: usize, words: usize) -> Self {
        let vacant = (K::load(&vec![VACANT; words]), S::default());
        Self { slots: vec![vacant; capacity.next_power_of_two().max(4)], used: 0 }
    }

    #[inline(always)]
    fn entry(&mut self, key: K) -> &mut S {
        let mix =
            |hash: u64, word: &u64| hash.wrapping_add(*word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mask = self.slots.len() - 1;
        let mut at = (key.as_ref().iter().fold(0, mix) >> mask.leading_zeros()) as usize;
        loop {
            let found = &self.slots[at].0;
            let vacant = found.as_ref()[0] == VACANT;
            if vacant | (*found == key) {
                self.used += usize::from(vacant);
                self.slots[at].0 = key;
                return &mut self.slots[at].1;
            }
            at = (at + 1) & mask;
        }
    }

    fn into_entries(self) -> impl Iterator<Item = (K, S)> {
        self.slots.into_iter().filter(|(key, _)| key.as_ref()[0] != VACANT)
    }
}

fn fill<K: Key, A: Accumulator>(products: &[(&Poly, &Poly)], accumulator: A) -> Poly {
    let mut sum = products[0].0.emptied();
    let words = sum.layout.words;
    let longest = products.iter().map(|(_, long)| long.term_count()).max().unwrap_or(0);
    let mut table = Table::<K, A::Sum>::new(4 * longest, words);
    for (short, long) in products {
        for (monomial, a) in short.packed().zip(&short.coefficients) {
            // A sweep may add all its terms, and long probe runs start above half full.
            let needed = 2 * table.used + 3 * long.term_count() / 2;
            if needed > table.slots.len() {
                let full = std::mem::replace(&mut table, Table::new(needed, words));
                full.into_entries().for_each(|(key, value)| *table.entry(key) = value);
            }
            let monomial = K::load(monomial);
            for (other, b) in long.packed().zip(&long.coefficients) {
                accumulator.add_product(table.entry(monomial.times(other)), a, b);
            }
        }
    }
    sum.monomials.reserve(table.used * words);
    sum.coefficients.reserve(table.used);
    table.into_entries().for_each(|(key, value)| sum.push_packed(key.as_ref(), value.into()));
    sum
}
