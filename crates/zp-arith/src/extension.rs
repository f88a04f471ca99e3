//! Extensions of small prime fields, with an element's digits packed in one word.

use std::sync::{Mutex, PoisonError};

use crate::{Field, Random, UniPoly};

/// Fields from this size on have enough points for randomized algorithms.
const LARGE_ENOUGH: u64 = 1 << 31;
/// The size that an extension aims at, where a word has room for it.
const TARGET_ORDER: u64 = 1 << 40;

/// Z/p\[t\] modulo `t^degree − tail(t)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Extension {
    tail: u64,
    degree: std::num::NonZeroU8,
    digit_bits: u8,
}

impl Field {
    /// This field if it has 2^31 elements or more, and otherwise an extension of about 2^40, which
    /// has enough points to interpolate and to test at random.
    ///
    /// The extension depends on `p` alone. Its arithmetic is scalar, and quadratic in the degree.
    pub fn enlarged(&self) -> Self {
        if self.order() >= LARGE_ENOUGH {
            return *self;
        }
        static LAST: Mutex<Option<(u64, Extension)>> = Mutex::new(None);
        let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
        let found =
            last.filter(|&(p, _)| p == self.p).unwrap_or_else(|| (self.p, self.find_extension()));
        *last = Some(found);
        let mut field = *self;
        field.extension = Some(found.1);
        field.on(self.backend())
    }

    fn find_extension(&self) -> Extension {
        let digit_bits = 64 - (self.p - 1).leading_zeros();
        let most = 63 / digit_bits;
        let degree = (2..most).find(|&k| self.p.pow(k) >= TARGET_ORDER).unwrap_or(most);
        let mut extension = Extension {
            tail: 0,
            degree: std::num::NonZeroU8::new(degree as u8).expect("the degree is at least 2"),
            digit_bits: digit_bits as u8,
        };
        // Short tails first, since they reduce fastest.
        let mut random = Random::new(self.p);
        for attempt in 16u64.. {
            let choices = attempt.saturating_mul(self.p).min(self.p.pow(degree));
            extension.tail = extension.element(self.p, random.below(choices));
            let mut modulus: Vec<u64> =
                extension.digits(extension.tail).map(|digit| self.neg(digit)).collect();
            modulus.push(1);
            if UniPoly::new(*self, modulus).is_irreducible() {
                break;
            }
        }
        extension
    }
}

impl Extension {
    pub(crate) fn degree(self) -> u32 {
        self.degree.get().into()
    }

    pub(crate) fn digits(self, a: u64) -> impl Iterator<Item = u64> {
        let bits = u32::from(self.digit_bits);
        (0..self.degree()).map(move |i| a >> (i * bits) & ((1 << bits) - 1))
    }

    fn pack(self, digits: impl Iterator<Item = u64>) -> u64 {
        digits.enumerate().map(|(i, digit)| digit << (i * usize::from(self.digit_bits))).sum()
    }

    /// The element whose digits are those of `index` in base `p`.
    pub(crate) fn element(self, p: u64, index: u64) -> u64 {
        self.pack((0..self.degree()).map(|i| index / p.pow(i) % p))
    }

    #[inline(never)]
    pub(crate) fn add(self, p: u64, a: u64, b: u64) -> u64 {
        if p == 2 {
            return a ^ b;
        }
        let sums = self.digits(a).zip(self.digits(b)).map(|(x, y)| x + y);
        self.pack(sums.map(|sum| sum.min(sum.wrapping_sub(p))))
    }

    #[inline(never)]
    pub(crate) fn sub(self, p: u64, a: u64, b: u64) -> u64 {
        if p == 2 {
            return a ^ b;
        }
        let sums = self.digits(a).zip(self.digits(b)).map(|(x, y)| x + p - y);
        self.pack(sums.map(|sum| sum.min(sum.wrapping_sub(p))))
    }

    #[inline(never)]
    pub(crate) fn mul(self, field: &Field, a: u64, b: u64) -> u64 {
        match self.degree() {
            _ if field.p == 2 => self.mul_binary(a, b),
            0..=4 => self.mul_digits::<8>(field, a, b),
            5..=12 => self.mul_digits::<24>(field, a, b),
            _ => self.mul_digits::<64>(field, a, b),
        }
    }

    fn mul_binary(self, a: u64, b: u64) -> u64 {
        let carryless = |a: u64, mut b: u64| {
            let mut product = 0u128;
            while b != 0 {
                product ^= u128::from(a) << b.trailing_zeros();
                b &= b - 1;
            }
            product
        };
        let mut product = carryless(a.max(b), a.min(b));
        while product >> self.degree() != 0 {
            let low = product & ((1 << self.degree()) - 1);
            product = low ^ carryless((product >> self.degree()) as u64, self.tail);
        }
        product as u64
    }

    /// `ROOM` is at least twice the degree.
    fn mul_digits<const ROOM: usize>(self, field: &Field, a: u64, b: u64) -> u64 {
        let (mut product, mut right) = ([0; ROOM], [0; ROOM]);
        let degree = self.degree() as usize;
        right.iter_mut().zip(self.digits(b)).for_each(|(slot, digit)| *slot = digit);
        for (i, x) in self.digits(a).enumerate().filter(|&(_, x)| x != 0) {
            product[i..].iter_mut().zip(&right[..degree]).for_each(|(sum, y)| *sum += x * y);
        }
        self.fold(field, &mut product[..2 * degree - 1])
    }

    /// The element for `2·degree − 1` digits of a product, each at most `degree·p²`.
    pub(crate) fn fold(self, field: &Field, product: &mut [u64]) -> u64 {
        let degree = self.degree() as usize;
        let tail_length = (64 - self.tail.leading_zeros()).div_ceil(self.digit_bits.into());
        for high in (degree..product.len()).rev() {
            let carried = field.reduce(product[high]);
            let tail = self.digits(self.tail).take(tail_length as usize);
            product[high - degree..].iter_mut().zip(tail).for_each(|(sum, t)| *sum += carried * t);
        }
        self.pack(product[..degree].iter().map(|&digit| field.reduce(digit)))
    }
}
