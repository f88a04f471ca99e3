//! Expands the expression in the first argument.
#![allow(clippy::print_stdout)]

use sparse_poly::{ParseError, Parser, names_in};

fn main() -> Result<(), ParseError> {
    let text = std::env::args().nth(1).unwrap_or_else(|| "(x + 1/y)^3".to_owned());
    let names: Vec<String> = names_in(&text)?.into_iter().map(|(name, _)| name).collect();
    let expression = Parser::new(&names).expression(&text)?;
    println!(
        "({}) / ({})",
        expression.numerator.display(&names),
        expression.denominator().display(&names)
    );
    Ok(())
}
