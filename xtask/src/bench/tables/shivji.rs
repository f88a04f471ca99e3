//! Shivji, "A new algorithm for improved determinant computation with a view towards resultants".

use super::Table;

pub(super) const TABLES: &[Table] = &[
Table {
name: "shivji-2.1",
caption: "Seconds to eliminate all but one variable from random quadratics of six terms. \
                  The Gröbner basis is Singular's, as a whole process, and Maple's in the paper; \
                  triangular sets are not run.",
columns: &[("Gröbner basis", "singular square:2,{}", "seconds"),
("our default", "eliminate square:2,{} auto", "seconds"),
("MB", "eliminate square:2,{} auto", "megabytes")],
rows: "
            2 | 2 | 0.016 | 0.015
            3 | 3 | 0.000 | 0.032
            4 | 4 | 0.015 | 3.967
            5 | 5 | 0.016 | 44.227
            6 | 6 | 0.032 | 0.015
            7 | 7 | 0.016 | 0.015
            8 | 8 | 15.36 | 1.610
            9 | +9 | 99.98 | 3.016
            10 | +10 | 147.6 | 65.640",
axis: Some("equations"),
},
Table {
name: "shivji-2.2",
caption: "Seconds to eliminate all but one variable from random cubics of six terms. The \
                  Gröbner basis is Singular's, as a whole process, and Maple's in the paper; \
                  triangular sets are not run.",
columns: &[("Gröbner basis", "singular square:3,{}", "seconds"),
("our default", "eliminate square:3,{} auto", "seconds"),
("MB", "eliminate square:3,{} auto", "megabytes")],
rows: "
            2 | 2 | 0.016 | 0.000
            3 | 3 | 0.047 | 0.000
            4 | 4 | 0.063 | 0.391
            5 | 5 | 0.125 | 2.343
            6 | +6 | 0.102 | 16.079
            7 | +7 | >1000 | 158.64
            8 | +8 | >1000 | >1000
            9 | +9 | >1000 | >1000
            10 | +10 | >1000 | >1000",
axis: Some("equations"),
},
Table {
name: "shivji-3.1",
caption: "Seconds for the determinant of a random integer matrix.",
columns: &[("minors", "det integer:{} minors", "seconds"),
("Berkowitz", "det integer:{} berkowitz", "seconds"),
("Gaussian elimination", "det integer:{} bareiss", "seconds"),
("our default", "det integer:{} auto", "seconds")],
rows: "
            12 | 12 | 0.078 | 0 | 0
            14 | 14 | 0.313 | 0.015 | 0
            16 | 16 | 1.422 | 0 | 0.016
            18 | 18 | 6.328 | 0.016 | 0.015
            20 | 20 | 40.110 | 0.016 | 0
            30 | 30 | >1000 | 0.109 | 0.031
            50 | 50 | >1000 | 0.672 | 0.156
            70 | 70 | >1000 | 2.188 | 0.516
            90 | +90 | >1000 | 6.437 | 1.203
            110 | +110 | >1000 | 14.547 | 2.484
            130 | +130 | >1000 | 29.063 | 5.000
            150 | +150 | >1000 | 53.203 | 8.266",
axis: Some("order"),
},
Table {
name: "shivji-3.2",
caption: "Seconds for the determinant of a random matrix in three variables, with five \
                  terms in each entry. The paper averages five matrices.",
columns: &[("minors", "det symbolic:{} minors", "seconds"),
("Berkowitz", "det symbolic:{} berkowitz", "seconds"),
("Gaussian elimination", "det symbolic:{} bareiss", "seconds"),
("terms", "det symbolic:{} auto", "terms"),
("our default", "det symbolic:{} auto", "seconds")],
rows: "
            5 | 5 | 0.003 | 0.019 | 0.262 | 2376
            6 | 6 | 0.021 | 0.116 | 1.400 | 4540
            7 | 7 | 0.078 | 0.468 | 5.250 | 7610
            8 | 8 | 0.303 | 1.153 | 15.053 | 11609
            9 | 9 | 0.922 | 3.343 | 34.887 | 16399
            10 | 10 | 2.768 | 21.593 | 83.021 | 22780",
axis: Some("order"),
},
Table {
name: "shivji-5.1",
caption: "Dixon matrices, and seconds for the determinant of the smallest block. Our \
                  sparsity counts the entries of the diagonal blocks. ! is out of memory.",
columns: &[("equations", "structure {}", "equations"),
("matrix", "structure {}", "size"),
("rank", "structure {}", "rank"),
("sparsity", "structure {}", "sparsity"),
("minors", "block {} minors", "seconds"),
("EDF", "block {} edf", "seconds"),
("terms", "block {} auto", "terms")],
rows: "
            bricard | - | 6 | 41×44 | 29 | 0.804 | 166.2 | 69.8 | 1111775
            cathedral | - | 6 | 46×41 | 34 | 0.748 | 0.896 | 0.026 | 7
            heron2d | heron2d | 3 | 3×3 | 3 | 0.375 | 0.000 | 0.027 | 7
            heron3d | heron3d | 6 | 16×14 | 13 | 0.769 | 0.001 | 0.008 | 23
            heron4d | heron4d | 10 | 103×75 | 63 | 0.941 | 0.026 | 0.043 | 1471
            heron5d | heron5d | 15 | 707×514 | 399 | 0.989 | ! | 36.39
            image2d | - | 6 | 32×29 | 29 | 0.907 | 0.000 | 0.005 | 22
            image3d | - | 10 | 178×152 | 130 | 0.975 | 0.009 | 0.036 | 1456
            image4d | - | 10 | 136×126 | 120 | 0.976 | 0.008 | 0.023 | 704
            imageFlex | - | 10 | 136×126 | 120 | 0.976 | 0.006 | 0.023 | 704
            robotarms | robot-t1 | 4 | 32×32 | 16 | 0.531 | ! | 3.38
            sys22 | - | 4 | 26×26 | 22 | 0.736 | 556.2 | 519.6 | 3990252
            tot | - | 3 | 40×40 | 33 | 0.567 | ! | 46.78
            vanaubel | - | 9 | 28×28 | 28 | 0.893 | 3.220 | 0.218 | 32166",
axis: None,
},
Table {
name: "shivji-5.2",
caption: "Blocks, and the products of polynomials that minor expansion takes for each.",
columns: &[("blocks", "structure {}", "blocks"),
("products", "products {}", "products")],
rows: "
            bricard | - | 17, 12 | 229568, 7767
            cathedral | - | 16, 18 | 170905, 955315
            heron2d | heron2d | 4 | 10
            heron3d | heron3d | 6, 7 | 41, 73
            heron4d | heron4d | 14, 14, 17, 18 | 648, 1592, 19078, 46586
            heron5d | heron5d | 48, 48, 49, 49, 50, 50, 52, 53 | 24905078, ?, 12350078, 20206571, ?, ?, ?, ?
            image2d | - | 10, 7, 7, 5 | 111, 99, 39, 39
            image3d | - | 13, 14, 14, 15, 18, 19, 18, 19 | 575, 579, 3462, 914, 4527, 7118, 14777, 4737
            image4d | - | 13, 14, 14, 15, 17, 16, 16, 15 | 945, 719, 1505, 664, 6872, 4215, 5043, 3575
            imageFlex | - | 13, 14, 14, 15, 17, 16, 16, 15 | 945, 719, 1505, 644, 6872, 4215, 5043, 3575
            robotarms | robot-t1 | 8, 8 | 728, 544
            sys22 | - | 11, 11 | 4090, 4276
            tot | - | 17, 16 | 890695, 442778
            vanaubel | - | 7, 7, 7, 7 | 93, 103, 68, 39",
axis: None,
},
];
