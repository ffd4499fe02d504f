//! Replacement templates.

use super::{Failure, Span};

pub enum Piece {
    Byte(u8),
    Group(usize),
}

pub fn parse(mut template: &[u8], groups: usize, verbatim: bool) -> Result<Vec<Piece>, Failure> {
    let mut pieces = Vec::new();
    loop {
        let (piece, rest) = match template {
            [] => return Ok(pieces),
            [byte, rest @ ..] if verbatim => (Piece::Byte(*byte), rest),
            [b'\\', b'1', rest @ ..] if groups == 0 => (Piece::Group(0), rest),
            [b'\\', digit @ b'0'..=b'9', rest @ ..] => match usize::from(digit - b'0') {
                group if group <= groups => (Piece::Group(group), rest),
                _ => return Err(Failure::Refused("InvalidGroupReference")),
            },
            [b'\\', byte, rest @ ..] | [byte, rest @ ..] => (Piece::Byte(*byte), rest),
        };
        pieces.push(piece);
        template = rest;
    }
}

pub fn expand(
    pieces: &[Piece],
    text: &[u8],
    groups: &[Span],
    positions: &[bool],
    out: &mut Vec<u8>,
) {
    for piece in pieces {
        match *piece {
            Piece::Byte(byte) => out.push(byte),
            Piece::Group(group) if group > 0 && positions[group - 1] => {
                out.extend((groups[group].0 + 1).to_string().bytes());
            }
            Piece::Group(group) => out.extend(&text[groups[group].0..groups[group].1]),
        }
    }
}
