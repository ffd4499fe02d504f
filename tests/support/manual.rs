//! Reads the examples out of the tables in `PATTERNS.md` and its Chinese edition.
//!
//! A column's heading says what its cells are. A `Pattern`, `Pitfall` or `Refused` cell starts an
//! example, and the cells to its right say what must happen. Other columns are prose.

use super::reference::Span;

pub const TEXT: &str = include_str!("../../PATTERNS.md");
pub const CHINESE: &str = include_str!("../../PATTERNS.zh.md");

const HEADINGS: [(&str, &str); 11] = [
    ("模式", "Pattern"),
    ("易错写法", "Pitfall"),
    ("错误写法", "Refused"),
    ("匹配结果", "Finds"),
    ("忽略大小写的匹配结果", "Finds, ignoring case"),
    ("字符模式的匹配结果", "Finds in character mode"),
    ("文本", "Text"),
    ("捕获组", "Groups"),
    ("模板", "Template"),
    ("替换结果", "Gives"),
    ("错误类型", "Error"),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// Under `Pattern`: a spelling that the manual recommends.
    #[default]
    Recommended,
    /// Under `Pitfall`: legal, and shown because it is obscure or may surprise.
    Pitfall,
    /// Under `Refused`: an error.
    Refused,
}

#[derive(Debug, Default, PartialEq)]
pub struct Example {
    pub line: usize,
    pub role: Role,
    pub pattern: String,
    pub ignore_case: bool,
    /// From `Finds` without its marks, or from `Text`.
    pub text: Option<String>,
    /// What `Finds` marks with `«` and `»`.
    pub matches: Option<Vec<Span>>,
    /// The text and the matches under `Finds in character mode`.
    pub by_character: Option<(String, Vec<Span>)>,
    /// The groups of the first match; a position is its number, from 1.
    pub groups: Option<Vec<String>>,
    pub template: Option<String>,
    pub result: Option<String>,
    /// The name of the error's kind.
    pub error: Option<String>,
}

pub fn examples() -> Vec<Example> {
    examples_in(TEXT)
}

pub fn examples_in(edition: &str) -> Vec<Example> {
    let mut examples = Vec::new();
    let mut headings = Vec::new();
    for (row, line) in edition.lines().zip(1..) {
        if !row.starts_with('|') {
            headings.clear();
        } else if headings.is_empty() {
            let english = |heading: String| {
                HEADINGS.iter().find(|both| both.0 == heading).map_or(heading, |both| both.1.into())
            };
            headings = cells(row).into_iter().map(english).collect();
        } else {
            let cells = cells(row);
            assert_eq!(cells.len(), headings.len(), "cells in line {line}");
            examples.extend(read_row(&headings, &cells, line));
        }
    }
    examples
}

fn read_row(headings: &[String], cells: &[String], line: usize) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    for (heading, cell) in headings.iter().zip(cells) {
        let spans = code_spans(cell);
        let Some(first) = spans.first().cloned() else {
            continue;
        };
        let role = match heading.as_str() {
            "Pattern" => Some(Role::Recommended),
            "Pitfall" => Some(Role::Pitfall),
            "Refused" => Some(Role::Refused),
            _ => None,
        };
        if let Some(role) = role {
            assert_eq!(spans.len(), 1, "one pattern a cell in line {line}");
            examples.push(Example { line, role, pattern: first, ..Example::default() });
        } else if let Some(example) = examples.last_mut() {
            match heading.as_str() {
                "Finds" | "Finds, ignoring case" => {
                    let (text, matches) = unmark(&first);
                    (example.text, example.matches) = (Some(text), Some(matches));
                    example.ignore_case = heading != "Finds";
                }
                "Finds in character mode" => example.by_character = Some(unmark(&first)),
                "Text" => example.text = Some(first),
                "Groups" => example.groups = Some(spans),
                "Template" => example.template = Some(first),
                "Gives" => example.result = Some(first),
                "Error" => example.error = Some(first),
                _ => {}
            }
        }
    }
    examples
}

/// Splits a row at its bars. As in Markdown, `\|` is a bar within a cell.
fn cells(row: &str) -> Vec<String> {
    let row = row.replace(r"\|", "\0");
    let cells = row.trim_matches('|').split('|');
    cells.map(|cell| cell.trim().replace('\0', "|")).collect()
}

fn code_spans(cell: &str) -> Vec<String> {
    let spans = cell.split('`').skip(1).step_by(2);
    spans.map(|span| span.chars().map(from_picture).collect()).collect()
}

/// The manual writes control bytes as their pictures, such as `␊`.
fn from_picture(character: char) -> char {
    match character {
        '␀'..='␠' => char::from((u32::from(character) - u32::from('␀')) as u8),
        _ => character,
    }
}

fn unmark(marked: &str) -> (String, Vec<Span>) {
    let (mut text, mut matches, mut start) = (String::new(), Vec::new(), 0);
    for character in marked.chars() {
        match character {
            '«' => start = text.len(),
            '»' => matches.push((start, text.len())),
            _ => text.push(character),
        }
    }
    (text, matches)
}
