//! Products modulo `x^n − 1` over any field.

use crate::lanes::{Lanes, dispatch, each_vector};
use crate::ntt::{MIN_LENGTH, Ntt};
use crate::{Field, primes};

/// The most products that [`Cyclic::sum_of_products`] takes.
const MAX_PRODUCTS: usize = 2;

/// Multiplies polynomials modulo `x^n − 1` by transforms, each of which can serve many products.
///
/// A field without enough roots of unity is served through up to four primes that have them, and
/// an extension by spreading out its digits.
#[derive(Clone, Debug)]
pub struct Cyclic {
    field: Field,
    length: usize,
    /// Places for each coefficient: 1, or room for a product of digits.
    stride: usize,
    transforms: Vec<Ntt>,
}

/// A polynomial transformed by a [`Cyclic`].
#[derive(Clone, Debug)]
pub struct Spectrum(Vec<u64>);

impl Cyclic {
    /// The ring with the least suitable `n ≥ length`, a power of two.
    pub fn new(field: Field, length: usize) -> Self {
        let length = length.next_power_of_two().max(MIN_LENGTH);
        let stride = (2 * field.degree() as usize - 1).next_power_of_two();
        let transforms = Ntt::new(field, length).map(|own| vec![own]).unwrap_or_else(|| {
            let bits = 2 * (field.p.ilog2() + 1) + (MAX_PRODUCTS * length * stride).ilog2();
            let helpers = primes::smooth().take(bits.div_ceil(48) as usize);
            helpers
                .filter_map(|helper| Ntt::new(helper.on(field.backend()), length * stride))
                .collect()
        });
        Self { field, length, stride, transforms }
    }

    /// The exponent `n`.
    pub fn length(&self) -> usize {
        self.length
    }

    /// Transforms the polynomial with `coefficients`, lowest first.
    ///
    /// # Panics
    /// If there are more than `n`.
    pub fn transform(&self, coefficients: &[u64]) -> Spectrum {
        assert!(coefficients.len() <= self.length);
        let size = self.length * self.stride;
        let mut data = Vec::with_capacity(size * self.transforms.len());
        for ntt in &self.transforms {
            let start = data.len();
            match self.field.extension {
                None if ntt.field.p >= self.field.p => data.extend_from_slice(coefficients),
                None => data.extend(coefficients.iter().map(|&c| ntt.field.reduce(c))),
                Some(extension) => data.extend(coefficients.iter().flat_map(|&c| {
                    extension.digits(c).chain(std::iter::repeat(0)).take(self.stride)
                })),
            }
            data.resize(start + size, 0);
            ntt.forward(&mut data[start..], 0);
        }
        Spectrum(data)
    }

    /// The `n` coefficients of the sum of one or two products.
    ///
    /// # Panics
    /// If there are more than two products, or a spectrum comes from a shorter ring.
    pub fn sum_of_products(&self, products: &[(&Spectrum, &Spectrum)]) -> Vec<u64> {
        assert!(products.len() <= MAX_PRODUCTS);
        let size = self.length * self.stride;
        let residues = self.transforms.iter().enumerate().map(|(index, ntt)| {
            let field = &ntt.field;
            let scale = field.prepared(field.prepared(ntt.normalizer(size)));
            let mut sums = vec![0; size];
            dispatch!(field, |l| each_vector!(l, size, |at| {
                let mut sum = l.empty();
                for (a, b) in products {
                    let (a, b) = (&a.0[index * size..][at()], &b.0[index * size..][at()]);
                    sum = l.accumulate(sum, l.load(a), l.load(b));
                }
                l.store(l.mul(l.reduce(sum, MAX_PRODUCTS), l.splat(scale)), &mut sums[at()])
            }));
            ntt.inverse(&mut sums, 0);
            sums
        });
        let mut digits = self.combined(residues.collect());
        let Some(extension) = self.field.extension else { return digits };
        let used = 2 * extension.degree() as usize - 1;
        digits
            .chunks_mut(self.stride)
            .map(|c| extension.fold(&self.field, &mut c[..used]))
            .collect()
    }

    /// Garner's mixed-radix recombination, reduced modulo the field's prime.
    fn combined(&self, mut residues: Vec<Vec<u64>>) -> Vec<u64> {
        if self.transforms[0].field == self.field {
            return residues.swap_remove(0);
        }
        let target = self.field.prime_field();
        let reduced = |field: &Field, words: &[u64]| -> Vec<u64> {
            words.iter().map(|&word| field.reduce(word)).collect()
        };
        let (mut total, mut weight) = (vec![0; residues[0].len()], 1);
        for (index, ntt) in self.transforms.iter().enumerate() {
            let (done, later) = residues.split_at_mut(index + 1);
            target.add_scaled(&mut total, weight, &reduced(&target, &done[index]));
            weight = target.mul(weight, target.reduce(ntt.field.p));
            for (residue, Ntt { field, .. }) in later.iter_mut().zip(&self.transforms[index + 1..])
            {
                let inverse = field.inv(field.reduce(ntt.field.p));
                field.blend(residue, inverse, field.neg(inverse), &reduced(field, &done[index]));
            }
        }
        total
    }
}
