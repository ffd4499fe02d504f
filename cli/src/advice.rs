//! What to say about the patterns: warnings before a search, and hints after one that found nothing.

use aardio_pattern::{Pattern, Warning};
use anyhow::{Result, bail};

use crate::args::{Args, Language, Mode};
use crate::find::Patterns;
use crate::find::spelling::Spelling;
use crate::job::Job;

/// The library's warnings about the patterns, which are also part of its explanations.
pub fn of_patterns(patterns: &Patterns) -> impl Iterator<Item = Warning> {
    patterns.iter().flat_map(Pattern::warnings)
}

/// The warnings that depend on other flags.
pub fn of_flags(args: &Args, patterns: &Patterns) -> Result<Vec<String>> {
    let mut warnings = Vec::from_iter(unfolded_letter(patterns));
    if let (true, [warning]) = (args.matching.deny_warnings, &warnings[..]) {
        bail!("{warning}");
    }
    // The template is the same for all patterns, so the warnings of the first that has any will do.
    if let Some(template) = args.template() {
        let mut lists = patterns.iter().map(|pattern| pattern.template_warnings(template));
        let first = lists.find(|list| !list.is_empty());
        warnings.extend(first.iter().flatten().map(Warning::to_string));
    }
    Ok(warnings)
}

fn unfolded_letter(patterns: &Patterns) -> Option<String> {
    if patterns.reads_characters {
        return None;
    }
    let literals = patterns.spellings().flat_map(Spelling::literals);
    let folded = literals.filter(|literal| patterns.ignores_case || literal.ignores_case);
    let has_case =
        |letter: &char| !letter.is_ascii() && !letter.to_lowercase().eq(letter.to_uppercase());
    let letter = folded.map(|literal| literal.character).find(has_case)?;
    Some(format!(
        "case is ignored in ASCII letters only, and so not in `{letter}`; \
         --unicode ignores it in all letters"
    ))
}

/// Likely reasons why nothing was found.
pub fn hints(job: &Job) -> Vec<&'static str> {
    let (args, flags) = (job.args, &job.args.matching);
    let wants_matches = !flags.invert_match && args.mode() != Mode::PathsWithoutMatch;
    let spells = |test: fn(Spelling) -> bool| wants_matches && job.patterns.spellings().any(test);
    let has_operators = !flags.fixed_strings;
    let bar = match flags.syntax {
        Language::Aardio => {
            r"`\|` is a plain bar; for either of two texts write `<foo>|<bar>`, or -e foo -e bar"
        }
        _ => r"`\|` is a plain bar; for either of two texts write `foo|bar`",
    };
    let hints = [
        (
            args.operands().is_empty() && !args.reads_patterns_from_stdin() && stdin_is_device(),
            "no path was given, so standard input was searched, and that is a device such as \
             /dev/null; `.` is the current folder",
        ),
        (
            !flags.multiline && spells(|pattern| pattern.has_line_feed()),
            r"the pattern has `\n`, but each line is searched without its end; try -U",
        ),
        (
            wants_matches && job.met_crlf(),
            r"the pattern has `\n`, but the text has lines that end with CRLF; try `\r?\n`",
        ),
        (has_operators && spells(|pattern| pattern.has_escaped_bar()), bar),
        (
            has_operators && spells(|pattern| pattern.has_escaped_repetition()),
            r"`\+`, `\?` and `\{2\}` are plain text; to repeat, leave out the backslashes",
        ),
    ];
    hints.into_iter().filter_map(|(applies, hint)| applies.then_some(hint)).collect()
}

/// As it is under many editors and schedulers, where the user expects a terminal's behaviour.
#[cfg(unix)]
fn stdin_is_device() -> bool {
    use std::io::{self, IsTerminal};
    use std::os::unix::fs::FileTypeExt;

    let metadata = same_file::Handle::stdin().and_then(|stdin| stdin.as_file().metadata());
    metadata.is_ok_and(|data| data.file_type().is_char_device()) && !io::stdin().is_terminal()
}

#[cfg(not(unix))]
fn stdin_is_device() -> bool {
    false
}
