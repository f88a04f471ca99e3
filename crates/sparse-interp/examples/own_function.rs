//! Recovers the closed form of the continued fraction a + 1/(b + 1/(c + 1/(d + 1/2))).
#![allow(clippy::print_stdout)]

use sparse_interp::{Auto, Error, Field, Ring, Session, from_fn, interpolate};

/// The function's one output modulo a prime, or `None` where it would divide by zero.
fn continued_fraction(field: Field, point: &[u64]) -> Option<Vec<u64>> {
    let mut value = field.reduce(2);
    for &term in point.iter().rev() {
        if value == 0 {
            return None;
        }
        value = field.add(term, field.inv(value));
    }
    Some(vec![value])
}

fn main() -> Result<(), Error> {
    let names = ["a", "b", "c", "d"];
    let black_box = from_fn(names.len(), 1, continued_fraction);

    let mut session = Session::new(0);
    let found = interpolate(&black_box, &Auto::default(), Ring::Integers, &mut session)?;

    println!("numerator:   {}", found.numerators()[0].display(&names));
    println!("denominator: {}", found.denominator(0).display(&names));
    println!("from {} probes", session.progress().probes);
    Ok(())
}
