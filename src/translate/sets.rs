//! Writes a set of characters: as a class if it is one, and else in its shorter form.

use crate::syntax::aardio::class;
use crate::text::{ByteSet, CharSet};

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub by_character: bool,
    /// Leaves out the spaces and line breaks beyond ASCII.
    pub ascii_spaces: bool,
    /// The characters beyond ASCII stand for bytes, as `pcre` tells.
    pub has_only_bytes: bool,
}

/// The letters of the classes, each before those that it contains.
const CLASSES: &str = "iwaxdlupcsnrtvfz";
/// Those of one character, which cannot be the end of a range.
const CONTROLS: &str = "nrtvfz";

/// JavaScript's spaces beyond ASCII, and the line breaks among them.
const SPACES: &str = "\u{A0}\u{1680}\u{2000}\u{2001}\u{2002}\u{2003}\u{2004}\u{2005}\u{2006}\u{2007}\u{2008}\
                      \u{2009}\u{200A}\u{2028}\u{2029}\u{202F}\u{205F}\u{3000}\u{FEFF}";
const BREAKS: &str = "\u{2028}\u{2029}";

pub(super) fn spell(set: &CharSet, style: Style) -> String {
    let length = |listing: &[String]| listing.concat().chars().count();
    let [members, others] = [set, &set.complement()].map(|set| {
        let [named, ranged] = [CLASSES, CONTROLS].map(|classes| listing(set, classes, style));
        if length(&named) <= length(&ranged) { named } else { ranged }
    });
    let sole_class = |listing: &[String]| match listing {
        [only] => {
            only.strip_prefix('\\').filter(|letter| CLASSES.contains(letter)).map(String::from)
        }
        _ => None,
    };
    // A negated set would need character mode.
    let is_better_listed =
        set.ranges.is_empty() || !style.has_only_bytes && length(&members) <= length(&others);
    match (sole_class(&members), sole_class(&others)) {
        _ if others.is_empty() => ".".into(),
        _ if members.is_empty() && style.has_only_bytes => r"[^\s\S]".into(),
        _ if members == [":"] && !style.has_only_bytes => ":".into(),
        (Some(letter), _) => format!(r"\{letter}"),
        (_, Some(letter)) if letter == "n" || !CONTROLS.contains(&letter) => {
            format!(r"\{}", letter.to_uppercase())
        }
        _ if !members.is_empty() && is_better_listed => {
            format!("[{}]", members.concat())
        }
        _ => format!("[^{}]", others.concat()),
    }
}

/// Its classes, ranges and characters.
fn listing(set: &CharSet, classes: &str, style: Style) -> Vec<String> {
    let (mut left, mut listing) = (set.bytes, Vec::new());
    for letter in classes.chars() {
        let class = class(letter as u8).unwrap_or(ByteSet::EMPTY);
        // `\x` and `\a` beside each other would only puzzle.
        if class.overlaps(left) && !class.overlaps(!(if letter == 's' { set.bytes } else { left }))
        {
            listing.push(format!(r"\{letter}"));
            left &= !class;
        }
    }
    let mut wide = CharSet::new(ByteSet::EMPTY, set.ranges.clone(), false);
    let of = |characters: &str| {
        CharSet::of_code_points(characters.chars().map(|c| (c.into(), c.into())))
    };
    let lacking = wide.complement();
    if !lacking.overlaps(&CharSet::of_code_points([(0x80, 0xD7FF), (0xE000, char::MAX.into())])) {
        listing.push(":".into());
        wide.ranges.clear();
    } else if let Some(spaces) =
        [SPACES, BREAKS].map(of).iter().find(|one| style.ascii_spaces && !one.overlaps(&lacking))
    {
        let rest =
            CharSet::of_code_points(lacking.units().into_iter().chain(spaces.units())).complement();
        // Inside a larger range they are not written.
        if rest.ranges.len() < wide.ranges.len() {
            wide = rest;
        }
    }
    for (first, last) in CharSet::new(left, wide.ranges, false).units() {
        let characters = || (first..=last).filter_map(char::from_u32);
        // Bytes have no range of multibyte characters, and a short one is no loss to list.
        let longest_listed = if first < 0x80 || style.by_character { 3 } else { 12 };
        let mut written = String::new();
        let mut write = |c, after: &str| {
            write_character(c, r"\[]^-:".contains(c), &mut written);
            written += after;
        };
        match (characters().next(), characters().next_back()) {
            (Some(first), Some(last)) if characters().nth(longest_listed).is_some() => {
                write(first, "-");
                write(last, "");
            }
            _ => characters().for_each(|c| write(c, "")),
        }
        listing.extend((!written.is_empty()).then_some(written));
    }
    listing
}

pub(super) fn write_character(c: char, is_special: bool, to: &mut String) {
    let letter = "\n\r\t\u{B}\u{C}\0".find(c).map(|index| char::from(CONTROLS.as_bytes()[index]));
    to.extend((is_special || letter.is_some()).then_some('\\'));
    to.push(letter.unwrap_or(c));
}
