//! Draws the wide set as an SVG: a bar for each job, with our speed over that of its best peer.

use crate::wide_report::{Row, WIDE};

const WIDTH: f64 = 760.0;
const HEIGHT: f64 = 330.0;
const LEFT: f64 = 56.0;

/// Where a ratio lies on the logarithmic axis.
fn y(ratio: f64) -> f64 {
    230.0 - 36.0 * ratio.log2().clamp(-2.0, 5.0)
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{words}</text>"#)
}

fn bar(left: f64, top: f64, width: f64, height: f64, colour: &str) -> String {
    format!(
        r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" fill="{colour}"/>"#
    )
}

pub fn draw(rows: &[Row]) -> String {
    let [_, (_, is_rebars), ..] = WIDE;
    let colour = |of_rebar| if of_rebar { "#2b6cb0" } else { "#dd6b20" };
    let title = "Speed as a multiple of the faster of regex and PCRE2's JIT: a bar for each job";
    let mut parts = vec![text(LEFT, 24.0, "start", title)];
    for (left, of_rebar, name) in [(80.0, true, "rebar's jobs"), (190.0, false, "aardio's shapes")]
    {
        parts.push(bar(left, 62.0, 12.0, 10.0, colour(of_rebar)));
        parts.push(text(left + 18.0, 71.0, "start", name));
    }
    for ratio in (-2..=5).map(|power| 2_f64.powi(power)) {
        let stroke = if ratio == 1.0 { "#333" } else { "#ddd" };
        let (height, right) = (y(ratio), WIDTH - 16.0);
        parts.push(format!(r#"<path d="M{LEFT} {height:.1}H{right}" stroke="{stroke}"/>"#));
        let or_more = if ratio == 32.0 { "+" } else { "" };
        parts.push(text(LEFT - 6.0, height + 4.0, "end", &format!("{ratio}x{or_more}")));
    }
    let mut jobs: Vec<_> = rows.iter().map(|row| (row.ratio_to_best(), is_rebars(row))).collect();
    jobs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let pitch = (WIDTH - 16.0 - LEFT) / jobs.len() as f64;
    for (index, (ratio, of_rebar)) in jobs.into_iter().enumerate() {
        let (top, bottom) = (y(ratio.max(1.0)), y(ratio.min(1.0)));
        let left = LEFT + pitch * index as f64;
        parts.push(bar(left, top, pitch * 0.75, bottom - top, colour(of_rebar)));
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {HEIGHT}\" font-family=\"sans-serif\" \
         font-size=\"12\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}\n</svg>\n",
        parts.join("\n")
    )
}
