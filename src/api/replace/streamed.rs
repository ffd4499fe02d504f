//! Templates for the matches of a stream.

use super::Template;
use super::template::Piece;
use crate::api::StreamMatch;
use crate::error::Error;

impl Template {
    pub(crate) fn check_for_stream(&self) -> Result<(), Error> {
        #[cfg(feature = "regex-syntaxes")]
        if self.pieces.iter().any(|piece| matches!(piece, Piece::Before | Piece::After)) {
            let detail = "$` and $' need the whole text, which a stream does not hold";
            return Err(Error::new(crate::ErrorKind::Unsupported).detail(detail.to_owned()));
        }
        Ok(())
    }

    pub(crate) fn write_streamed<E>(
        &self,
        found: &StreamMatch,
        mut write: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.pieces.iter().try_for_each(|piece| match *piece {
            Piece::Text(ref text) => write(text),
            Piece::Group(group) => match found.position(group) {
                Some(position) => write((position + 1).to_string().as_bytes()),
                None => write(found.group(group).unwrap_or_default()),
            },
            #[cfg(feature = "regex-syntaxes")]
            Piece::SharedName(ref name) => write(found.name(name).unwrap_or_default()),
            #[cfg(feature = "regex-syntaxes")]
            Piece::Before | Piece::After => Ok(()),
        })
    }
}
