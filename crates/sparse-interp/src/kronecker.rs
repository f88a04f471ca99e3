//! Points at which the value of a monomial reveals its exponents.
//!
//! The points form a geometric progression, whose ratio is a Kronecker substitution. Where the
//! packed exponents would pass the field's size, the variables are split into groups. Each further
//! group gets a progression of its own whose start is twisted by that group's substitution, so that
//! the quotient of a term's two coefficients encodes its exponents in the group.

use num_integer::Integer;
use zp_arith::{DiscreteLog, Field, Matrix, Random, primes};

use crate::bounds::{Axis, Bounds};
use crate::{Error, Result};

/// How exponents turn into field elements.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// Powers of one base, undone by discrete logarithms.
    #[default]
    Logarithms,
    /// Products of the small primes, undone by trial division.
    Primes,
}

#[derive(Clone, Debug)]
struct Group {
    variables: Vec<usize>,
    /// Each variable's coordinate in the substitution.
    bases: Vec<u64>,
    /// The common multiple of the variables' steps that all logarithms share.
    unit: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Kronecker {
    pub(crate) field: Field,
    /// The start of each progression; the first is the main one.
    starts: Vec<Vec<u64>>,
    pub(crate) ratio: Vec<u64>,
    axes: Vec<Axis>,
    groups: Vec<Group>,
    /// A variable whose exponent follows from the total degree.
    implied: Option<usize>,
    logarithms: Option<DiscreteLog>,
}

impl Kronecker {
    /// Points for polynomials within any of `parts`.
    pub(crate) fn new(
        field: Field,
        parts: &[&Bounds],
        encoding: Encoding,
        random: &mut Random,
    ) -> Result<Self> {
        let hull = Bounds::hull(parts.iter().copied()).ok_or(Error::Unlucky)?;
        let mut kronecker = Self::for_known_support(field, hull.axes.len(), random);
        let varying = (0..hull.axes.len()).filter(|&v| hull.axes[v].degree > 0);
        if parts.iter().all(|part| part.homogeneous) {
            kronecker.implied = varying.clone().max_by_key(|&v| hull.axes[v].count());
        }
        kronecker.logarithms = (encoding == Encoding::Logarithms).then(|| DiscreteLog::new(field));
        kronecker.axes.clone_from(&hull.axes);
        let mut members = Vec::new();
        for variable in varying.filter(|&v| Some(v) != kronecker.implied) {
            members.push(variable);
            if let (Some(group), Some(last)) =
                (kronecker.group(&members, hull.degree), kronecker.groups.last_mut())
            {
                *last = group;
            } else {
                members = vec![variable];
                kronecker.groups.push(
                    kronecker.group(&members, hull.degree).ok_or(Error::DegreeTooHigh(variable))?,
                );
            }
        }
        kronecker.implied.iter().for_each(|&variable| kronecker.ratio[variable] = 1);
        for (index, group) in kronecker.groups.iter().enumerate() {
            let mut start = kronecker.starts[0].clone();
            for (&variable, &base) in group.variables.iter().zip(&group.bases) {
                match index {
                    0 => kronecker.ratio[variable] = base,
                    _ => start[variable] = field.mul(start[variable], base),
                }
            }
            kronecker.starts.extend((index > 0).then_some(start));
        }
        Ok(kronecker)
    }

    /// Random points, which separate given monomials but cannot be decoded.
    pub(crate) fn for_known_support(field: Field, variables: usize, random: &mut Random) -> Self {
        let (start, ratio) =
            (field.random_vector(variables, random), field.random_vector(variables, random));
        Self {
            field,
            starts: vec![start],
            ratio,
            axes: Vec::new(),
            groups: Vec::new(),
            implied: None,
            logarithms: None,
        }
    }

