//! The syntax of each target system.

use dixon::{Fraction, Poly};

use crate::arguments::Format;

pub(super) struct Dialect {
    pub(super) format: Format,
    /// The variables' names, valid in the target.
    pub(super) names: Vec<String>,
}

/// An item of a list, with a remark on it.
pub(super) type Item = (String, Option<&'static str>);

impl Dialect {
    pub(super) fn new(format: Format, original: &[String]) -> Self {
        Self { format, names: original.to_vec() }
    }

    pub(super) fn polynomial(&self, polynomial: &Poly) -> String {
        polynomial.display(&self.names).to_string()
    }

    fn fraction(&self, fraction: &Fraction) -> String {
        let [top, bottom] =
            [&fraction.numerator, &fraction.denominator].map(|part| self.polynomial(part));
        let bracketed = |text: String, signs: &[char]| {
            if text.contains(signs) { format!("({text})") } else { text }
        };
        match self.format {
            _ if fraction.denominator.is_one() => top,
            _ => format!("{}/{}", bracketed(top, &[' ']), bracketed(bottom, &[' ', '*'])),
        }
    }

    pub(super) fn value(&self, _key: &str, value: &Fraction) -> String {
        self.fraction(value) + "\n"
    }

    pub(super) fn equation(&self, unknown: usize, value: &Fraction) -> String {
        format!("{} = {}", self.names[unknown], self.fraction(value))
    }

    fn comment(&self, remark: &str) -> String {
        format!("# {remark}")
    }

    pub(super) fn list(&self, _key: &str, items: Vec<Item>) -> String {
        items
            .into_iter()
            .map(|(text, remark)| {
                text + &remark.map_or(String::new(), |r| format!("  {}", self.comment(r))) + "\n"
            })
            .collect()
    }

    pub(super) fn matrix(&self, rows: &[Vec<String>]) -> String {
        rows.iter().map(|row| row.join(", ") + "\n").collect()
    }

    pub(super) fn document(&self, remarks: &[String], mut body: String) -> String {
        body.insert_str(
            0,
            &remarks.iter().map(|remark| self.comment(remark) + "\n").collect::<String>(),
        );
        body
    }
}
