//! From the paths on the command line to the files to search.

mod vcs;

use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::{Result, anyhow};
use ignore::overrides::Override;
use ignore::types::Types;
use ignore::{DirEntry, WalkBuilder, WalkState};

use crate::args::{Args, Mode};
use crate::input::{Root, Source};
use crate::status::Status;

pub struct Walk<'a> {
    args: &'a Args,
    status: &'a Status,
    roots: &'a [Root],
    globs: Override,
    types: Types,
    /// A replacement that reached a repository's own files would corrupt it.
    avoids_version_control: bool,
}

impl<'a> Walk<'a> {
    pub fn new(args: &'a Args, roots: &'a [Root], status: &'a Status) -> Result<Self> {
        let (globs, types) = (args.input.globs()?, args.input.types()?);
        let avoids_version_control = matches!(args.mode(), Mode::Diff | Mode::InPlace);
        Ok(Self { args, status, roots, globs, types, avoids_version_control })
    }

    /// Visits the paths in order, and each folder's files in parallel, with a visitor a thread.
    pub fn visit<V: FnMut(&Source) + Send>(&self, new_visitor: impl Fn() -> V) {
        let mut visit = new_visitor();
        for root in self.roots.iter().take_while(|_| !self.status.is_settled()) {
            if let Some(path) =
                root.path().filter(|path| self.avoids_version_control && vcs::holds(path))
            {
                let cause =
                    "it belongs to a version control system, which a replacement could corrupt";
                if !vcs::is_named_outright(path) {
                    self.status.fail(&anyhow!("{}: left as it was: {cause}", path.display()));
                    continue;
                }
                self.status.warn(format_args!("{}: {cause}", path.display()));
            }
            match root {
                Root::Single(source) => visit(source),
                Root::Folder(path) => self.visit_folder(path, "", &new_visitor),
                Root::CurrentFolder => self.visit_folder(Path::new("."), ".", &new_visitor),
                #[cfg(windows)]
                Root::Unmatched(path) => {
                    self.status.fail(&anyhow!("{}: no file has such a name", path.display()))
                }
            }
        }
    }

    fn visit_folder<V: FnMut(&Source) + Send>(
        &self,
        folder: &Path,
        unshown_prefix: &str,
        new_visitor: impl Fn() -> V,
    ) {
        let mut builder = WalkBuilder::new(folder);
        builder
            .standard_filters(self.args.input.heeds_ignore_files())
            .hidden(!self.args.input.searches_hidden())
            .follow_links(self.args.input.follow)
            .overrides(self.globs.clone())
            .types(self.types.clone())
            .max_depth(self.args.input.max_depth)
            .skip_stdout(true)
            .threads(self.args.input.threads.map_or(0, NonZeroUsize::get).min(256));
        if self.avoids_version_control {
            builder.filter_entry(|entry| !vcs::holds_entry(entry));
        }
        let step = |entry: Result<DirEntry, ignore::Error>, visit: &mut V| {
            match entry {
                Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_file()) => {
                    let path = entry.path();
                    visit(&Source::Found(path.strip_prefix(unshown_prefix).unwrap_or(path).into()));
                }
                Ok(entry) => entry.error().into_iter().for_each(|error| self.status.warn(error)),
                Err(error) => self.status.fail(&anyhow!("{error}")),
            }
            if self.status.is_settled() { WalkState::Quit } else { WalkState::Continue }
        };
        if self.args.input.sort.is_some() {
            let mut visit = new_visitor();
            for entry in builder.sort_by_file_name(Ord::cmp).build() {
                if step(entry, &mut visit) == WalkState::Quit {
                    break;
                }
            }
        } else {
            builder.build_parallel().run(|| {
                let mut visit = new_visitor();
                Box::new(move |entry| step(entry, &mut visit))
            });
        }
    }
}
