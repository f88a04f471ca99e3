//! Answers as text and as JSON.

use dixon::{Eliminant, Stats};
use serde_json::{Value, json};

use crate::arguments::Format;

pub(crate) fn stats(stats: &Stats) -> Value {
    let mut all = json!({"method": stats.method, "probes": stats.probes, "primes": stats.primes});
    if let (Some((rows, columns)), Some(rank)) = (stats.matrix, stats.rank) {
        (all["rows"], all["columns"], all["rank"]) = (rows.into(), columns.into(), rank.into());
        all["blocks"] = stats.blocks.clone().into();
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
