//! Compressed files: knowing them by their first bytes, and reading gzip.

use std::io::{self, BufRead, Read};

use flate2::{Decompress, FlushDecompress, Status};

const MAGIC: &[u8] = b"\x1F\x8B";

pub fn is_gzip(head: &[u8]) -> bool {
    head.starts_with(MAGIC)
}

/// Whether more bytes could change what [`is_gzip`] says.
pub fn is_undecided(head: &[u8]) -> bool {
    head.len() < MAGIC.len() && MAGIC.starts_with(head)
}

/// Advice for a text that is searched as it is, though it is compressed.
pub fn advice(head: &[u8]) -> Option<String> {
    let tool = match head {
        _ if is_gzip(head) => return Some("this is a gzip file; -z searches its text".into()),
        [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => "xz",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "zstd",
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', b'S', b'Y', ..] => "bzip2",
        _ => return None,
    };
    Some(format!(
        "this is compressed with {tool}, which -z does not read; pipe it from `{tool} -dc`"
    ))
}

/// The text of all members. Unlike flate2's readers, it gives every byte that comes before damage.
pub struct Gunzip<R> {
    packed: R,
    /// `None` between members.
    member: Option<Decompress>,
    damage: Option<String>,
}

impl<R: BufRead> Gunzip<R> {
    pub fn new(packed: R) -> Self {
        Self { packed, member: None, damage: None }
    }
}

impl<R: BufRead> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const LARGEST_WINDOW: u8 = 15;

        while self.damage.is_none() {
            let packed = self.packed.fill_buf()?;
            let member = match (&mut self.member, packed) {
                (Some(member), _) => member,
                (None, []) => return Ok(0),
                // Tapes and some archivers pad a file with zeros.
                (None, [0, ..]) => {
                    let zeros = packed.iter().take_while(|&&byte| byte == 0).count();
                    self.packed.consume(zeros);
                    continue;
                }
                (none, _) => none.insert(Decompress::new_gzip(LARGEST_WINDOW)),
            };
            let (before, is_last) = ((member.total_in(), member.total_out()), packed.is_empty());
            let status = member.decompress(packed, buffer, FlushDecompress::None);
            let written = (member.total_out() - before.1) as usize;
            self.packed.consume((member.total_in() - before.0) as usize);
            match status {
                Ok(Status::StreamEnd) => self.member = None,
                Ok(_) if is_last && written == 0 => self.damage = Some("is cut short".into()),
                Ok(_) => {}
                Err(error) => {
                    let cause = error.message().unwrap_or("it cannot be decoded");
                    self.damage = Some(format!("is damaged: {cause}"));
                }
            }
            if written > 0 {
                return Ok(written);
            }
        }
        let damage = self.damage.as_deref().unwrap_or_default();
        Err(io::Error::new(io::ErrorKind::InvalidData, format!("the gzip data {damage}")))
    }
}
