//! A pattern is serialized as its source, and compiled when it is deserialized.

use std::fmt;

use bstr::ByteSlice;
use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};
use serde::ser::{self, Serialize, Serializer};

use crate::api::Options;
use crate::syntax::Mode;
use crate::{Pattern, utf8};

/// Refuses a pattern that would come back as another.
fn check<E: ser::Error>(pattern: &Pattern, unicode: bool) -> Result<(), E> {
    let Options { limits, deny_warnings, .. } = *pattern.options();
    let mode = Mode { fold: false, unicode };
    if *pattern.options() == (Options { mode, limits, deny_warnings, ..Options::default() }) {
        return Ok(());
    }
    Err(E::custom(format_args!(
        "`{pattern}` was built with options that change what it matches, and only its source can be serialized"
    )))
}

/// The source: a string, or bytes if it is not UTF-8 or the format is binary. It is an error if the
/// pattern ignores case, is in character mode or is a regular expression, since that would be lost.
impl Serialize for Pattern {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        check(self, false)?;
        match self.source().to_str() {
            Ok(source) if serializer.is_human_readable() => serializer.serialize_str(source),
            _ => serializer.serialize_bytes(self.source()),
        }
    }
}

/// [`Pattern::new`] on a string or bytes.
///
/// ```
/// let patterns: Vec<aardio_pattern::Pattern> = serde_json::from_str(r#"["%()", "a+"]"#)?;
/// assert!(patterns[0].is_match("f(x)"));
/// # Ok::<(), serde_json::Error>(())
/// ```
impl<'de> Deserialize<'de> for Pattern {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(Source)
        } else {
            deserializer.deserialize_byte_buf(Source)
        }
    }
}

struct Source;

impl<'de> Visitor<'de> for Source {
    type Value = Pattern;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a pattern, as a string or bytes")
    }

    fn visit_str<E: de::Error>(self, source: &str) -> Result<Pattern, E> {
        self.visit_bytes(source.as_bytes())
    }

    fn visit_bytes<E: de::Error>(self, source: &[u8]) -> Result<Pattern, E> {
        Pattern::new(source).map_err(E::custom)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, bytes: A) -> Result<Pattern, A::Error> {
        self.visit_bytes(&Vec::deserialize(de::value::SeqAccessDeserializer::new(bytes))?)
    }
}

/// The source. It is an error if the pattern ignores case or is a regular expression, since that
/// would be lost.
impl Serialize for utf8::Pattern {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        check(self, true)?;
        serializer.serialize_str(self.as_str())
    }
}

/// [`utf8::Pattern::new`] on a string.
///
/// ```
/// let pattern: aardio_pattern::utf8::Pattern = serde_json::from_str(r#""好+""#)?;
/// assert_eq!(pattern.find("好好").unwrap().as_str(), "好好");
/// # Ok::<(), serde_json::Error>(())
/// ```
impl<'de> Deserialize<'de> for utf8::Pattern {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(&String::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
