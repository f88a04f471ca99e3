//! Planted structure, and the examples of Shivji's thesis.

use block_structure::*;
use proptest::prelude::*;
use zp_arith::{Field, Matrix, Random, primes};

fn image<const N: usize>(p: u64, rows: [[i64; N]; N]) -> Image {
    let field = Field::new(p).unwrap();
    Image::from_dense(field, &Matrix::from_fn(N, N, |i, j| field.reduce_signed(rows[i][j])))
}

proptest! {
    #[test]
    fn planted_blocks_are_found_in_order(seed: u64, sizes in prop::collection::vec(1usize..6, 0..6)) {
        let random = &mut Random::new(seed);
        let field = primes::random(random);
        let mut rows: Vec<usize> =
            sizes.iter().enumerate().flat_map(|(block, &size)| vec![block; size]).collect();
        let mut columns = rows.clone();
        random.shuffle(&mut rows);
        random.shuffle(&mut columns);
        let matrix = Matrix::from_fn(rows.len(), rows.len(), |i, j| {
            u64::from(rows[i] <= columns[j]) * field.random(random)
        });
        let found = blocks(&Image::from_dense(field, &matrix)).unwrap();
        prop_assert_eq!(found.iter().map(|block| block.rows.len()).collect::<Vec<_>>(), sizes);
    }

    /// Entries of 0 and ±1 make cofactors vanish by cancellation.
    #[test]
    fn blocks_multiply_to_the_determinant(seed: u64, rows in 1usize..9, columns in 1usize..9) {
        let random = &mut Random::new(seed);
        let field = primes::random(random);
        let matrix = Matrix::from_fn(rows, columns, |_, _| {
            field.reduce_signed([0, 0, 1, -1][random.below(4) as usize])
        });
        let whole = Image::from_dense(field, &matrix);
        let minor = whole.select(&chop(&whole));
        prop_assert_eq!(minor.shape().0, matrix.rank(&field));
        let determinant = |image: &Image| image.to_dense().determinant(&field);
        let product = blocks(&minor)
            .unwrap()
            .iter()
            .fold(1, |all, block| field.mul(all, determinant(&minor.select(block))));
        prop_assert!([product, field.neg(product)].contains(&determinant(&minor)));
    }
}

#[test]
fn link_splits_example_4_2_1() {
    let a = [
        [3, 16, 0, 15, 0],
        [0, 0, 32, 0, 9],
        [2, 14, 0, 41, 0],
        [0, 0, 17, 0, 16],
        [27, 21, 0, 33, 0],
    ];
    let expected =
        [Selection::new(vec![0, 2, 4], vec![0, 1, 3]), Selection::new(vec![1, 3], vec![2, 4])];
    assert_eq!(link(&image(997, a)), expected);
}

#[test]
fn clarify_clears_example_4_3_5() {
    assert_eq!(clarify(&image(997, [[81, 442], [0, 556]])), Some(image(997, [[81, 0], [0, 556]])));
    assert_eq!(clarify(&image(997, [[1, 2], [0, 0]])), None);
}
