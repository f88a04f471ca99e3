//! Deng, Qi, Tang and Duan, "Constructing Dixon matrix for sparse polynomial equations based on
//! hybrid and heuristics scheme".

use super::Table;

const TIMES: &[(&str, &str, &str)] = &[
    ("Sylvester only", "construct {} sylvester", "seconds"),
    ("FRDixon", "construct {} 0", "seconds"),
    ("hybrid, one thread", "construct {} serial", "seconds"),
    ("hybrid", "construct {} 1", "seconds"),
    ("with our choice of steps", "construct {} auto", "seconds"),
    ("MB", "construct {} auto", "megabytes"),
];
const SIZES: &[(&str, &str, &str)] =
    &[("hybrid", "construct {} 1", "size"), ("FRDixon", "construct {} 0", "size")];

pub(super) const TABLES: &[Table] = &[
    Table {
        name: "deng-1",
        caption: "Seconds for the matrix of one random system in four variables; the paper \
                  averages 100, and ! is past its limits. The hybrid takes one Sylvester step.",
        columns: TIMES,
        rows: "
            S1 | sparse:4,2,4 | 0.43 | 11.575 | 2.283 | 0.771
            S2 | sparse:5,2,4 | 0.93 | 19.274 | 2.673 | 0.879
            S3 | sparse:6,3,4 | 11.40 | 216.115 | 40.398 | 11.481
            S4 | sparse:7,3,4 | 36.02 | 234.975 | 49.641 | 13.264
            S5 | +sparse:8,4,4 | 234.51 | 558.974 | 94.813 | 24.813
            S6 | +sparse:9,4,4 | 265.42 | 568.757 | 105.221 | 28.952
            S7 | +sparse:10,5,4 | 1469.08 | 906.224 | 287.381 | 73.475
            S8 | +sparse:11,5,4 | 1564.15 | 921.901 | 297.517 | 76.837
            S9 | +sparse:12,6,4 | ! | ! | 764.242 | 195.073
            S10 | +sparse:13,6,4 | ! | ! | 773.361 | 197.019",
        axis: None,
    },
    Table {
        name: "deng-2",
        caption: "Seconds for the matrix of one random system of degree 4; the paper averages \
                  100, and ! is past its limits. The hybrid takes one Sylvester step.",
        columns: TIMES,
        rows: "
            S11 | sparse:4,4,3 | 0.23 | 6.391 | 0.507 | 0.187
            S12 | sparse:5,4,3 | 0.21 | 5.330 | 0.847 | 0.223
            S13 | sparse:6,4,4 | 203.74 | 524.672 | 89.325 | 23.492
            S14 | sparse:7,4,4 | 219.53 | 533.013 | 98.321 | 26.398
            S15 | +sparse:8,4,5 | 564.12 | 760.180 | 279.945 | 70.447
            S16 | +sparse:9,4,5 | 596.09 | 781.112 | 299.864 | 76.106
            S17 | +sparse:10,4,6 | 1759.25 | 1265.803 | 594.381 | 151.093
            S18 | +sparse:11,4,6 | ! | 1301.021 | 617.829 | 155.479
            S19 | +sparse:12,4,7 | ! | ! | 1359.986 | 346.983
            S20 | +sparse:13,4,7 | ! | ! | 1505.042 | 382.271",
        axis: None,
    },
    Table {
        name: "deng-3",
        caption: "Seconds for the matrix of one random system with six terms; the paper averages \
                  100, and ! is past its limits. The hybrid takes one Sylvester step.",
        columns: TIMES,
        rows: "
            S21 | sparse:6,2,3 | 0.02 | 2.640 | 0.207 | 0.072
            S22 | sparse:6,3,3 | 0.12 | 5.639 | 0.440 | 0.134
            S23 | sparse:6,3,4 | 11.01 | 223.527 | 34.568 | 9.007
            S24 | sparse:6,4,4 | 125.03 | 516.969 | 87.380 | 22.043
            S25 | +sparse:6,4,5 | 532.52 | 727.617 | 271.239 | 69.971
            S26 | +sparse:6,5,5 | 844.64 | 1106.289 | 478.947 | 122.307
            S27 | +sparse:6,5,6 | ! | ! | 851.086 | 215.152
            S28 | +sparse:6,6,6 | ! | ! | 987.602 | 249.005
            S29 | +sparse:6,6,7 | ! | ! | 1823.056 | 460.764
            S30 | +sparse:6,7,7 | ! | ! | 1909.443 | 483.125",
        axis: None,
    },
    Table {
        name: "deng-4",
        caption: "The orders of the matrices of deng-1.",
        columns: SIZES,
        rows: "
            S1 | sparse:4,2,4 | 48 | 192
            S2 | sparse:5,2,4 | 48 | 192
            S3 | sparse:6,3,4 | 480 | 864
            S4 | sparse:7,3,4 | 720 | 864
            S5 | +sparse:8,4,4 | 1008 | 1944
            S6 | +sparse:9,4,4 | 1440 | 2304
            S7 | +sparse:10,5,4 | 1260 | 2800
            S8 | +sparse:11,5,4 | 1296 | 2800
            S9 | +sparse:12,6,4 | 2592 | !
            S10 | +sparse:13,6,4 | 3402 | !",
        axis: None,
    },
    Table {
        name: "deng-5",
        caption: "The orders of the matrices of deng-2.",
        columns: SIZES,
        rows: "
            S11 | sparse:4,4,3 | 72 | 144
            S12 | sparse:5,4,3 | 96 | 144
            S13 | sparse:6,4,4 | 864 | 1944
            S14 | sparse:7,4,4 | 1008 | 1944
            S15 | +sparse:8,4,5 | 1296 | 5760
            S16 | +sparse:9,4,5 | 1944 | 5760
            S17 | +sparse:10,4,6 | 2970 | 8640
            S18 | +sparse:11,4,6 | 3168 | 8640
            S19 | +sparse:12,4,7 | 6336 | !
            S20 | +sparse:13,4,7 | 7128 | !",
        axis: None,
    },
    Table {
        name: "deng-6",
        caption: "The orders of the matrices of deng-3.",
        columns: SIZES,
        rows: "
            S21 | sparse:6,2,3 | 12 | 24
            S22 | sparse:6,3,3 | 18 | 48
            S23 | sparse:6,3,4 | 480 | 864
            S24 | sparse:6,4,4 | 840 | 1944
            S25 | +sparse:6,4,5 | 1440 | 5760
            S26 | +sparse:6,5,5 | 2160 | 6480
            S27 | +sparse:6,5,6 | 5760 | !
            S28 | +sparse:6,6,6 | 7128 | !
            S29 | +sparse:6,6,7 | 8640 | !
            S30 | +sparse:6,7,7 | 9072 | !",
        axis: None,
    },
    Table {
        name: "deng-7",
        caption: "The Fermat-Torricelli problem on the sphere.",
        columns: &[
            ("seconds", "construct fermat-torricelli {}", "seconds"),
            ("order", "construct fermat-torricelli {}", "size"),
            ("MB", "construct fermat-torricelli {}", "megabytes"),
        ],
        rows: "
            Sylvester only | sylvester | > 7961.3
            FRDixon | 0 | 895.013 | 1536
            scheme 1 | 1 | 40.977 | 384
            scheme 2 | 2 | 3.106 | 32",
        axis: None,
    },
];
