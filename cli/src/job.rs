//! What the work on every file shares, on whichever thread it is done.

use same_file::Handle;

use crate::args::Args;
use crate::find::Patterns;
use crate::input::{Root, Source};
use crate::output::Divider;
use crate::print::Style;
use crate::status::Status;

pub struct Job<'a> {
    pub args: &'a Args,
    pub patterns: &'a Patterns,
    pub status: &'a Status,
    pub style: Style,
    pub divider: Divider,
    pub needs_utf8: bool,
    /// The file that standard output was redirected to.
    pub output_file: Option<Handle>,
}

impl<'a> Job<'a> {
    pub fn new(args: &'a Args, roots: &[Root], patterns: &'a Patterns, status: &'a Status) -> Self {
        let style = Style::new(args, roots);
        let is_file =
            |handle: &Handle| handle.as_file().metadata().is_ok_and(|data| data.is_file());
        Self {
            divider: Divider::new(style.divider),
            needs_utf8: patterns.needs_utf8(),
            output_file: Handle::stdout().ok().filter(is_file),
            args,
            patterns,
            status,
            style,
        }
    }

    pub fn warn(&self, source: &Source, message: &str) {
        self.status.warn(format_args!("{source}: {message}"));
    }
}
