//! Shuffles a block triangular matrix, and finds its blocks again.
#![allow(clippy::print_stdout)]

use block_structure::{Image, blocks};
use zp_arith::{Matrix, Random, primes};

fn main() {
    let random = &mut Random::new(0);
    let field = primes::random(random);
    let [mut rows, mut columns] = [[0, 0, 0, 1, 1, 2, 2, 2, 2]; 2];
    random.shuffle(&mut rows);
    random.shuffle(&mut columns);
    let matrix =
        Matrix::from_fn(9, 9, |i, j| if rows[i] <= columns[j] { field.random(random) } else { 0 });
    for block in blocks(&Image::from_dense(field, &matrix)).unwrap_or_default() {
        println!("rows {:?}, columns {:?}", block.rows, block.columns);
    }
}
