//! Newton matrices: the two products with a vector, and the rank tests.
#![allow(missing_docs)]

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use dixon::newton_polytope::Support;
use dixon::resultant_matrices::newton::{Layout, Operator, Product, QuasiToeplitz, wiedemann};
use zp_arith::{Random, primes};

/// Three polynomials on a square of this `side`, each times the monomials of another square.
fn layout(side: i64, multipliers: i64) -> Layout {
    let square = |side: i64| (0..side * side).map(move |i| vec![i / side, i % side]);
    Layout::new(
        vec![Support::new(square(side)).unwrap(); 3],
        vec![square(multipliers).collect(); 3],
    )
}

fn products(criterion: &mut Criterion) {
    let (mut group, random) = (criterion.benchmark_group("product by terms"), &mut Random::new(0));
    let field = primes::random(random);
    for side in [4, 16, 32, 48] {
        let layout = layout(side, 2 * side);
        let (coefficients, vector) = (
            layout.random_coefficients(field, random),
            field.random_vector(layout.columns().len(), random),
        );
        for product in [Product::Sparse, Product::Structured] {
            let operator = QuasiToeplitz::new(&layout, field, &coefficients, product, random);
            let id = BenchmarkId::new(format!("{product:?}"), side * side);
            group.sample_size(10).bench_function(id, |bencher| {
                bencher.iter(|| operator.apply_transposed(&operator.apply(&vector)))
            });
        }
    }
}

fn ranks(criterion: &mut Criterion) {
    let (mut group, random) = (criterion.benchmark_group("rank by columns"), &mut Random::new(0));
    let field = primes::random(random);
    for multipliers in [14, 30, 46] {
        let layout = layout(3, multipliers);
        let (coefficients, columns) =
            (layout.random_coefficients(field, random), layout.columns().len());
        let operator = QuasiToeplitz::new(&layout, field, &coefficients, Product::Auto, random);
        group.sample_size(10).bench_function(BenchmarkId::new("Wiedemann", columns), |b| {
            b.iter(|| wiedemann::rank(&operator, random))
        });
        group.bench_function(BenchmarkId::new("dense", columns), |b| {
            b.iter(|| layout.dense(&coefficients).rank(&field))
        });
    }
}

criterion_group!(benches, products, ranks);
criterion_main!(benches);
