use std::fmt::{self, Write};

use crate::Poly;

/// How products and powers are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `3*x^2*y - 1`, which [`crate::Parser`] and most algebra systems read.
    #[default]
    Plain,
    /// `3 x^{2} y - 1`.
    Latex,
}

/// Prints a polynomial with names for its variables; see [`Poly::display`].
#[derive(Clone, Copy, Debug)]
pub struct Display<'a, S> {
    polynomial: &'a Poly,
    names: &'a [S],
    notation: Notation,
}

impl Poly {
    /// The expanded form, as in `3*x^2*y - 1`.
    ///
    /// # Panics
    /// If there are fewer names than variables.
    pub fn display<'a, S: AsRef<str>>(&'a self, names: &'a [S]) -> Display<'a, S> {
        Display { polynomial: self, names: &names[..self.variables()], notation: Notation::Plain }
    }
}

impl<S> Display<'_, S> {
    /// Uses another notation.
    pub fn notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }
}

impl<S: AsRef<str>> fmt::Display for Display<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Powers below this are spelled once for all terms.
        const SPELLED: u32 = 64;
        const BUFFER: usize = 1 << 14;
        let spell = |name: &S, exponent: u32| match (self.notation, exponent) {
            (_, 0) => String::new(),
            (Notation::Plain, 1) => format!("*{}", name.as_ref()),
            (Notation::Plain, _) => format!("*{}^{exponent}", name.as_ref()),
            (Notation::Latex, 1) => format!(" {}", name.as_ref()),
            (Notation::Latex, _) => format!(" {}^{{{exponent}}}", name.as_ref()),
        };
        let table =
            |(name, degree): (&S, u32)| (0..=degree.min(SPELLED)).map(|e| spell(name, e)).collect();
        let powers: Vec<Vec<String>> =
            self.names.iter().zip(self.polynomial.degrees()).map(table).collect();
        let mut text = String::from(if self.polynomial.is_zero() { "0" } else { "" });
        for (index, (exponents, c)) in self.polynomial.terms().enumerate() {
            text.push_str(
                [["", "-"], [" + ", " - "]][usize::from(index > 0)][usize::from(c.is_negative())],
            );
            // A coefficient of 1 is left out, with the product sign that would follow it.
            let mut skip = usize::from(c.bits() == 1 && exponents.iter().any(|&e| e > 0));
            if skip == 0 {
                write!(text, "{}", c.abs())?;
            }
            for (variable, &exponent) in exponents.iter().enumerate().filter(|&(_, &e)| e > 0) {
                match powers[variable].get(exponent as usize) {
                    Some(power) => text.push_str(&power[skip..]),
                    None => text.push_str(&spell(&self.names[variable], exponent)[skip..]),
                }
                skip = 0;
            }
            if text.len() > BUFFER {
                f.write_str(&text)?;
                text.clear();
            }
        }
        f.write_str(&text)
    }
}
