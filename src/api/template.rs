//! Replacement templates, parsed once for all matches.

use super::{Captures, Output, Pattern, Substitute};
use crate::error::{Error, ErrorKind};

#[derive(Default)]
pub struct Template {
    pub(super) pieces: Vec<Piece>,
}

pub(super) enum Piece {
    Text(Vec<u8>),
    Group(usize),
    /// The text before the match, and after it.
    #[cfg(feature = "regex-syntaxes")]
    Before,
    #[cfg(feature = "regex-syntaxes")]
    After,
}

impl Template {
    pub(super) fn new(source: &[u8], pattern: &Pattern) -> Result<Self, Error> {
        pattern.deny(|pattern| pattern.template_warnings(source))?;
        let mut template = Self::default();
        #[cfg(feature = "regex-syntaxes")]
        if pattern.engine().matcher.analysis.tree.is_regex {
            template.parse_dollars(source, pattern);
            return Ok(template);
        }
        if pattern.source().starts_with(b"@") {
            template.push_text(source);
        } else {
            template.parse(source, pattern.captures_len() - 1)?;
        }
        Ok(template)
    }

    fn parse(&mut self, source: &[u8], groups: usize) -> Result<(), Error> {
        let mut rest = source;
        while !rest.is_empty() {
            let length = match *rest {
                [b'\\', digit @ b'0'..=b'9', ..] => {
                    let group = usize::from(digit - b'0');
                    if group > groups.max(1) {
                        let at = source.len() - rest.len();
                        let error =
                            Error::new(ErrorKind::InvalidGroupReference).at(source, at..at + 2);
                        return Err(error.detail(format!("it has {groups}")));
                    }
                    self.pieces.push(Piece::Group(group.min(groups)));
                    2
                }
                [b'\\', byte, ..] => {
                    self.push_text(&[byte]);
                    2
                }
                _ => {
                    self.push_text(&rest[..1]);
                    1
                }
            };
            rest = &rest[length..];
        }
        Ok(())
    }

    pub(super) fn push_text(&mut self, bytes: &[u8]) {
        match self.pieces.last_mut() {
            Some(Piece::Text(text)) => text.extend_from_slice(bytes),
            _ => self.pieces.push(Piece::Text(bytes.to_vec())),
        }
    }
}

impl Substitute for Template {
    type Error = Error;

    #[inline]
    fn constant(&self) -> Option<&[u8]> {
        match &self.pieces[..] {
            [] => Some(&[]),
            [Piece::Text(text)] => Some(text),
            _ => None,
        }
    }

    #[inline]
    fn substitute(
        &mut self,
        found: &Captures,
        offset: usize,
        output: &mut Output,
    ) -> Result<(), Error> {
        output.cut(offset + found.whole().start()..offset + found.whole().end());
        for piece in &self.pieces {
            match *piece {
                Piece::Text(ref text) => output.write(text),
                Piece::Group(group) => match found.position(group) {
                    Some(position) => output.write((position + 1).to_string().as_bytes()),
                    None => output.write(found.get(group).map_or(&[], |group| group.as_bytes())),
                },
                #[cfg(feature = "regex-syntaxes")]
                Piece::Before => output.write(&found.text[..found.whole().start()]),
                #[cfg(feature = "regex-syntaxes")]
                Piece::After => output.write(&found.text[found.whole().end()..]),
            }
        }
        Ok(())
    }
}
