use hashbrown::{HashMap, HashSet};

use newton_polytope::{Point, Support};
use poly_matrix::PolyMatrix;
use sparse_poly::Poly;
use zp_arith::{Field, Matrix, Random};

/// The shape of a Newton matrix: a row for each multiple `x^b·fᵢ`, and a column for each monomial.
///
/// Coefficients are always given by polynomial, in the order of the supports' points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    pub(super) supports: Vec<Support>,
    pub(super) multipliers: Vec<Vec<Point>>,
    pub(super) columns: Vec<Point>,
    pub(super) degrees: Vec<usize>,
    pub(super) tests: usize,
}

pub(super) fn sum(a: &[i64], b: &[i64]) -> Point {
    a.iter().zip(b).map(|(x, y)| x + y).collect()
}

impl Layout {
    /// The matrix of the given multiples of each support.
    pub fn new(supports: Vec<Support>, multipliers: Vec<Vec<Point>>) -> Self {
        let rows = supports
            .iter()
            .zip(&multipliers)
            .flat_map(|(support, all)| all.iter().map(move |b| (support, b)));
        let mut columns = Vec::from_iter(
            rows.flat_map(|(support, b)| support.points().iter().map(|a| sum(a, b)))
                .collect::<HashSet<_>>(),
        );
        columns.sort_unstable();
        Self { supports, multipliers, columns, degrees: Vec::new(), tests: 0 }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.multipliers.iter().map(Vec::len).sum()
    }

    /// The monomials of the columns, ascending.
    pub fn columns(&self) -> &[Point] {
        &self.columns
    }

    /// The multipliers of each polynomial. The rows follow their order.
    pub fn multipliers(&self) -> &[Vec<Point>] {
        &self.multipliers
    }

    /// For a constructed matrix: the resultant's degree in the coefficients of each polynomial.
    pub fn resultant_degrees(&self) -> &[usize] {
        &self.degrees
    }

    /// For a constructed matrix: the rank tests that it took.
    pub fn rank_tests(&self) -> usize {
        self.tests
    }

    /// Each row's polynomial, and the column of each of its terms.
    pub(super) fn pattern(&self) -> Vec<(usize, Vec<u32>)> {
        let index: HashMap<&Point, u32> = self.columns.iter().zip(0..).collect();
        let row = |i: usize, b: &Point| {
            (i, self.supports[i].points().iter().map(|a| index[&sum(a, b)]).collect())
        };
        self.multipliers
            .iter()
            .enumerate()
            .flat_map(|(i, all)| all.iter().map(move |b| (i, b)))
            .map(|(i, b)| row(i, b))
            .collect()
    }

    /// Random coefficients for the supports.
    pub fn random_coefficients(&self, field: Field, random: &mut Random) -> Vec<Vec<u64>> {
        self.supports
            .iter()
            .map(|support| field.random_vector(support.points().len(), random))
            .collect()
    }

    /// The matrix with all its entries.
    pub fn dense(&self, coefficients: &[Vec<u64>]) -> Matrix {
        let mut matrix = Matrix::zeros(self.rows(), self.columns.len());
        for (row, (i, columns)) in self.pattern().into_iter().enumerate() {
            columns
                .into_iter()
                .zip(&coefficients[i])
                .for_each(|(column, &c)| matrix[(row, column as usize)] = c);
        }
        matrix
    }

    /// The matrix with polynomials as coefficients.
    pub fn symbolic(&self, coefficients: &[Vec<Poly>]) -> PolyMatrix {
        let model = &coefficients[0][0];
        let mut matrix =
            PolyMatrix::zeros(model.ring(), model.variables(), self.rows(), self.columns.len());
        for (row, (i, columns)) in self.pattern().into_iter().enumerate() {
            columns
                .into_iter()
                .zip(&coefficients[i])
                .for_each(|(column, c)| matrix.set(row, column as usize, c.clone()));
        }
        matrix
    }

    /// A largest set of independent rows, with as few as can be of the polynomial `last`, and how
    /// many those are. They come last.
    ///
    /// Rows with distinct leading monomials are triangular as they stand, so only the Schur
    /// complement of those is eliminated densely.
    pub(super) fn minor(
        &self,
        coefficients: &[Vec<u64>],
        field: Field,
        last: usize,
    ) -> (Vec<usize>, usize) {
        let (pattern, mut leaders, mut rest) =
            (self.pattern(), vec![None; self.columns.len()], Vec::new());
        for (row, (i, columns)) in pattern.iter().enumerate() {
            let leader = columns.last().map(|&column| &mut leaders[column as usize]);
            match leader.filter(|leader| {
                leader.is_none() && *i != last && coefficients[*i].last() != Some(&0)
            }) {
                Some(leader) => *leader = Some(row),
                None => rest.push(row),
            }
        }
        rest.sort_by_key(|&row| pattern[row].0 == last);
        let mut rows: Vec<usize> = leaders.iter().flatten().copied().collect();
        let width = self.columns.len() - rows.len();
        // Each monomial in terms of those that lead no row. Later ones do not occur in it.
        let mut forms: Vec<Vec<u64>> = Vec::with_capacity(self.columns.len());
        let reduced = |row: usize, forms: &[Vec<u64>], width: usize| {
            let (mut sum, (i, columns)) = (vec![0; width], &pattern[row]);
            for (form, &c) in columns
                .iter()
                .map_while(|&column| forms.get(column as usize))
                .zip(&coefficients[*i])
            {
                field.add_scaled(&mut sum[..form.len()], c, form);
            }
            sum
        };
        let mut free = 0;
        for leader in leaders {
            free += usize::from(leader.is_none());
            let mut form = leader.map_or_else(|| vec![0; free], |row| reduced(row, &forms, free));
            match leader.and_then(|row| coefficients[pattern[row].0].last()) {
                Some(&leading) => field.scale(&mut form, field.neg(field.inv(leading))),
                None => form[free - 1] = 1,
            }
            forms.push(form);
        }
        let mut complement =
            Matrix::from_rows(width, rest.iter().map(|&row| reduced(row, &forms, width)));
        rows.extend(
            complement.eliminate(&field, false).pivots.into_iter().map(|(row, _)| rest[row]),
        );
        rows.sort_by_key(|&row| (pattern[row].0 == last, row));
        let count = rows.iter().filter(|&&row| pattern[row].0 == last).count();
        (rows, count)
    }
}

/// The supports of `polynomials` in `variables`, and their coefficients.
pub(super) fn split(
    polynomials: &[Poly],
    variables: &[usize],
) -> crate::Result<(Vec<Support>, Vec<Vec<Poly>>)> {
    crate::check_count(polynomials, variables)?;
    let supports =
        polynomials.iter().map(|f| Support::of(f, variables)).collect::<Result<_, _>>()?;
    Ok((
        supports,
        polynomials
            .iter()
            .map(|f| f.collect_in(variables).into_iter().rev().map(|term| term.1).collect())
            .collect(),
    ))
}
