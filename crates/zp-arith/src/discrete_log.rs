//! Discrete logarithms, many at a time.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use crate::Field;
use crate::primes::small_factors;

/// A digit of a logarithm in a smooth group ranges over at most this many values.
const DIGIT_RANGE: u64 = 1024;
/// In other groups, this many baby steps and giant steps bound the logarithms.
const BABY_STEPS: u64 = 1 << 14;
const GIANT_STEPS: u64 = 1 << 8;

/// Logarithms to a fixed base.
///
/// Where the group's order has only prime factors below 1024, as for [`crate::primes::smooth`],
/// every logarithm is found by Pohlig and Hellman's method, in a few hundred vectorized
/// multiplications. Elsewhere, baby steps and giant steps find those below 2^22.
#[derive(Clone, Debug)]
pub struct DiscreteLog {
    field: Field,
    base: u64,
    /// The digits' ranges, least significant first; empty if the order is not smooth.
    radices: Vec<u64>,
    /// For each digit, or for the baby steps: exponents by power.
    tables: Vec<Table>,
}

type Table = HashMap<u64, u64, BuildHasherDefault<ElementHasher>>;

/// Field elements are as good as random, so one multiplication hashes them.
#[derive(Default)]
struct ElementHasher(u64);

impl Hasher for ElementHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(self.0 ^ u64::from(byte)));
    }

    fn write_u64(&mut self, element: u64) {
        self.0 = element.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

impl DiscreteLog {
    /// Builds the tables for `field`.
    pub fn new(field: Field) -> Self {
        let (group, base) = (field.order() - 1, field.generator());
        let mut radices: Vec<u64> = Vec::new();
        for (prime, exponent) in small_factors(group, DIGIT_RANGE) {
            for _ in 0..exponent {
                match radices.last_mut() {
                    Some(radix) if *radix * prime <= DIGIT_RANGE => *radix *= prime,
                    _ => radices.push(prime),
                }
            }
        }
        let table = |ratio, count: u64| -> Table {
            let powers = field.geometric(1, ratio, count as usize);
            powers.into_iter().enumerate().rev().map(|(i, power)| (power, i as u64)).collect()
        };
        if radices.iter().product::<u64>() != group {
            return Self {
                field,
                base,
                radices: Vec::new(),
                tables: vec![table(base, BABY_STEPS)],
            };
        }
        let tables = radices.iter().map(|&r| table(field.pow(base, group / r), r)).collect();
        Self { field, base, radices, tables }
    }

    /// The base of the logarithms.
    pub fn base(&self) -> u64 {
        self.base
    }

    /// Logarithms below this are found.
    pub fn range(&self) -> u64 {
        let group = self.field.order() - 1;
        if self.radices.is_empty() { group.min(BABY_STEPS * GIANT_STEPS) } else { group }
    }

    /// The logarithms of `elements`, or `None` if one has none within [`Self::range`].
    pub fn logs(&self, elements: &[u64]) -> Option<Vec<u64>> {
        let field = &self.field;
        if self.radices.is_empty() {
            let giant = field.inv(field.pow(self.base, BABY_STEPS));
            let log = |&element: &u64| {
                let steps = std::iter::successors(Some(element), |&x| Some(field.mul(x, giant)));
                let baby = |x| if x == 1 { Some(&0) } else { self.tables.first()?.get(&x) };
                (0..GIANT_STEPS).zip(steps).find_map(|(i, x)| Some(i * BABY_STEPS + baby(x)?))
            };
            return elements.iter().map(log).collect();
        }
        let (mut rest, mut logs) = (elements.to_vec(), vec![0; elements.len()]);
        let (mut weight, mut remaining) = (1, field.order() - 1);
        for (&radix, table) in self.radices.iter().zip(&self.tables) {
            remaining /= radix;
            let undo = field.geometric(1, field.inv(field.pow(self.base, weight)), radix as usize);
            let mut factors = field.pow_all(&rest, remaining);
            for (factor, log) in factors.iter_mut().zip(&mut logs) {
                let digit = *table.get(factor)?;
                *log += digit * weight;
                *factor = undo[digit as usize];
            }
            field.mul_assign(&mut rest, &factors);
            weight *= radix;
        }
        Some(logs)
    }
}

impl Field {
    /// Each of `bases` to the power `exponent`.
    pub fn pow_all(&self, bases: &[u64], exponent: u64) -> Vec<u64> {
        let Some(top) = exponent.checked_ilog2() else { return vec![1; bases.len()] };
        let (mut powers, mut copy) = (bases.to_vec(), bases.to_vec());
        for bit in (0..top).rev() {
            copy.copy_from_slice(&powers);
            self.mul_assign(&mut powers, &copy);
            if exponent >> bit & 1 == 1 {
                self.mul_assign(&mut powers, bases);
            }
        }
        powers
    }
}
