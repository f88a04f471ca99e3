//! What to make of univariate images.

use crate::traced::Arithmetic;

/// The exponent of a factor in each of several polynomials.
pub(crate) type Signature = Vec<usize>;

#[derive(Clone, Debug)]
pub(crate) enum Recipe {
    /// The monic gcd of all images.
    Gcd,
    /// The monic products of the irreducible factors with each of these signatures.
    Classes(Vec<Signature>),
    /// The images as they are.
    Unchanged,
}

impl Recipe {
    /// `None` if a class is missing from these images.
    pub(crate) fn apply<A: Arithmetic>(
        &self,
        arithmetic: &mut A,
        images: Vec<A::Poly>,
    ) -> Option<Vec<A::Poly>> {
        match self {
            Self::Gcd => {
                let common = images.into_iter().reduce(|a, b| arithmetic.gcd(&a, &b))?;
                Some(vec![arithmetic.monic(&common)])
            }
            Self::Classes(wanted) => {
                let found = classes(arithmetic, &images);
                wanted
                    .iter()
                    .map(|signature| Some(found.iter().find(|c| c.1 == *signature)?.0.clone()))
                    .collect()
            }
            Self::Unchanged => Some(images),
        }
    }
}

/// Groups the irreducible factors of `images` by their signatures, with gcds alone. The
/// characteristic has to exceed the degrees.
pub(crate) fn classes<A: Arithmetic>(
    arithmetic: &mut A,
    images: &[A::Poly],
) -> Vec<(A::Poly, Signature)> {
    let mut classes: Vec<(A::Poly, Signature)> = Vec::new();
    for (index, image) in images.iter().enumerate() {
        for (mut part, multiplicity) in yun(arithmetic, image) {
            let mut split = Vec::new();
            for (class, signature) in
                classes.iter_mut().filter(|(_, signature)| signature[index] == 0)
            {
                let common = arithmetic.gcd(class, &part);
                if A::degree(&common) == 0 {
                    continue;
                }
                part = arithmetic.quotient(&part, &common);
                if A::degree(&common) < A::degree(class) {
                    split.push((arithmetic.quotient(class, &common), signature.clone()));
                    *class = common;
                }
                signature[index] = multiplicity;
            }
            if A::degree(&part) > 0 {
                let mut signature = vec![0; images.len()];
                signature[index] = multiplicity;
                split.push((part, signature));
            }
            classes.extend(split);
        }
    }
    classes
}

/// The monic square-free factors with their multiplicities, by Yun's algorithm.
fn yun<A: Arithmetic>(arithmetic: &mut A, polynomial: &A::Poly) -> Vec<(A::Poly, usize)> {
    let mut rest = arithmetic.monic(polynomial);
    let mut slope = arithmetic.derivative(&rest);
    let mut factors = Vec::new();
    // Round 0 removes the repeated part; round i then finds the factors of multiplicity i.
    for round in 0..=A::degree(polynomial) {
        if A::degree(&rest) == 0 {
            break;
        }
        let common = arithmetic.gcd(&rest, &slope);
        rest = arithmetic.quotient(&rest, &common);
        let (reduced, derivative) =
            (arithmetic.quotient(&slope, &common), arithmetic.derivative(&rest));
        slope = arithmetic.difference(&reduced, &derivative);
        factors.extend((round > 0 && A::degree(&common) > 0).then_some((common, round)));
    }
    factors
}
