//! Draws the main table as an SVG: for each job, our speed over each of two peers'.

use crate::engines::NAMES;
use crate::search::Row;

const PEERS: [(usize, &str); 2] = [(1, "#2b6cb0"), (2, "#dd6b20")];
const WIDTH: f64 = 760.0;
const TOP: f64 = 64.0;
const ROW: f64 = 22.0;

/// Where a ratio lies on the logarithmic axis.
fn x(ratio: f64) -> f64 {
    200.0 + 60.0 * ratio.log2().clamp(-1.0, 8.5)
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{words}</text>"#)
}

fn bar(left: f64, top: f64, width: f64, colour: &str) -> String {
    format!(r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="8" fill="{colour}"/>"#)
}

pub fn draw(rows: &[Row]) -> String {
    let bottom = TOP + ROW * rows.len() as f64;
    let mut parts =
        vec![text(16.0, 22.0, "start", "Speed of aardio-pattern, as a multiple of that of")];
    for (index, (peer, colour)) in PEERS.into_iter().enumerate() {
        let left = 330.0 + 80.0 * index as f64;
        parts
            .extend([bar(left, 14.0, 14.0, colour), text(left + 20.0, 22.0, "start", NAMES[peer])]);
    }
    for ratio in (-1..=8).map(|power| 2_f64.powi(power)) {
        let colour = if ratio == 1.0 { "#333" } else { "#ddd" };
        parts.push(format!(
            r#"<path d="M{:.1} {}V{bottom}" stroke="{colour}"/>"#,
            x(ratio),
            TOP - 6.0
        ));
        parts.push(text(x(ratio), TOP - 12.0, "middle", &format!("{ratio}x")));
    }
    for (index, row) in rows.iter().enumerate() {
        let top = TOP + ROW * index as f64;
        parts.push(text(126.0, top + 12.0, "end", &row.name));
        for (lane, (peer, colour)) in PEERS.into_iter().enumerate() {
            let ends = row.ratio(peer).map(|ratio| (x(ratio.min(1.0)), x(ratio.max(1.0))));
            parts.extend(
                ends.map(|(left, right)| bar(left, top + 9.0 * lane as f64, right - left, colour)),
            );
        }
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {}\" font-family=\"sans-serif\" \
         font-size=\"12\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}\n</svg>\n",
        bottom + 10.0,
        parts.join("\n")
    )
}
