//! Ben-Or and Tiwari's algorithm on random polynomials of 10^4, 10^5 and 10^6 terms, black box
//! included.
#![allow(missing_docs)]

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use dixon::sparse_interp::{BenOrTiwari, Polynomials, Session, interpolate};
use dixon::{Poly, Ring};
use zp_arith::Random;

const VARIABLES: usize = 8;

fn interpolation(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("interpolation");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for terms in [10_000, 100_000, 1_000_000] {
        let random = &mut Random::new(0);
        let term = |_| ([(); VARIABLES].map(|()| random.below(30) as u32), 1 + random.below(1000));
        let polynomial = Poly::from_terms(Ring::Integers, VARIABLES, (0..terms).map(term));
        let black_box = Polynomials::new(VARIABLES, vec![polynomial.clone()]);
        group.bench_function(terms.to_string(), |bencher| {
            bencher.iter(|| {
                let found = interpolate(
                    &black_box,
                    &BenOrTiwari::default(),
                    Ring::Integers,
                    &mut Session::new(0),
                );
                assert!(found.unwrap().numerators()[0] == polynomial);
            })
        });
    }
    group.finish();
}

criterion_group!(benches, interpolation);
criterion_main!(benches);
