//! The minimal polynomial of the last variable in the quotient ring.

use hashbrown::{HashMap, HashSet};
use sparse_interp::Session;
use zp_arith::{Field, Matrix, Recorder, Sum, Value};

use super::f4::{Basis, Stop, spend};
use super::monomials::Monomial;
use super::reduction::Reduction;

/// What multiplication by the variable makes of a standard monomial.
#[derive(Clone, Copy)]
enum Product {
    Standard(usize),
    /// The remainder of this target.
    Reduced(usize),
}

pub(super) struct Krylov {
    reduction: Reduction,
    /// For the first standard monomials: all that the powers below the degree have.
    products: Vec<Product>,
    /// The number of standard monomials that occur.
    size: usize,
    /// The standard monomial of each free column of the reduction.
    places: Vec<usize>,
    /// Coordinates in which the powers below the degree are independent.
    coordinates: Vec<usize>,
    cost: f64,
}

impl Krylov {
    /// The variable has to be algebraic. `standard` starts with 1, and grows as the powers need.
    pub(super) fn new(
        basis: &mut Basis,
        mut standard: Vec<Monomial>,
        budget: &mut f64,
        session: &Session,
    ) -> Result<Self, Stop> {
        let variable = unit(basis, basis.monomials.variables() - 1);
        let mut indices: HashMap<Monomial, usize> = standard.iter().copied().zip(0..).collect();
        loop {
            let mut targets = Vec::new();
            let product = |&monomial: &Monomial| {
                let product = basis.monomials.product(monomial, variable);
                targets.extend((!indices.contains_key(&product)).then(|| (None, vec![product])));
                indices.get(&product).map_or_else(
                    || Product::Reduced(targets.len() - 1),
                    |&index| Product::Standard(index),
                )
            };
            let products: Vec<Product> = standard.iter().map(product).collect();
            let (reduction, free) = basis.reduction(Vec::new(), targets, budget, session)?;
            let place = |monomial: Monomial| {
                *indices.entry(monomial).or_insert_with(|| {
                    standard.push(monomial);
                    standard.len() - 1
                })
            };
            let places = free.into_iter().map(place).collect();
            spend(budget, reduction.work(), session)?;
            let (remainders, costs) = reduction.remainders(basis.field, &basis.coefficients);
            let mut krylov = Self {
                reduction,
                products,
                size: standard.len(),
                places,
                coordinates: Vec::new(),
                cost: costs.iter().sum(),
            };
            if krylov.find_relation(basis.field, &remainders, budget, session)? {
                return Ok(krylov);
            }
        }
    }

    /// Takes powers until they are dependent; false if one leaves the monomials with a known
    /// product.
    fn find_relation(
        &mut self,
        field: Field,
        remainders: &Matrix,
        budget: &mut f64,
        session: &Session,
    ) -> Result<bool, Stop> {
        let size = self.size;
        let mut powers = Vec::new();
        loop {
            let goal = (4 * powers.len()).max(4).min(size + 1);
            spend(budget, (goal * size * (remainders.rows() + goal)) as f64, session)?;
            self.extend(&mut powers, goal, field, remainders);
            let pivots = Matrix::from_rows(size, &powers).eliminate(&field, false).pivots;
            if pivots.len() < powers.len() {
                let entries = (0..remainders.rows())
                    .flat_map(|i| remainders.row(i))
                    .filter(|&&c| c != 0)
                    .count();
                self.cost += (pivots.len() * (entries + pivots.len().pow(2) / 3)) as f64;
                self.coordinates = pivots.into_iter().map(|(_, column)| column).collect();
                return Ok(true);
            } else if powers.len() < goal {
                return Ok(false);
            }
        }
    }

    /// Adds powers of the variable until there are `goal`, or one has no known product.
    fn extend(&self, powers: &mut Vec<Vec<u64>>, goal: usize, field: Field, remainders: &Matrix) {
        powers.extend(
            powers.is_empty().then(|| (0..self.size).map(|index| u64::from(index == 0)).collect()),
        );
        let is_known = |last: &&Vec<u64>| last[self.products.len()..].iter().all(|&c| c == 0);
        while let Some(last) = powers.last().filter(is_known).filter(|_| powers.len() < goal) {
            let (mut next, mut reduced, mut terms) =
                (vec![0; self.size], vec![0; self.places.len()], Vec::new());
            for (&product, &c) in self.products.iter().zip(last) {
                match product {
                    Product::Standard(index) => next[index] = c,
                    Product::Reduced(target) => terms.push((c, remainders.row(target))),
                }
            }
            field.add_combination(&mut reduced, terms);
            self.places
                .iter()
                .zip(reduced)
                .for_each(|(&place, c)| next[place] = field.add(next[place], c));
            powers.push(next);
        }
    }

