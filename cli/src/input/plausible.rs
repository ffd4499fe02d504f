//! Short GBK text that happens to be valid UTF-8: 小说 reads as `С˵`.

use bstr::ByteSlice;

pub const LIKELY_GBK: &str = "its few multibyte characters are odd as UTF-8, and ordinary as GBK; \
                              name its encoding with -E gbk, or -E utf-8 if it is that";

/// Looks at the runs of multibyte characters in a file of valid UTF-8.
#[derive(Default)]
pub struct GbkSuspicion {
    multibyte_len: usize,
    is_ruled_out: bool,
    has_odd_run: bool,
}

impl GbkSuspicion {
    /// Most of GBK is not valid UTF-8, so more than a few valid characters are no accident.
    const MOST_BYTES: usize = 256;

    pub fn is_raised_by(whole_text: &[u8]) -> bool {
        let mut suspicion = Self::default();
        suspicion.look_at(whole_text);
        suspicion.is_raised()
    }

    /// Takes the next whole lines.
    pub fn look_at(&mut self, text: &[u8]) {
        let mut at = 0;
        while !self.is_ruled_out {
            let Some(start) = text[at..].find_non_ascii_byte().map(|found| at + found) else {
                return;
            };
            let len =
                text[start..].iter().take(Self::MOST_BYTES + 1).take_while(|byte| !byte.is_ascii());
            at = start + len.count();
            let run = &text[start..at];
            self.multibyte_len += run.len();
            self.is_ruled_out = self.multibyte_len > Self::MOST_BYTES || !is_common_gbk(run);
            let neighbours = [text[..start].last(), text.get(at)];
            let is_in_word = neighbours.into_iter().flatten().any(u8::is_ascii_alphabetic);
            self.has_odd_run |= is_odd_utf8(run, is_in_word);
        }
    }

    pub fn is_raised(&self) -> bool {
        self.has_odd_run && !self.is_ruled_out
    }
}

/// Whether it is all characters of GB 2312, the everyday part of GBK.
fn is_common_gbk(run: &[u8]) -> bool {
    run.chunks(2).all(|pair| matches!(pair, [0xA1..=0xA3 | 0xB0..=0xF7, 0xA1..=0xFE]))
}

/// Whether it mixes scripts, or has characters that ordinary text lacks.
fn is_odd_utf8(run: &[u8], is_in_word: bool) -> bool {
    let scripts: Vec<_> = run.chars().filter(|c| !"«»¡¿°·®©".contains(*c)).map(script).collect();
    match &scripts[..] {
        [] => false,
        // In a word it is an accent, or a letter such as that of `Hawaiʻi`.
        [only] => only.is_none() && !is_in_word,
        [first, rest @ ..] => {
            let lacks_plain_letters = *first == Some(Script::Latin) && !is_in_word;
            first.is_none() || lacks_plain_letters || rest.iter().any(|other| other != first)
        }
    }
}

#[derive(PartialEq)]
enum Script {
    Sign,
    Latin,
    Greek,
    Cyrillic,
    Armenian,
    Hebrew,
    Arabic,
    /// Any whose characters take more than two bytes.
    Wide,
}

/// `None` for phonetic signs, lone accents, and letters that few languages have.
fn script(character: char) -> Option<Script> {
    match character {
        '\u{A0}'..='\u{BF}' | '×' | '÷' => Some(Script::Sign),
        '\u{C0}'..='\u{1B0}' => Some(Script::Latin),
        '\u{386}'..='\u{3CE}' => Some(Script::Greek),
        '\u{400}'..='\u{45F}' => Some(Script::Cyrillic),
        '\u{531}'..='\u{587}' => Some(Script::Armenian),
        '\u{5D0}'..='\u{5EA}' => Some(Script::Hebrew),
        '\u{621}'..='\u{669}' => Some(Script::Arabic),
        '\u{800}'.. => Some(Script::Wide),
        _ => None,
    }
}
