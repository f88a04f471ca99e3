//! Monagan, Sokhi and Srivastava, "Implementing sparse rational function interpolation in Maple
//! with application to solving parametric linear systems".

use super::Table;

pub(super) const TABLES: &[Table] = &[
    Table {
        name: "monagan-1",
        caption: "Microseconds to interpolate and to reconstruct a fraction of two equal \
                  degrees, modulo 2^31 - 1, beside the paper's C code.",
        columns: &[
            ("interpolation", "univariate {}", "interpolation_microseconds"),
            ("reconstruction", "univariate {}", "reconstruction_microseconds"),
        ],
        rows: "
            5 | 5 | 0.76 | 1.10
            10 | 10 | 3.08 | 2.44
            20 | 20 | 10.3 | 5.45
            40 | 40 | 36.0 | 13.4
            80 | 80 | 131.9 | 49.2
            160 | 160 | 503.4 | 176.6
            320 | 320 | 1951 | 658.9",
        axis: Some("degree"),
    },
    Table {
        name: "monagan-2",
        caption: "Symmetric Toeplitz systems. Times are in seconds, and ! is out of memory. The \
                  paper's 23793 and its second 1623 are misprints.",
        columns: &[
            ("terms of det", "det toeplitz:{} auto", "terms"),
            ("Lipson's largest", "linsolve {} lipson", "largest"),
            ("numerator", "linsolve {} auto", "numerator"),
            ("denominator", "linsolve {} auto", "denominator"),
            ("swell", "linsolve {} lipson", "swell"),
            ("Lipson", "linsolve {} lipson", "seconds"),
            ("Kaltofen-Yang", "linsolve {} kaltofen-yang", "seconds"),
            ("in probes", "linsolve {} kaltofen-yang", "probing"),
            ("probes", "linsolve {} kaltofen-yang", "probes"),
            ("our default", "linsolve {} auto", "seconds"),
            ("its probes", "linsolve {} auto", "probes"),
            ("its MB", "linsolve {} auto", "megabytes"),
        ],
        rows: "
            6 | 6 | 120 | 1512 | 15 | 32 | 47 | 0.036 | 0.088 | 0.016 | 768
            7 | 7 | 427 | 9206 | 52 | 56 | 164 | 0.128 | 0.134 | 0.033 | 1052
            8 | 8 | 1628 | 56007 | 78 | 167 | 335 | 0.728 | 0.498 | 0.098 | 4124
            9 | 9 | 6090 | 345008 | 267 | 294 | 1173 | 3.741 | 1.366 | 0.339 | 10268
            10 | 10 | 23793 | 2122800 | 430 | 931 | 2280 | 53.06 | 3.025 | 0.582 | 20508
            11 | 11 | 90296 | 13284290 | 1623 | 1730 | 7679 | 384.5 | 10.05 | 1.419 | 49180
            12 | 12 | 350726 | 82990563 | 1623 | 5579 | 14875 | 12678 | 39.56 | 6.391 | 196636
            13 | +13 | 1338076 | | 9757 | 10611 | | ! | 181.12 | 16.24 | 458780
            14 | +14 | 5165957 | | 15872 | 34937 | | | 877.1 | 102.6 | 1835036",
        axis: Some("size"),
    },
];
