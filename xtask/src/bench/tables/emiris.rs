//! Emiris and Pan, "Symbolic and numeric methods for exploiting structure in constructing resultant
//! matrices".

use super::Table;

pub(super) const TABLES: &[Table] = &[
    Table {
        name: "emiris-2",
        caption: "The incremental construction. Our rank tests are those of all the directions \
                  tried.",
        columns: &[
            ("degree", "newton {} best", "degree"),
            ("columns", "newton {} best", "columns"),
            ("rows", "newton {} best", "rows"),
            ("rank tests", "newton {} best", "tests"),
            ("seconds", "newton {} best", "seconds"),
            ("MB", "newton {} best", "megabytes"),
        ],
        rows: "
            (2,1,1; 2,1,1) | *multi:2,1,1 | 240 | 260 | 260 | 5
            (2,1,1; 2,2,1) | *multi:2,2,1 | 480 | 592 | 690 | 43
            (2,1,1; 2,2,2) | *multi:2,2,2 | 960 | 1120 | 1200 | ≤ 49
            original cyclic | *cyclic:6 | 290 | 849 | 1457 | 180
            simplified cyclic | *simplified:6 | 66 | 102 | 121 | 18
            Stewart platform | - | 214 | 405 | 526 | 68",
        axis: None,
    },
    Table {
        name: "emiris-scaling",
        caption: "The construction for three polynomials of seven terms, and one degree in each of \
                  two variables, by rank test. The paper bounds it by quadratic time and linear \
                  space in the columns.",
        columns: &[
            ("columns", "newton box:{} auto", "columns"),
            ("Wiedemann, s", "newton box:{} wiedemann", "seconds"),
            ("dense LU, s", "newton box:{} dense", "seconds"),
            ("our default, s", "newton box:{} auto", "seconds"),
            ("Wiedemann, MB", "newton box:{} wiedemann", "megabytes"),
            ("dense LU, MB", "newton box:{} dense", "megabytes"),
            ("our default, MB", "newton box:{} auto", "megabytes"),
        ],
        rows: "
            4 | 4
            6 | 6
            8 | 8
            11 | *11
            16 | *16
            22 | +22
            32 | +32",
        axis: Some("degree"),
    },
];