    /// The monic minimal polynomial, lowest coefficient first.
    pub(super) fn compute(&self, field: Field, polynomials: &[Vec<u64>]) -> Option<Vec<u64>> {
        let (mut powers, degree) = (Vec::new(), self.degree());
        self.extend(
            &mut powers,
            degree + 1,
            field,
            &self.reduction.remainders(field, polynomials).0,
        );
        let last = powers.get(degree)?;
        let right = Matrix::from_fn(degree, 1, |i, _| field.neg(last[self.coordinates[i]]));
        let lower = Matrix::from_fn(degree, degree, |i, power| powers[power][self.coordinates[i]])
            .solve(&right, &field)?;
        Some([lower.column(0), vec![1]].concat())
    }

    pub(super) fn degree(&self) -> usize {
        self.coordinates.len()
    }

    pub(super) fn cost(&self) -> f64 {
        self.cost
    }

    /// Records the monic minimal polynomial, lowest coefficient first.
    pub(super) fn record(
        &self,
        recorder: &mut Recorder,
        polynomials: &[Vec<Value>],
    ) -> Option<Vec<Value>> {
        let (remainders, degree) =
            (self.reduction.record_remainders(recorder, polynomials), self.degree());
        let mut sums: Vec<Sum> = vec![Vec::new(); self.size];
        sums[0].push((Value::ONE, Value::ONE));
        let mut rows = vec![Vec::new(); degree];
        for power in 0..=degree {
            let vector: Vec<Value> =
                sums.iter_mut().map(|sum| recorder.sum(sum.drain(..))).collect();
            rows.iter_mut()
                .zip(&self.coordinates)
                .for_each(|(row, &coordinate)| row.push((power, vector[coordinate])));
            for (&product, c) in self.products.iter().zip(vector).filter(|(_, c)| !c.is_zero()) {
                match product {
                    Product::Standard(index) => sums[index].push((c, Value::ONE)),
                    Product::Reduced(target) => {
                        self.places
                            .iter()
                            .zip(&remainders[target])
                            .for_each(|(&place, &entry)| sums[place].push((c, entry)));
                    }
                }
            }
        }
        let triangular = Some(recorder.eliminate(rows, degree))
            .filter(|triangular| triangular.pivots().len() == degree)?;
        let mut coefficients = vec![Value::ONE; degree + 1];
        triangular.complete_kernel_vector(recorder, &mut coefficients);
        Some(coefficients)
    }
}

fn unit(basis: &mut Basis, variable: usize) -> Monomial {
    basis.monomials.intern(&Vec::from_iter(
        (0..basis.monomials.variables()).map(|other| u32::from(other == variable)),
    ))
}

/// The monomials that no leading one divides, from 1 on; `None` for infinitely many.
pub(super) fn standard_monomials(
    basis: &mut Basis,
    budget: &mut f64,
    session: &Session,
) -> Result<Option<Vec<Monomial>>, Stop> {
    let (leading, count): (Vec<Monomial>, _) =
        (basis.leading_monomials().collect(), basis.monomials.variables());
    let has_power = |v: usize| {
        leading.iter().any(|&m| basis.monomials.exponents(m)[v] == basis.monomials.degree(m))
    };
    if !(0..count).all(has_power) {
        return Ok(None);
    }
    let units: Vec<Monomial> = (0..count).map(|variable| unit(basis, variable)).collect();
    let mut standard = vec![basis.monomials.intern(&vec![0; count])];
    let (mut seen, mut next) = (HashSet::<Monomial>::from_iter([standard[0]]), 0);
    while let Some(&monomial) = standard.get(next) {
        spend(budget, (count * (100 + 4 * leading.len())) as f64, session)?;
        for &unit in &units {
            let product = basis.monomials.product(monomial, unit);
            if seen.insert(product) && !leading.iter().any(|&m| basis.monomials.divides(m, product))
            {
                standard.push(product);
            }
        }
        next += 1;
    }
    Ok(Some(standard))
}
