//! Which encoding a file is in.

use std::str::FromStr;

use anyhow::{Result, ensure};
use encoding_rs::{Encoding, UTF_8};

pub const NOT_UTF8: &str = "the text is not UTF-8; name its encoding with -E, such as -E gbk, \
                            -E big5 or -E latin1, or take its bytes as they are with -E none";

const UTF32_MARKS: [&[u8]; 2] = [b"\xFF\xFE\0\0", b"\0\0\xFE\xFF"];
const MARKS: [&[u8]; 4] = [b"\xEF\xBB\xBF", b"\xFE\xFF", UTF32_MARKS[0], UTF32_MARKS[1]];

/// The value of `-E`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Charset {
    /// None is named, so files without a byte-order mark are taken as UTF-8.
    Auto,
    /// For files without a byte-order mark.
    Unmarked(&'static Encoding),
    /// Bytes as they are, a byte-order mark included.
    Raw,
}

impl FromStr for Charset {
    type Err = &'static str;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        let label = label.to_ascii_lowercase();
        let label = match label.as_str() {
            "none" => return Ok(Self::Raw),
            "auto" => return Ok(Self::Auto),
            // Names that Windows and iconv use, and the Encoding Standard lacks.
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            label => label,
        };
        Encoding::for_label_no_replacement(label.as_bytes())
            .map(Self::Unmarked)
            .ok_or("unknown encoding; try gbk, gb18030, big5, shift_jis, latin1, utf-16le or none")
    }
}

/// How one file is encoded.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    /// `None` for raw bytes.
    pub encoding: Option<&'static Encoding>,
    pub mark_len: usize,
    /// It counts as UTF-8 only because nothing says otherwise.
    pub is_assumed: bool,
}

impl Format {
    pub fn detect(charset: Charset, head: &[u8]) -> Result<Self> {
        let unmarked = match charset {
            Charset::Auto => UTF_8,
            Charset::Unmarked(encoding) => encoding,
            Charset::Raw => return Ok(Self { encoding: None, mark_len: 0, is_assumed: false }),
        };
        ensure!(
            !UTF32_MARKS.iter().any(|mark| head.starts_with(mark)),
            "the text is UTF-32, which is not supported; convert it with `iconv -f utf-32 -t utf-8`"
        );
        let (encoding, mark_len) = Encoding::for_bom(head).unwrap_or((unmarked, 0));
        Ok(Self {
            encoding: Some(encoding),
            mark_len,
            is_assumed: charset == Charset::Auto && mark_len == 0,
        })
    }

    /// Whether more bytes could change what [`Self::detect`] says.
    pub fn is_undecided(head: &[u8]) -> bool {
        MARKS.iter().any(|mark| head.len() < mark.len() && mark.starts_with(head))
    }

    pub fn is_utf8(self) -> bool {
        self.encoding == Some(UTF_8)
    }

    /// The encoding, if the bytes cannot be searched as they are.
    pub fn foreign(self) -> Option<&'static Encoding> {
        self.encoding.filter(|_| !self.is_utf8())
    }
}

/// Advice for a file that counts as binary, but starts like text in UTF-16.
pub fn unmarked_utf16(head: &[u8]) -> Option<String> {
    let units = head[..head.len().min(1024)].chunks_exact(2);
    let is_text = |read: fn([u8; 2]) -> u16| {
        let is_plain = |unit: &u16| matches!(unit, 9 | 10 | 13 | 0x20..0x7F);
        let units = || units.clone().map(|unit| read([unit[0], unit[1]]));
        let plain = units().filter(is_plain).count();
        units().len() >= 2
            && units().all(|unit| unit >= 0x20 || is_plain(&unit))
            && (plain * 2 > units().len() || units().any(|unit| unit == 10))
    };
    let label = match (is_text(u16::from_le_bytes), is_text(u16::from_be_bytes)) {
        (true, _) => "utf-16le",
        (_, true) => "utf-16be",
        _ => return None,
    };
    Some(format!("this looks like UTF-16 without a byte-order mark; read it with -E {label}"))
}
