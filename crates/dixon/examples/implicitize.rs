//! Finds the implicit equation of Enneper's surface.
#![allow(clippy::print_stdout)]

use dixon::{Options, Reader};

fn main() -> dixon::Result<()> {
    let surface = "x = u - u^3/3 + u*v^2, y = -v + v^3/3 - v*u^2, z = u^2 - v^2";
    let system = Reader::default().eliminate("u, v").system(surface)?;
    for factor in dixon::eliminate(&system, &Options::default())?.factors {
        println!("{} = 0", factor.polynomial.display(system.names()));
    }
    Ok(())
}
