//! Long lists of words, as one pattern and as many; and long counts.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use tempfile::TempDir;

use crate::texts;
use crate::timing::{compare, start_table};

pub fn run() -> Result<()> {
    let folder = &TempDir::new()?;
    let [english, chinese, russian] = [
        ("opensubtitles/en-sampled.txt", "etaoinshrdlucmfw"),
        ("opensubtitles/zh-sampled.txt", "的我你了是不他们这一在么"),
        ("wide/3c250131.txt", "оеаинтсрвлкмдпуя"),
    ]
    .map(|(name, letters)| Corpus::new(folder, name, letters));
    let (english, chinese, russian) = (english?, chinese?, russian?);

    start_table("Lists as one pattern, on 10 MB unless said");
    let orders = Vec::from_iter((1..=100_000).map(|number| format!("order-{number:06}")));
    let some = Vec::from_iter(orders[6..97_000].iter().step_by(97).cloned());
    as_one(
        folder,
        "1,000 with one prefix, on 1.3 MB",
        "-c",
        &some,
        &write(folder, "orders", &orders.join("\n"))?,
    )?;
    let url = |(index, word)| format!("https://www.{word}.com/{index}");
    let urls = Vec::from_iter(english.words.iter().cycle().take(100_000).enumerate().map(url));
    let some = Vec::from_iter(urls.iter().step_by(10).cloned());
    as_one(folder, "10,000 URLs, on 3 MB", "-c", &some, &write(folder, "urls", &urls.join("\n"))?)?;
    for count in [20, 1_000] {
        as_one(folder, &format!("{count} Chinese"), "-c", &chinese.words[..count], &chinese.path)?;
        as_one(folder, &format!("{count} Russian"), "-c", &russian.words[..count], &russian.path)?;
        as_one(folder, &format!("{count} Russian"), "-ci", &russian.words[..count], &russian.path)?;
    }
    let mut rng = fastrand::Rng::with_seed(2);
    let word = |_| String::from_iter((0..rng.usize(5..11)).map(|_| rng.lowercase()));
    // With one word of the text, since a command that finds nothing counts as failed.
    let random = Vec::from_iter(english.words[..1].iter().cloned().chain((1..50_000).map(word)));
    for count in [500, 5_000, 50_000] {
        as_one(folder, &format!("{count} random words"), "-c", &random[..count], &english.path)?;
    }
    let inside = format!(r"\b(?:un|re)?({})(?:s|ed|ing)?\s+\w+", english.words[..2_000].join("|"));
    let inside = &write(folder, "inside", &inside)?.display().to_string();
    let ours = ["-c", "--syntax", "ox", "-f", inside];
    compare(
        "2,000 words in an expression",
        &ours,
        &["-c", "--no-unicode", "-f", inside],
        &english.path,
    )?;

    start_table("Words as patterns of their own, on 10 MB");
    for count in [100, 1_000, 10_000].map(|count: usize| count.min(english.words.len())) {
        let words = english.words[..count].iter().flat_map(|word| ["-e", word]);
        let arguments = Vec::from_iter(["-c"].into_iter().chain(words));
        compare(&format!("{count} times `-e`"), &arguments, &arguments, &english.path)?;
    }

    start_table("A counted run before a literal, on 100 lines of 10,000 `x` and `KEY`");
    let text = write(folder, "counted", &("x".repeat(10_000) + "KEY\n").repeat(100))?;
    for count in [150, 1_500] {
        let (ours, theirs) = (format!("<:|.>{{0,{count}}}KEY"), format!(".{{0,{count}}}KEY"));
        compare(&format!("up to {count}"), &["-o", &ours], &["-o", &theirs], &text)?;
    }
    Ok(())
}

/// 10 MB of one script, and its words in a random order.
struct Corpus {
    path: PathBuf,
    words: Vec<String>,
}

impl Corpus {
    fn new(folder: &TempDir, name: &str, letters: &str) -> Result<Self> {
        let mut rng = fastrand::Rng::with_seed(1);
        let letters = Vec::from_iter(letters.chars().chain("   \n".chars()));
        let text = match texts::real(name)? {
            Some(text) => String::from_utf8(text)?,
            None => (0..500_000).map(|_| letters[rng.usize(..letters.len())]).collect(),
        };
        let is_letter = |c: char| {
            c.is_alphabetic() && !c.is_uppercase() && c.len_utf8() == letters[0].len_utf8()
        };
        // Chinese has no spaces, so a phrase's first characters stand for a word.
        let length = if letters[0].len_utf8() == 3 { 3..=3 } else { 5..=usize::MAX };
        let words = text
            .split(|c| !is_letter(c))
            .map(|word| String::from_iter(word.chars().take(*length.end())));
        let words =
            BTreeSet::from_iter(words.filter(|word| length.contains(&word.chars().count())));
        let mut words = Vec::from_iter(words);
        rng.shuffle(&mut words);
        let path = write(
            folder,
            &letters[0].to_string(),
            &text.repeat(10_000_000_usize.div_ceil(text.len())),
        )?;
        Ok(Self { path, words })
    }
}

fn as_one(
    folder: &TempDir,
    name: &str,
    options: &str,
    words: &[String],
    text: &Path,
) -> Result<()> {
    let ours =
        write(folder, "ours", &format!("<@{}@>", words.join("@>|<@")))?.display().to_string();
    let theirs =
        write(folder, "theirs", &words.join("|").replace('.', r"\."))?.display().to_string();
    let mode = (options == "-ci").then_some("--unicode");
    compare(
        name,
        &Vec::from_iter([options, "-f", &ours].into_iter().chain(mode)),
        &[options, "-f", &theirs],
        text,
    )
}

fn write(folder: &TempDir, name: &str, text: &str) -> Result<PathBuf> {
    let path = folder.path().join(name);
    fs::write(&path, text)?;
    Ok(path)
}
