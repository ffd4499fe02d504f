//! Shows a place in a pattern or text: the bytes on one line, and carets under the place.

use std::fmt::{self, Write};
use std::ops::Range;

use super::utf8;

/// How many bytes are shown on each side of the span, and of the span itself.
const CONTEXT: usize = 60;

/// Displays as two lines, each indented by four spaces, with no final newline.
pub(crate) struct Caret<'a> {
    pub source: &'a [u8],
    pub span: Range<usize>,
}

impl fmt::Display for Caret<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let source = self.source;
        let floor = |at: usize| utf8::floor(source, at.min(source.len()));
        let start = floor(self.span.start);
        let end = match self.span.end.min(start + CONTEXT).min(source.len()) {
            end if floor(end) < end => floor(end) + utf8::width_at(source, floor(end)),
            end => end.max(start),
        };
        let (from, to) = (floor(start.saturating_sub(CONTEXT)), floor(end + CONTEXT));
        let before =
            format!("{}{}", if from > 0 { "..." } else { "" }, printable(&source[from..start]));
        let marked = printable(&source[start..end]);
        let more = if to < source.len() { "..." } else { "" };
        writeln!(f, "    {before}{marked}{}{more}", printable(&source[end..to]))?;
        write!(f, "    {}{}", " ".repeat(columns(&before)), "^".repeat(columns(&marked).max(1)))
    }
}

/// The bytes as text that stays on one line: controls and invalid UTF-8 are escaped.
pub(crate) fn printable(bytes: &[u8]) -> String {
    let mut shown = String::new();
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            if c.is_control() {
                shown.extend(c.escape_default());
            } else {
                shown.push(c);
            }
        }
        for byte in chunk.invalid() {
            // Writing to a string cannot fail.
            let _ = write!(shown, "\\x{byte:02X}");
        }
    }
    shown
}

/// The terminal columns that a printable text takes.
pub(crate) fn columns(text: &str) -> usize {
    let width = |c: char| match c as u32 {
        0x300..=0x36F | 0x200B..=0x200F | 0x3099..=0x309A | 0xFE00..=0xFE0F | 0xFEFF => 0,
        0x1100..=0x115F | 0x2E80..=0x303E | 0x3041..=0xA4CF | 0xAC00..=0xD7A3 => 2,
        0xF900..=0xFAFF | 0xFE10..=0xFE19 | 0xFE30..=0xFE6F | 0xFF01..=0xFF60 | 0xFFE0..=0xFFE6 => {
            2
        }
        0x1_F300..=0x1_FAFF | 0x2_0000..=0x3_FFFD => 2,
        _ => 1,
    };
    text.chars().map(width).sum()
}
