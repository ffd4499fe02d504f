//! From the paths on the command line to the files to search.

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use ignore::overrides::{Override, OverrideBuilder};
use ignore::{DirEntry, WalkBuilder, WalkState};

use crate::args::Args;
use crate::input::Source;
use crate::status::Status;

enum Root {
    Single(Source),
    Folder(PathBuf),
    /// Searched when no path is given at a terminal. Its files are shown without `./`.
    CurrentFolder,
}

pub struct Walk<'a> {
    args: &'a Args,
    status: &'a Status,
    roots: Vec<Root>,
    globs: Override,
}

impl<'a> Walk<'a> {
    pub fn new(args: &'a Args, status: &'a Status) -> Result<Self> {
        let root = |path: &Path| match path {
            _ if path.as_os_str() == "-" => Root::Single(Source::Stdin),
            _ if path.is_dir() => Root::Folder(path.into()),
            _ => Root::Single(Source::Named(path.into())),
        };
        let mut roots: Vec<_> = args.operands().iter().map(|path| root(path.as_ref())).collect();
        if roots.is_empty() {
            let is_piped = !io::stdin().is_terminal();
            roots.push(if is_piped { Root::Single(Source::Stdin) } else { Root::CurrentFolder });
        }
        let mut globs = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
        for glob in &args.glob {
            globs.add(glob).context("-g")?;
        }
        Ok(Self { args, status, roots, globs: globs.build().context("-g")? })
    }

    pub fn is_one_file(&self) -> bool {
        matches!(self.roots[..], [Root::Single(_)])
    }

    pub fn is_only_stdin(&self) -> bool {
        matches!(self.roots[..], [Root::Single(Source::Stdin)])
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
            .standard_filters(!self.args.no_ignore)
            .hidden(!self.args.hidden)
            .follow_links(self.args.follow)
            .overrides(self.globs.clone())
            .skip_stdout(true)
            .threads(self.args.threads.map_or(0, NonZeroUsize::get).min(256));
        if self.args.in_place || self.args.diff {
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
        if self.args.sort.is_some() {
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
