//! What the work on every file shares, on whichever thread it is done.

use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::Result;
use bstr::ByteSlice;
use same_file::Handle;

use crate::args::Args;
use crate::find::spelling::Spelling;
use crate::find::{Patterns, split};
use crate::input::{Charset, Root, Source};
use crate::output::Divider;
use crate::print::{Style, Table};
use crate::status::Status;

pub struct Job<'a> {
    pub args: &'a Args,
    pub patterns: &'a Patterns,
    pub status: &'a Status,
    pub style: Style,
    pub divider: Divider,
    /// Text in another encoding would silently fail to match, or be mixed with UTF-8.
    pub needs_utf8: bool,
    /// The file that standard output was redirected to.
    pub output_file: Option<Handle>,
    /// Held by the one file that is shared among threads, so that a folder does not multiply them.
    pub turn_to_share: Mutex<()>,
    /// Matches may split characters, and no warning has said so yet.
    watches_splits: AtomicBool,
    /// A pattern asks for an LF alone, and so fails at a CRLF.
    watches_crlf: bool,
    met_crlf: AtomicBool,
}

impl<'a> Job<'a> {
    pub fn new(
        args: &'a Args,
        roots: &[Root],
        patterns: &'a Patterns,
        status: &'a Status,
    ) -> Result<Self> {
        let style = Style::new(args, roots, Table::new(args, patterns)?);
        let is_file =
            |handle: &Handle| handle.as_file().metadata().is_ok_and(|data| data.is_file());
        let template = args.template().unwrap_or_default();
        let wants_bytes = args.input.encoding == Charset::Raw || !template.is_utf8();
        let lacks_cr =
            |pattern: Spelling| pattern.has_line_feed() && !pattern.has_carriage_return();
        Ok(Self {
            turn_to_share: Mutex::new(()),
            divider: Divider::new(style.divider),
            needs_utf8: patterns.reads_characters
                || patterns.spellings().any(Spelling::has_multibyte)
                || !template.is_ascii() && template.is_utf8(),
            output_file: Handle::stdout().ok().filter(is_file),
            watches_splits: AtomicBool::new(!patterns.reads_characters && !wants_bytes),
            watches_crlf: args.matching.multiline && patterns.spellings().any(lacks_cr),
            met_crlf: AtomicBool::new(false),
            args,
            patterns,
            status,
            style,
        })
    }

    pub fn warn(&self, source: &Source, message: &str) {
        self.status.warn(format_args!("{source}: {message}"));
    }

    #[inline]
    pub fn watches_splits(&self) -> bool {
        self.watches_splits.load(Relaxed)
    }

    /// Warns of the first character of the run that is split.
    #[inline]
    pub fn check_split(
        &self,
        source: &Source,
        splits: impl FnOnce() -> Result<bool>,
    ) -> Result<()> {
        if self.watches_splits() && splits()? && self.watches_splits.swap(false, Relaxed) {
            self.warn(source, split::ADVICE);
        }
        Ok(())
    }

    pub fn note_line_ends(&self, text: &[u8]) {
        if self.watches_crlf && !self.met_crlf() && text.contains_str("\r\n") {
            self.met_crlf.store(true, Relaxed);
        }
    }

    /// Whether a text had CRLF where a pattern has an LF alone.
    pub fn met_crlf(&self) -> bool {
        self.met_crlf.load(Relaxed)
    }

    /// Whether a binary file is left out, and not just its lines.
    pub fn skips_binary(&self, source: &Source) -> bool {
        source.was_found() && !self.args.input.searches_binary()
    }
}
