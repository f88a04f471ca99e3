//! The non-zero pattern of a matrix, as SVG.

use std::fmt::Write;

use dixon::Structure;

/// The length of the longer side of a panel, and the space around the panels, in pixels.
const SIDE: f64 = 480.0;
const MARGIN: f64 = 36.0;

/// The matrix as it is built, beside the same with a maximal minor in block triangular form.
pub(crate) fn svg(structure: &Structure) -> String {
    let (rows, columns) = (structure.matrix.rows(), structure.matrix.columns());
    let cell = SIDE / rows.max(columns).max(1) as f64;
    let (panel, height) =
        ((columns as f64 * cell).max(300.0) + MARGIN, rows as f64 * cell + 2.0 * MARGIN);
    let width = 2.0 * panel + MARGIN;
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" font-family="sans-serif" font-size="14">
<rect width="100%" height="100%" fill="white"/>
"#
    );
    let blocks = &structure.blocks;
    let rank: usize = blocks.iter().map(|block| block.rows.len()).sum();
    let sorted = [
        places(rows, blocks.iter().flat_map(|b| &b.rows)),
        places(columns, blocks.iter().flat_map(|b| &b.columns)),
    ];
    let plural = if blocks.len() == 1 { "" } else { "s" };
    let panels = [
        (
            format!("As built: {rows} × {columns}"),
            [(0..rows).collect(), (0..columns).collect()],
            &[][..],
        ),
        (format!("Rank {rank}, in {} block{plural}", blocks.len()), sorted, &blocks[..]),
    ];
    for (index, (title, [row_places, column_places], blocks)) in panels.into_iter().enumerate() {
        let left = MARGIN + index as f64 * panel;
        let (mut shaded, mut marks, mut corner) = (String::new(), String::new(), 0);
        for size in blocks.iter().map(|block| block.rows.len()) {
            let _ = write!(shaded, "M{corner} {corner}h{size}v{size}h-{size}z");
            corner += size;
        }
        for (row, column, _) in structure.matrix.entries() {
            let _ = write!(marks, "M{} {}h1v1h-1z", column_places[column], row_places[row]);
        }
        let _ = write!(
            svg,
            r##"<text x="{left:.1}" y="{:.0}">{title}</text>
<g transform="translate({left:.1} {MARGIN}) scale({cell:.5})">
<path d="{shaded}" fill="#ffe2a8"/>
<path d="{marks}" fill="#1f3b73"/>
<rect width="{columns}" height="{rows}" fill="none" stroke="#888" stroke-width="{:.5}"/>
</g>
"##,
            MARGIN - 10.0,
            1.0 / cell
        );
    }
    svg + "</svg>\n"
}

/// The place of each of `count` lines when those in `first` come first, in their order.
fn places<'a>(count: usize, first: impl Iterator<Item = &'a usize>) -> Vec<usize> {
    let (mut places, mut next) = (vec![usize::MAX; count], 0..);
    for line in first.copied().chain(0..count) {
        if places[line] == usize::MAX {
            places[line] = next.next().unwrap_or_default();
        }
    }
    places
}
