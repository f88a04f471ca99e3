//! Durations and sizes on the command line.

use std::time::Duration;

/// A positive number times its unit, of which `scale` knows the lower-case names.
fn scaled(text: &str, scale: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let number = text.trim_end_matches(char::is_alphabetic);
    Some(number.trim().parse::<f64>().ok()? * scale(&text[number.len()..].to_lowercase())?)
        .filter(|&value| value > 0.0)
}

pub(crate) fn duration(text: &str) -> Result<Duration, &'static str> {
    let units = [
        ("ms", 1e-3),
        ("", 1.0),
        ("s", 1.0),
        ("m", 60.0),
        ("min", 60.0),
        ("h", 3600.0),
        ("d", 86_400.0),
    ];
    let seconds = scaled(text, |unit| Some(units.iter().find(|known| known.0 == unit)?.1));
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a positive time, as in 90, 90s, 30m, 2h or 7d")
}

pub(crate) fn size(text: &str) -> Result<u64, &'static str> {
    let scale = |unit: &str| {
        let prefix = if unit.is_empty() {
            "m"
        } else {
            unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit)
        };
        ["", "k", "m", "g", "t"]
            .iter()
            .position(|&known| known == prefix)
            .map(|power| 1024f64.powi(power as i32))
    };
    scaled(text, scale)
        .map(|bytes| bytes as u64)
        .ok_or("expected a positive size, as in 500M or 8G")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_understood_or_refused() {
        assert_eq!(["90", "1.5m", "0.025h"].map(duration), [Ok(Duration::from_secs(90)); 3]);
        assert_eq!(["512", "512MB", "0.5 GiB", "524288k"].map(size), [Ok(1 << 29); 4]);
        assert!(
            ["", "0", "-1", "2x", "inf", "NaN"]
                .iter()
                .all(|text| duration(text).is_err() && size(text).is_err())
        );
    }
}
