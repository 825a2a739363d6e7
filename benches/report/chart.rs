//! A bar chart on a logarithmic scale, as SVG.

use crate::tools::figure;

const LEFT: f64 = 210.0;
const WIDTH: f64 = 460.0;
const ROW: usize = 24;

pub fn bars(title: &str, bars: &[(&str, f64)]) -> String {
    let logs = || bars.iter().map(|(_, seconds)| seconds.log10());
    let low = (logs().fold(f64::MAX, f64::min) - 0.1).floor();
    let high = logs().fold(f64::MIN, f64::max).ceil();
    let x = |log: f64| LEFT + WIDTH * (log - low) / (high - low);
    let bottom = 40 + ROW * bars.len();
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='720' height='{}' font-family='sans-serif' font-size='13'>\n\
         <rect width='100%' height='100%' fill='white'/>\n<text x='{LEFT}' y='22' font-weight='bold'>{title}</text>\n",
        bottom + 30
    );
    for power in low as i32..=high as i32 {
        let x = x(power.into());
        svg += &format!("<path d='M{x:.0} 34V{bottom}' stroke='#ddd'/>");
        svg += &format!(
            "<text x='{x:.0}' y='{}' text-anchor='middle'>{}</text>\n",
            bottom + 18,
            10f64.powi(power)
        );
    }
    for (row, (name, seconds)) in bars.iter().enumerate() {
        let y = 40 + ROW * row;
        let end = x(seconds.log10());
        let colour = if ["bz", "auto"].contains(name) { "#1f6fb2" } else { "#999" };
        svg += &format!("<text x='{}' y='{}' text-anchor='end'>{name}</text>", LEFT - 8.0, y + 13);
        svg += &format!("<rect x='{LEFT}' y='{y}' width='{:.0}' height='17' fill='{colour}'/>", end - LEFT);
        svg += &format!("<text x='{:.0}' y='{}'>{}</text>\n", end + 5.0, y + 13, figure(*seconds));
    }
    svg + "</svg>\n"
}
