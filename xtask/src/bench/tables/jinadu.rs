//! Jinadu and Monagan, "An interpolation algorithm for computing Dixon resultants".

use super::Table;

pub(super) const TABLES: &[Table] = &[
Table {
name: "jinadu-1",
caption: "Interpolating the square-free factors, or their product S. A point is one \
                  monic image, and takes several probes; the paper counts probes in both \
                  columns. Our robot equations have other extraneous factors, which we drop, so S \
                  may be a single factor.",
columns: &[("probes", "eliminate {} interpolation", "probes"),
("points for the factors", "points {}", "factors"),
("points for S", "points {}", "product"),
("largest coefficient of a factor", "eliminate {} interpolation", "factor_coefficient"),
("of S", "eliminate {} interpolation", "product_coefficient")],
rows: "
            robot-t1 | robot-t1 | 19241 | | 222301 | 14 | 106
            robot-t2 | robot-t2 | 1210889 | | 3137373 | 691 | 2200
            robot-b1 | robot-b1 | 116741 | | 116741 | 85 | 85
            robot-b2 | robot-b2 | 1335853 | | 5531491 | 624 | 2388",
axis: None,
},
Table {
name: "jinadu-2",
caption: "Seconds in the black box, which evaluates and eliminates in one compiled \
                  program, and in all. The paper's first figure is its C evaluation plus its \
                  determinants.",
columns: &[("black box", "eliminate {} interpolation", "probing"),
("total", "eliminate {} interpolation", "seconds")],
rows: "
            heron5d | heron5d | 18.02 + 9.74 | 42.82
            tot | - | 32.36 + 37.66 | 150",
axis: None,
},
Table {
name: "jinadu-3",
caption: "Interpolation of the factors, beside the determinant R of the smallest block \
                  by three methods. Times are in seconds, and ! is out of memory. We find all \
                  factors, as in flex-v2.",
columns: &[("matrix", "structure {}", "size"),
("rank", "structure {}", "rank"),
("terms of S", "eliminate {} interpolation", "terms"),
("largest coefficient", "eliminate {} interpolation", "factor_coefficient"),
("terms of R", "block {} auto", "terms"),
("interpolation", "eliminate {} interpolation", "seconds"),
("MB", "eliminate {} interpolation", "megabytes"),
("minors", "block {} minors", "seconds"),
("cleaned", "block {} cleaned-minors", "seconds"),
("Zippel", "block {} zippel", "seconds"),
("our default", "eliminate {} auto", "seconds")],
rows: "
            robot-t1 | robot-t1 | 32×48 | 20 | 450 | 14 | 6924715 | 7.34 | | 2562.6 | 188.4 | > 10^5
            robot-t2 | robot-t2 | 32×48 | 20 | 13016 | 691 | 16963876 | 316.99 | | ! | 2559.6 | > 10^5
            robot-b1 | robot-b1 | 32×48 | 20 | 334 | 85 | 6385205 | 27.78 | | 182.4 | 15.15 | > 10^5
            robot-b2 | robot-b2 | 32×48 | 20 | 11737 | 624 | 16801877 | 241.61 | | ! | 2452.8 | > 10^5
            heron5d | heron5d | 707×514 | 399 | 823 | 822 | 12167689 | 23.12 | | ! | ! | > 10^5
            flex-v1 | flex | 8×8 | 8 | 5685 | 2481 | 45773 | 201 | | 5.09 | | 308684.76
            flex-v2 | flex | 8×8 | 8 | 12101 | 2517 | 45773 | 461.4 | | 5.02 | | 308684.76
            perimeter | - | 16×16 | 16 | 1980 | 303 | 9698 | 49.97 | | 18.23 | | 2360.27
            pose | pose | 13×13 | 12 | 24068 | 8800 | 24068 | 461.4 | | 4.48 | | 21996.25
            pendulum | - | 40×40 | 33 | 4667 | 243 | 19899 | 45.46 | | 1721.5 | | 2105.321
            tot | - | 85×94 | 56 | 8930 | 348 | 52982 | 82.11 | | ! | ! | 17370.07
            image3d | - | 178×152 | 130 | 130 | 84 | 1456 | 2.34 | | 1.04 | | 53.68
            heron3d | heron3d | 16×14 | 13 | 23 | 22 | 90 | 0.411 | | 0.014 | | 0.738
            nachtwey | - | 11×18 | 11 | 244 | 106 | 244 | 7.23 | | 0.424 | | 5.36
            storti | - | 24×113 | 20 | 12 | 4 | 32 | 0.177 | | 229.945 | | 0.053",
axis: None,
},
Table {
name: "jinadu-4",
caption: "Blocks and probes. The paper's probes are those for the degrees, and for each \
                  prime.",
columns: &[("blocks", "structure {}", "blocks"),
("probes", "eliminate {} interpolation", "probes"),
("primes", "eliminate {} interpolation", "primes"),
("Zippel's probes", "block {} zippel", "probes")],
rows: "
            robot-t1 | robot-t1 | 8, 8 | 3641 + 13000 | 1
            robot-t2 | robot-t2 | 12 | 5685 + 705796 | 1
            robot-b1 | robot-b1 | 8, 8 | 3901 + 91000 | 1
            robot-b2 | robot-b2 | 12 | 5489 + 529984 | 1
            heron5d | heron5d | 48, 48, 49, 49, 50, 50, 52, 53 | 307 + 62928 | 1
            flex-v1 | flex | 8 | 1693 + 588060 | 1 | 3310871
            flex-v2 | flex | 8 | 5017 + 2664948 | 1 | 3310871
            perimeter | - | 16 | 1243 + 225828 | 1 | 230773
            pose | pose | 12 | 1072 + 525636 | 1 | 569513
            pendulum | - | 16, 17 | 8971 + 114920 | 1 | 128322
            tot | - | 25, 31 | 4261 + 420000 | 1 | 742099
            image3d | - | 13, 14, 14, 15, 18, 18, 19, 19 | 401 + 12320 | 1 | 29415
            heron3d | heron3d | 6, 7 | 133 + 1392 | 1 | 3071
            nachtwey | - | 11 | 576 + 39780 + 18020 | 2 | 12983
            storti | - | 20 | 273 + 816 | 1 | 343",
axis: None,
},
];
