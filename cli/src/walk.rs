//! From the paths on the command line to the files to search.

use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use ignore::overrides::{Override, OverrideBuilder};
use ignore::{DirEntry, WalkBuilder, WalkState};

use crate::args::Args;
use crate::input::{Root, Source};
use crate::status::Status;

pub struct Walk<'a> {
    args: &'a Args,
    status: &'a Status,
    roots: &'a [Root],
    globs: Override,
}

impl<'a> Walk<'a> {
    pub fn new(args: &'a Args, roots: &'a [Root], status: &'a Status) -> Result<Self> {
        let mut globs = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
        for glob in &args.input.glob {
            globs.add(glob).context("-g")?;
        }
        Ok(Self { args, status, roots, globs: globs.build().context("-g")? })
    }

    /// Visits the paths in order, and each folder's files in parallel, with a visitor a thread.
    pub fn visit<V: FnMut(&Source) + Send>(&self, new_visitor: impl Fn() -> V) {
        let mut visit = new_visitor();
        for root in self.roots.iter().take_while(|_| !self.status.is_settled()) {
            match root {
                Root::Single(source) => visit(source),
                Root::Folder(path) => self.visit_folder(path, "", &new_visitor),
                Root::CurrentFolder => self.visit_folder(Path::new("."), ".", &new_visitor),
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
            .standard_filters(!self.args.input.no_ignore)
            .hidden(!self.args.input.hidden)
            .follow_links(self.args.input.follow)
            .overrides(self.globs.clone())
            .skip_stdout(true)
            .threads(self.args.input.threads.map_or(0, NonZeroUsize::get).min(256));
        if self.args.replacing.in_place || self.args.replacing.diff {
            // A replacement that reached a repository's own files would corrupt it.
            builder.filter_entry(|entry| entry.file_name() != ".git");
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
