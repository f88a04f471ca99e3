//! The syntax of each target system.

use dixon::sparse_poly::Notation;
use dixon::{Complex64, Fraction, Poly, Ring};

use super::names::respell;
use crate::arguments::Format::{self, *};

pub(super) struct Dialect {
    pub(super) format: Format,
    ring: Ring,
    /// The variables' names, valid in the target.
    pub(super) names: Vec<String>,
    /// A remark for each name that had to change.
    renamed: Vec<String>,
}

/// An item of a list, with a remark on it.
pub(super) type Item = (String, Option<String>);

impl Dialect {
    pub(super) fn new(format: Format, original: &[String], ring: Ring) -> Self {
        let names = respell(original, format);
        let changed =
            original.iter().zip(&names).filter(|(old, new)| old != new && format != Latex);
        Self {
            format,
            ring,
            renamed: changed.map(|(old, new)| format!("{new} stands for {old}")).collect(),
            names,
        }
    }

    pub(super) fn polynomial(&self, polynomial: &Poly) -> String {
        let notation = if self.format == Latex { Notation::Latex } else { Notation::Plain };
        polynomial.display(&self.names).notation(notation).to_string()
    }

    pub(super) fn fraction(&self, fraction: &Fraction) -> String {
        let [top, bottom] =
            [&fraction.numerator, &fraction.denominator].map(|part| self.polynomial(part));
        let bracketed = |text: String, signs: &[char]| {
            if text.contains(signs) { format!("({text})") } else { text }
        };
        match self.format {
            _ if fraction.denominator.is_one() => top,
            Latex => format!("\\frac{{{top}}}{{{bottom}}}"),
            Singular => format!("poly({top})/number({bottom})"),
            _ => format!("{}/{}", bracketed(top, &[' ']), bracketed(bottom, &[' ', '*'])),
        }
    }

    /// Says that an unknown has a value.
    pub(super) fn binding(&self, unknown: usize, value: &str) -> String {
        let name = &self.names[unknown];
        match self.format {
            Mathematica => format!("{name} -> {value}"),
            Sage => format!("({name}, {value})"),
            Singular => format!("list(\"{name}\", {value})"),
            _ => format!("{name} = {value}"),
        }
    }

    fn complex(&self, z: Complex64) -> String {
        let real = |x: f64| match (format!("{x:?}"), self.format) {
            (text, Mathematica) => text.replace('e', "*^"),
            (text, Singular) if !text.contains('.') => text.replace('e', ".0e"),
            (text, Latex) if text.contains('e') => text.replace('e', " \\cdot 10^{") + "}",
            (text, _) => text,
        };
        let unit = if self.format == Latex { " i" } else { "*I" };
        if z.im == 0.0 {
            real(z.re)
        } else {
            format!(
                "{} {} {}{unit}",
                real(z.re),
                if z.im < 0.0 { '-' } else { '+' },
                real(z.im.abs())
            )
        }
    }

    pub(super) fn point(&self, values: &[(usize, Complex64)]) -> String {
        let bindings: Vec<String> =
            values.iter().map(|&(unknown, z)| self.binding(unknown, &self.complex(z))).collect();
        let (open, close) = self.brackets();
        format!("{open}{}{close}", bindings.join(if self.format == Latex { ",\\ " } else { ", " }))
    }

    fn brackets(&self) -> (&'static str, &'static str) {
        match self.format {
            Maple | Sage => ("[", "]"),
            Mathematica => ("{", "}"),
            Singular => ("list(", ")"),
            _ => ("", ""),
        }
    }

    fn comment(&self, remark: &str) -> String {
        match self.format {
            Mathematica => format!("(* {remark} *)"),
            Singular => format!("// {remark}"),
            Latex => format!("% {remark}"),
            _ => format!("# {remark}"),
        }
    }

