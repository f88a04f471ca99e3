//! The mixed volumes of the cyclic n-roots.
#![allow(clippy::print_stdout)]

use newton_polytope::{Support, mixed_volume};
use zp_arith::Random;

fn main() -> newton_polytope::Result<()> {
    for n in 3..=7 {
        // Equation k sums the products of k consecutive variables; the last one subtracts 1.
        let run = |length: usize, start: usize| {
            (0..n).map(|i| i64::from((i + n - start) % n < length)).collect()
        };
        let support = |length| {
            Support::new(
                (0..n).map(|start| run(length, start)).chain((length == n).then(|| run(0, 0))),
            )
        };
        let supports = (1..=n).map(support).collect::<Result<Vec<_>, _>>()?;
        println!("cyclic {n}: {}", mixed_volume(&supports, &mut Random::new(0))?);
    }
    Ok(())
}
