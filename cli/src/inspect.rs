//! `--compare` and `--from-regex`, which read no text.

use std::ffi::{OsStr, OsString};

use aardio_pattern::Pattern;
use anyhow::{Context, Result, ensure};

use crate::args::{Language, Matching};
use crate::find::builder;
use crate::output;
use crate::status::Status;

fn compile(
    source: &OsStr,
    language: Language,
    flags: &Matching,
    status: &Status,
) -> Result<Pattern> {
    let pattern = builder(flags, language, flags.ignore_case)?.build(source.as_encoded_bytes())?;
    pattern.warnings().iter().for_each(|warning| status.warn(warning));
    Ok(pattern)
}

pub fn compare(sources: &[OsString], flags: &Matching, status: &Status) -> Result<()> {
    let other_syntax = flags.other_syntax.unwrap_or(flags.syntax);
    flags.check_letters(&[flags.syntax, other_syntax])?;
    let first = compile(&sources[0], flags.syntax, flags, status).context("the first pattern")?;
    let second = compile(&sources[1], other_syntax, flags, status).context("the second pattern")?;
    let verdict = match first.compare(&second)? {
        Some(difference) => {
            let which = if difference.first_matches() { "first" } else { "second" };
            format!("only the {which} matches {:?}\n", difference.text())
        }
        None => {
            status.succeed();
            "they match the same whole texts\n".into()
        }
    };
    Ok(output::print(verdict.as_bytes())?)
}

pub fn from_regex(source: &OsStr, flags: &Matching, status: &Status) -> Result<()> {
    ensure!(flags.syntax != Language::Ox, "--from-regex reads ECMAScript, not OX; -P reads PCRE");
    let language =
        if flags.syntax == Language::Pcre { Language::Pcre } else { Language::Ecmascript };
    let regex = compile(source, language, flags, status)?;
    if builder(flags, language, false)?.build_literal(regex.source()).is_ok() {
        status.warn(
            "the slashes are taken as text; leave them out, and give letters after them as --flags",
        );
    }
    let translation = regex.to_aardio()?;
    output::print(format!("{}\n", translation.source()).as_bytes())?;
    if translation.needs_unicode() {
        status.note("this pattern needs character mode: --unicode");
    }
    let plainest = translation.with_ascii_spaces().unwrap_or(&translation).source();
    if plainest
        .chars()
        .any(|c| c != ' ' && (c.is_control() || c.is_whitespace() || c == '\u{FEFF}'))
    {
        status.note(
            "it holds invisible characters as they are; save it to a file, and give that to -f",
        );
    }
    if let Some(simpler) = translation.with_ascii_spaces() {
        let is_freed = translation.needs_unicode() && !simpler.needs_unicode();
        status.note(format_args!(
            "it lists JavaScript's spaces or line breaks beyond ASCII, which are invisible; on a text \
             with none of those, this does the same{}:\n    {}",
            if is_freed { ", by bytes" } else { "" },
            simpler.source()
        ));
    }
    status.succeed();
    Ok(())
}
