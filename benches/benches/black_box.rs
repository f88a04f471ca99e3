//! The compiled determinant black box, on each back end.
#![allow(missing_docs)]

use block_structure::{blocks, chop};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use dixon::System;
use dixon::poly_matrix::{Determinants, PolyMatrix, Session};
use dixon::resultant_matrices::{Construction, Dixon};
use poly_factor::{Family, Stride};
use zp_arith::{Backend, Matrix, primes};

/// The smallest block of a maximal minor of the system's Dixon matrix.
fn smallest_block(text: &str, session: &mut Session) -> PolyMatrix {
    let system: System = text.parse().unwrap();
    let matrix =
        Dixon::default().build(system.equations(), system.eliminated(), session).unwrap().matrix;
    let image = matrix.random_image(session.random());
    let minor = chop(&image);
    let block =
        blocks(&image.select(&minor)).unwrap().into_iter().min_by_key(|block| block.rows.len());
    matrix.select(&minor.narrowed(&block.unwrap()))
}

fn black_box(criterion: &mut Criterion) {
    let systems = [
        ("heron5d", include_str!("../../fixtures/heron5d.sys")),
        ("pose", include_str!("../../fixtures/pose.sys")),
        ("robot-t2", include_str!("../../fixtures/robot-t2.sys")),
    ];
    for (name, text) in systems {
        let session = &mut Session::new(0);
        let matrices = [smallest_block(text, session)];
        let (family, random) = (Determinants::new(&matrices).unwrap(), session.random());
        let mut group = criterion.benchmark_group(format!("black box/{name}"));
        for backend in Backend::available() {
            let field = primes::random(random).with_backend(backend).unwrap();
            let (image, _) =
                family.image(0, field, 0, &field.random_vector(family.variables(), random));
            let evaluator =
                family.coefficients(0, field, 0, Stride::common([&image])[0], random).unwrap();
            let points = Matrix::from_fn(family.variables(), 256, |_, _| field.random(random));
            group.throughput(Throughput::Elements(256 * evaluator.probes_per_point()));
            group.bench_function(backend.to_string(), |bencher| {
                bencher.iter(|| evaluator.evaluate(&points))
            });
        }
        group.finish();
    }
}

criterion_group!(benches, black_box);
criterion_main!(benches);