    /// Gives `value` the name `key`, where the target has statements. `kind` is its type in
    /// Singular.
    pub(super) fn assignment(&self, kind: &str, key: &str, value: String) -> String {
        match self.format {
            Maple => format!("dixon_{key} := {value}:\n"),
            Mathematica => format!("{value}\n"),
            Sage => format!("dixon_{key} = {value}\n"),
            Singular => format!("{kind} dixon_{key} = {value};\n"),
            Latex => format!("\\[ {value} \\]\n"),
            _ => value + "\n",
        }
    }

    /// The items, one to a line.
    pub(super) fn list(&self, key: &str, items: Vec<Item>) -> String {
        let (count, (open, close)) = (items.len(), self.brackets());
        let line = |(index, (text, remark)): (usize, Item)| {
            let text = match self.format {
                Latex => format!("\\[ {text} \\]"),
                _ if !open.is_empty() && index + 1 < count => text + ",",
                _ => text,
            };
            text + &remark.map_or_else(String::new, |remark| format!("  {}", self.comment(&remark)))
                + "\n"
        };
        let lines: String = items.into_iter().enumerate().map(line).collect();
        if open.is_empty() {
            lines
        } else {
            self.assignment("list", key, format!("{open}\n{lines}{close}"))
        }
    }

    pub(super) fn matrix(&self, rows: &[Vec<String>]) -> String {
        let joined = |within: &str, between: &str| {
            rows.iter().map(|row| row.join(within)).collect::<Vec<_>>().join(between)
        };
        let shape = (rows.len(), rows.first().map_or(0, Vec::len));
        let value = match self.format {
            Maple => format!("Matrix([[{}]])", joined(", ", "],\n[")),
            Mathematica => format!("{{{{{}}}}}", joined(", ", "},\n{")),
            Sage => format!("matrix(dixon_ring, [[{}]])", joined(", ", "],\n[")),
            Singular => format!("matrix(ideal({}), {}, {})", joined(", ", ",\n"), shape.0, shape.1),
            Latex => format!(
                "\\left(\\begin{{array}}{{{}}}\n{}\n\\end{{array}}\\right)",
                "c".repeat(shape.1.max(1)),
                joined(" & ", " \\\\\n")
            ),
            _ => joined(", ", "\n"),
        };
        self.assignment("matrix", "matrix", value)
    }

    /// The whole output: the `remarks`, what the target needs to be told about the names, and
    /// `body`.
    pub(super) fn document(&self, remarks: &[String], values: Values, mut body: String) -> String {
        let modulus = self.ring.field().map_or(0, |field| field.characteristic());
        let note = (modulus > 0 && matches!(self.format, Maple | Mathematica | Latex))
            .then(|| format!("modulo {modulus}"));
        let mut head: String = remarks
            .iter()
            .chain(&self.renamed)
            .chain(&note)
            .map(|remark| self.comment(remark) + "\n")
            .collect();
        let names =
            if self.names.is_empty() { "dixon_x".to_owned() } else { self.names.join(", ") };
        head += &match (self.format, values) {
            (Sage, _) if modulus == 0 => format!("dixon_ring.<{names}> = QQ[]\n"),
            (Sage, _) => format!("dixon_ring.<{names}> = GF({modulus})[]\n"),
            (Singular, Values::Complex) => {
                "ring dixon_ring = (complex, 17, I), dixon_x, dp;\n".to_owned()
            }
            // Singular's prime fields end at 2^31.
            (Singular, _) if modulus >> 31 != 0 => {
                format!("ring dixon_ring = (integer, {modulus}), ({names}), dp;\n")
            }
            (Singular, Values::Fractions) if !self.names.is_empty() => {
                format!("ring dixon_ring = ({modulus}, {names}), dixon_x, dp;\n")
            }
            (Singular, _) => format!("ring dixon_ring = {modulus}, ({names}), dp;\n"),
            _ => String::new(),
        };
        body.insert_str(0, &head);
        body
    }
}

/// What a document holds, which decides the ring that it needs.
#[derive(Clone, Copy)]
pub(super) enum Values {
    Polynomials,
    Fractions,
    Complex,
}
