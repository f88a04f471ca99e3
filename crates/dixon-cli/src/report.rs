//! Answers as text and as JSON.

use dixon::{Eliminant, LinearSolution, Stats, Status};
use serde_json::{Value, json};

use crate::arguments::Format;

pub(crate) fn stats(stats: &Stats) -> Value {
    let mut all = json!({"method": stats.method, "probes": stats.probes, "primes": stats.primes});
    if let (Some((rows, columns)), Some(rank)) = (stats.matrix, stats.rank) {
        (all["rows"], all["columns"], all["rank"]) = (rows.into(), columns.into(), rank.into());
        all["blocks"] = stats.blocks.clone().into();
    }
    if let Some((largest, denominator)) = stats.swell {
        (all["largest_intermediate"], all["swell"]) =
            (largest.into(), (largest as f64 / denominator as f64).into());
    }
    if !stats.order.is_empty() {
        all["order"] = stats.order.clone().into();
    }
    all
}

pub(crate) fn eliminant(answer: &Eliminant, names: &[String], format: Format) -> String {
    let factors = answer
        .factors
        .iter()
        .map(|factor| (factor.polynomial.display(names).to_string(), factor.multiplicity));
    match format {
        Format::Text => factors.map(|(polynomial, _)| polynomial + "\n").collect(),
        Format::Json => {
            let factors: Vec<Value> =
                factors.map(|(f, m)| json!({"polynomial": f, "multiplicity": m})).collect();
            format!(
                "{}\n",
                json!({"factors": factors, "complete": answer.complete, "stats": stats(&answer.stats)})
            )
        }
    }
}

pub(crate) fn solution(answer: &LinearSolution, names: &[String], format: Format) -> String {
    let status = match answer.status {
        Status::Unique => "unique",
        Status::Family => "family",
        _ => "inconsistent",
    };
    let values = answer.values.iter().map(|(unknown, value)| {
        (
            &names[*unknown],
            [&value.numerator, &value.denominator].map(|f| f.display(names).to_string()),
        )
    });
    match format {
        Format::Text => values.fold(format!("# {status}\n"), |all, (name, [a, b])| {
            all + &format!("{name} = ({a})/({b})\n")
        }),
        Format::Json => {
            let values: Value = values
                .map(|(name, [a, b])| (name, json!({"numerator": a, "denominator": b})))
                .collect();
            let free: Vec<_> = answer.free.iter().map(|&unknown| &names[unknown]).collect();
            format!(
                "{}\n",
                json!({"status": status, "solution": values, "free": free, "stats": stats(&answer.stats)})
            )
        }
    }
}
