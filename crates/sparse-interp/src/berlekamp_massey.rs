//! The shortest linear recurrence of a sequence.

use zp_arith::{Cyclic, Field, Spectrum, UniPoly};

/// Blocks up to this length take the quadratic, vectorized steps.
const QUADRATIC: usize = 240;
/// Transforms from this length on are shared among threads.
const PARALLEL: usize = 1 << 12;

/// The Berlekamp–Massey algorithm, resumable, in O(M(n)·log n) time for n values.
///
/// A block of steps acts on the pair of the current and the previous connection polynomial as a
/// 2×2 matrix, which is found by halving the block, as in the half-gcd.
#[derive(Clone, Debug)]
pub struct BerlekampMassey {
    field: Field,
    /// The values, after a 1 that gives the first `previous` its discrepancy.
    values: Vec<u64>,
    /// The connection polynomial, and the previous one times the power of x that is due.
    pair: [Vec<u64>; 2],
    state: State,
}

#[derive(Clone, Copy, Debug, Default)]
struct State {
    steps: usize,
    complexity: usize,
}

type Transition = [[Vec<u64>; 2]; 2];

impl BerlekampMassey {
    /// The state before any value.
    pub fn new(field: Field) -> Self {
        Self { field, values: vec![1], pair: [vec![1], vec![0, 1]], state: State::default() }
    }

    /// Takes further values of the sequence.
    pub fn extend(&mut self, values: &[u64]) {
        let start = self.values.len();
        self.values.extend_from_slice(values);
        let residuals = both(start, |i| window(self.field, &self.pair[i], &self.values, start));
        let transition = self.state.advance(self.field, residuals);
        let column = std::mem::take(&mut self.pair).map(|polynomial| vec![polynomial]);
        self.pair = multiply(self.field, &transition, [&column[0], &column[1]])
            .map(|mut row| row.remove(0));
    }

    /// The number of values so far.
    pub fn value_count(&self) -> usize {
        self.state.steps
    }

    /// The order of the shortest recurrence. Once there are more than twice as many values, it is
    /// final with high probability (Kaltofen and Lee, "Early termination in sparse interpolation
    /// algorithms").
    pub fn complexity(&self) -> usize {
        self.state.complexity
    }

    /// The monic characteristic polynomial of that recurrence.
    pub fn generator(&self) -> UniPoly {
        let mut coefficients = self.pair[0].clone();
        coefficients.resize(self.complexity() + 1, 0);
        coefficients.reverse();
        UniPoly::new(self.field, coefficients).monic()
    }
}

impl State {
    /// Takes a step for each discrepancy in `residuals`, those of the two polynomials.
    fn advance(&mut self, field: Field, residuals: [Vec<u64>; 2]) -> Transition {
        let count = residuals[0].len();
        if count <= QUADRATIC {
            return self.step_by_step(field, residuals);
        }
        // Lengths just below a power of two fill their transforms.
        let half = QUADRATIC * count.div_ceil(QUADRATIC).next_power_of_two() / 2;
        let first = self.advance(field, residuals.each_ref().map(|r| r[..half].to_vec()));
        let reach = longest(first.as_flattened()).saturating_sub(1).min(half);
        let ring = Cyclic::new(field, (count - half + reach).max(reach + 1));
        let spectra = both(count, |i| ring.transform(&residuals[i][half - reach..]));
        let later = both(count, |i| {
            let [a, b] = first[i].each_ref().map(|entry| ring.transform(entry));
            ring.sum_of_products(&[(&a, &spectra[0]), (&b, &spectra[1])])[reach..][..count - half]
                .to_vec()
        });
        let second = self.advance(field, later);
        multiply(field, &second, [&first[0], &first[1]])
            .map(|mut row| [row.remove(0), row.remove(0)])
    }

    /// Division-free steps: `C ← b·C − d·B`, for the discrepancies `d` of `C` and `b` of `B`.
    fn step_by_step(&mut self, field: Field, residuals: [Vec<u64>; 2]) -> Transition {
        /// A row of the transition, with its two entries interleaved from `head` on, and its
        /// residual from `next` on. Moving the marks multiplies by x.
        struct Row {
            entries: Vec<u64>,
            head: usize,
            residual: Vec<u64>,
            next: usize,
        }
        let count = residuals[0].len();
        let mut column = 0;
        let [mut current, mut previous] = residuals.map(|residual| {
            let mut entries = vec![0; 4 * count + 2];
            entries[2 * count + column] = 1;
            column += 1;
            Row { entries, head: 2 * count, residual, next: 0 }
        });
        for done in 0..count {
            let (d, b) =
                (field.neg(current.residual[current.next]), previous.residual[previous.next]);
            if d != 0 {
                let mut factors = (b, d);
                if 2 * self.complexity <= self.steps {
                    self.complexity = self.steps + 1 - self.complexity;
                    std::mem::swap(&mut current, &mut previous);
                    factors = (d, b);
                }
                let entries = &previous.entries[previous.head..][..2 * done + 2];
                field.blend(&mut current.entries[current.head..], factors.0, factors.1, entries);
                let residual = &previous.residual[previous.next..][..count - done];
                field.blend(&mut current.residual[current.next..], factors.0, factors.1, residual);
            }
            current.next += 1;
            previous.head -= 2;
            self.steps += 1;
        }
        [current, previous].map(|row| {
            [0, 1]
                .map(|j| trimmed(row.entries[row.head + j..].iter().step_by(2).copied().collect()))
        })
    }
}

fn both<T: Send>(size: usize, task: impl Fn(usize) -> T + Sync) -> [T; 2] {
    if size < PARALLEL { [task(0), task(1)] } else { rayon::join(|| task(0), || task(1)).into() }
}

fn longest(polynomials: &[Vec<u64>]) -> usize {
    polynomials.iter().map(Vec::len).max().unwrap_or(0)
}

fn trimmed(mut coefficients: Vec<u64>) -> Vec<u64> {
    coefficients.truncate(coefficients.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
    coefficients
}

/// The coefficients of `polynomial·series` from `start` to the end of the series.
fn window(field: Field, polynomial: &[u64], series: &[u64], start: usize) -> Vec<u64> {
    let reach = polynomial.len() - 1;
    let ring = Cyclic::new(field, series.len() - start + reach + 1);
    let product = ring.sum_of_products(&[(
        &ring.transform(polynomial),
        &ring.transform(&series[start - reach..]),
    )]);
    product[reach..][..series.len() - start].to_vec()
}

/// The product of a transition and a matrix with two rows.
fn multiply(field: Field, left: &Transition, right: [&[Vec<u64>]; 2]) -> [Vec<Vec<u64>>; 2] {
    let length = longest(left.as_flattened()) + longest(right[0]).max(longest(right[1])) - 1;
    let ring = Cyclic::new(field, length);
    let spectra: [Vec<Spectrum>; 2] =
        both(length, |i| right[i].iter().map(|f| ring.transform(f)).collect());
    both(length, |i| {
        let [a, b] = left[i].each_ref().map(|entry| ring.transform(entry));
        let columns = spectra[0].iter().zip(&spectra[1]);
        columns
            .map(|(top, bottom)| trimmed(ring.sum_of_products(&[(&a, top), (&b, bottom)])))
            .collect()
    })
}