    /// The substitution for `variables`, if the field has room for it.
    fn group(&self, variables: &[usize], total_degree: u64) -> Option<Group> {
        let axes = || variables.iter().map(|&variable| self.axes[variable]);
        let Some(logarithms) = &self.logarithms else {
            let bases: Vec<u64> =
                (2..).filter(|&n| primes::is_prime(n)).take(variables.len()).collect();
            let (mut largest, mut left) = (1u64, total_degree);
            for (&base, axis) in bases.iter().zip(axes()).rev() {
                let exponent = left.min(axis.degree.into());
                (largest, left) =
                    (largest.checked_mul(base.checked_pow(exponent as u32)?)?, left - exponent);
            }
            let fits = largest.max(*bases.last()?) < self.field.characteristic();
            return fits.then(|| Group { variables: variables.to_vec(), bases, unit: 1 });
        };
        let unit = axes().try_fold(1u64, |unit, axis| {
            (unit / unit.gcd(&axis.step.into())).checked_mul(axis.step.into())
        })?;
        let (mut weight, mut bases) = (unit, Vec::new());
        for axis in axes() {
            bases.push(self.field.pow(logarithms.base(), weight / u64::from(axis.step)));
            weight = weight
                .checked_mul(axis.count() as u64)
                .filter(|&weight| weight <= logarithms.range())?;
        }
        Some(Group { variables: variables.to_vec(), bases, unit })
    }

    pub(crate) fn progressions(&self) -> usize {
        self.starts.len()
    }

    /// The point number `index` of a progression.
    pub(crate) fn point(&self, progression: usize, index: usize) -> Vec<u64> {
        let mut point = self.field.pow_all(&self.ratio, index as u64);
        self.field.mul_assign(&mut point, &self.starts[progression]);
        point
    }

    /// `count` points of a progression, from number `first` on.
    pub(crate) fn points(&self, progression: usize, first: usize, count: usize) -> Matrix {
        let coordinates = self.point(progression, first).into_iter().zip(&self.ratio);
        Matrix::from_rows(
            count,
            coordinates.map(|(start, &ratio)| self.field.geometric(start, ratio, count)),
        )
    }

    /// The exponents, term after term, of the monomials with `ratios` along the progressions and
    /// with `twists`, for each further progression, between its start and the first one's.
    pub(crate) fn decode(
        &self,
        ratios: &[u64],
        twists: &[Vec<u64>],
        bounds: &Bounds,
    ) -> Option<Vec<u32>> {
        let (field, variables) = (&self.field, self.ratio.len());
        let mut exponents = vec![0; ratios.len() * variables];
        let mut rest = ratios.to_vec();
        for (group, twists) in self.groups.iter().skip(1).zip(twists) {
            self.decode_group(group, twists, &mut exponents)?;
            for &variable in &group.variables {
                let inverse = field.inv(self.ratio[variable]);
                let power = |term: &[u32]| field.pow(inverse, term[variable].into());
                field.mul_assign(
                    &mut rest,
                    &exponents.chunks(variables).map(power).collect::<Vec<_>>(),
                );
            }
        }
        match self.groups.first() {
            Some(group) => self.decode_group(group, &rest, &mut exponents)?,
            None => rest.iter().all(|&ratio| ratio == 1).then_some(())?,
        }
        for term in exponents.chunks_mut(variables.max(1)) {
            if let Some(variable) = self.implied {
                term[variable] =
                    bounds.degree.checked_sub(crate::bounds::total(term))?.try_into().ok()?;
            }
            bounds.contains(term).then_some(())?;
        }
        Some(exponents)
    }

    fn decode_group(&self, group: &Group, elements: &[u64], exponents: &mut [u32]) -> Option<()> {
        let terms = exponents.chunks_mut(self.ratio.len());
        let Some(logarithms) = &self.logarithms else {
            for (term, mut rest) in terms.zip(elements.iter().copied()) {
                for (&variable, &base) in group.variables.iter().zip(&group.bases) {
                    while rest != 0 && rest % base == 0 {
                        (rest, term[variable]) = (rest / base, term[variable] + 1);
                    }
                }
                (rest == 1).then_some(())?;
            }
            return Some(());
        };
        for (term, logarithm) in terms.zip(logarithms.logs(elements)?) {
            let mut rest = (logarithm % group.unit == 0).then_some(logarithm / group.unit)?;
            for &variable in &group.variables {
                let axis = self.axes[variable];
                let count = axis.count() as u64;
                (rest, term[variable]) = (rest / count, (rest % count) as u32 * axis.step);
            }
            (rest == 0).then_some(())?;
        }
        Some(())
    }
}
