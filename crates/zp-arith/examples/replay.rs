//! Records (x² + y)/(x − y) once, and runs it on several points at a time.
#![allow(clippy::print_stdout)]

use zp_arith::{Field, Matrix, Random, Recorder, Value};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let field = Field::new(1_000_003)?;
    let mut recorder = Recorder::new(field);
    let point = recorder.inputs(&field.random_vector(2, &mut Random::new(0)));
    let (x, y) = (point[0], point[1]);
    let numerator = recorder.sum([(x, x), (y, Value::ONE)]);
    let denominator = recorder.sum([(x, Value::ONE), (y, Value::constant(field.neg(1)))]);
    let inverse = recorder.inv(denominator).ok_or("the sample is a pole")?;
    let quotient = recorder.mul(numerator, inverse);

    let points = Matrix::from_rows(3, [[3, 5, 7], [1, 5, 6]]);
    let (values, poles) = recorder.compile(&[quotient]).run(&points);
    println!("{} back end: values {:?}, poles at {poles:?}", field.backend(), values.row(0));
    Ok(())
}
