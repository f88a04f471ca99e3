//! Line plots with two logarithmic axes, on which a power law is straight.

const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"];
const LEFT: f64 = 70.0;
const RIGHT: f64 = 520.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = 340.0;

pub(super) fn svg(title: &str, lines: &[(&str, &[(f64, f64)])]) -> String {
    let points = || lines.iter().flat_map(|line| line.1);
    let span = |logs: Vec<f64>| {
        logs.iter()
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &x| (low.min(x), high.max(x)))
    };
    let (first, last) = span(points().map(|point| point.0.log10()).collect());
    let (low, high) = span(points().map(|point| point.1.log10()).collect());
    let (low, high) = (low.floor(), high.floor() + 1.0);
    let x = |value: f64| LEFT + (RIGHT - LEFT) * (value.log10() - first) / (last - first).max(1e-9);
    let y = |value: f64| BOTTOM - (BOTTOM - TOP) * (value.log10() - low) / (high - low);
    let label = |x: f64, y: f64, style: &str, text: &str| {
        format!("<text x='{x:.1}' y='{y:.1}' {style}>{text}</text>\n")
    };
    let mut svg = "<svg xmlns='http://www.w3.org/2000/svg' width='760' height='380' font-family='sans-serif' font-size='12'>\n\
                   <rect width='760' height='380' fill='white'/>\n".to_owned();
    svg += &label(LEFT, 22.0, "font-size='15'", title);
    for value in (low as i32..=high as i32).map(|power| 10f64.powi(power)) {
        svg += &format!("<path d='M{LEFT} {:.1}H{RIGHT}' stroke='#ddd'/>\n", y(value));
        svg +=
            &label(LEFT - 10.0, y(value) + 4.0, "text-anchor='end'", &(value as f32).to_string());
    }
    let mut ticks: Vec<f64> = points().map(|point| point.0).collect();
    ticks.sort_by(f64::total_cmp);
    ticks.dedup_by(|next, kept| x(*next) - x(*kept) < 24.0);
    svg.extend(
        ticks
            .iter()
            .map(|&tick| label(x(tick), BOTTOM + 20.0, "text-anchor='middle'", &tick.to_string())),
    );
    for (index, ((name, points), colour)) in lines.iter().zip(COLOURS.iter().cycle()).enumerate() {
        let path: String =
            points.iter().map(|point| format!("{:.1},{:.1} ", x(point.0), y(point.1))).collect();
        svg += &format!(
            "<polyline points='{path}' fill='none' stroke='{colour}' stroke-width='2'/>\n"
        );
        svg.extend(points.iter().map(|point| {
            format!(
                "<circle cx='{:.1}' cy='{:.1}' r='3' fill='{colour}'/>\n",
                x(point.0),
                y(point.1)
            )
        }));
        svg += &label(
            RIGHT + 20.0,
            TOP + 18.0 * index as f64 + 4.0,
            &format!("fill='{colour}'"),
            name,
        );
    }
    svg + "</svg>\n"
}
