//! What a pattern's source shows about the texts it is meant for. This decides on hints and on
//! `--smart-case`.

use bstr::ByteSlice;

use crate::args::Language;

#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    source: &'a [u8],
    language: Language,
}

/// A character that stands for itself, or for the end of a range.
pub struct Literal {
    pub character: char,
    /// It is in `@@` text, which ignores case.
    pub ignores_case: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Plain(char),
    Escaped(char),
    Raw {
        text: &'a [u8],
        ignores_case: bool,
    },
    /// A regular expression's code, property, modifiers or group name, whose letters are not text.
    Coded,
}

impl<'a> Spelling<'a> {
    pub fn new(source: &'a [u8], language: Language) -> Self {
        Self { source, language }
    }

    /// Whether it has a multibyte character, or the `:` that stands for any.
    pub fn has_multibyte(self) -> bool {
        if self.source.is_ascii() {
            self.language == Language::Aardio
                && self.tokens().any(|token| token == Token::Plain(':'))
        } else {
            // A pattern that is not UTF-8 itself asks for bytes.
            self.source.is_utf8()
        }
    }

    /// Whether it asks for an LF outside any set.
    pub fn has_line_feed(self) -> bool {
        self.outside_sets().any(|token| matches!(token, Token::Escaped('n') | Token::Plain('\n')))
    }

    pub fn has_carriage_return(self) -> bool {
        self.tokens().any(|token| matches!(token, Token::Escaped('r') | Token::Plain('\r')))
    }

    /// Whether it has grep's `\|` between two alternatives.
    pub fn has_escaped_bar(self) -> bool {
        let tokens: Vec<_> = self.outside_sets().collect();
        matches!(&tokens[..], [_, inner @ .., _] if inner.contains(&Token::Escaped('|')))
    }

    /// Whether it has one of grep's repetitions, as in `[0-9]\+` and `a\{2\}`.
    pub fn has_escaped_repetition(self) -> bool {
        let tokens: Vec<_> = self.outside_sets().collect();
        tokens.windows(2).any(|pair| {
            matches!(
                pair,
                [Token::Plain(']') | Token::Escaped('w' | 's'), Token::Escaped('+' | '?')]
                    | [Token::Escaped('{'), Token::Plain('0'..='9')]
            )
        })
    }

    pub fn literals(self) -> impl Iterator<Item = Literal> {
        let classes = match self.language {
            Language::Aardio => "acdlpsuwxinrtvfz",
            Language::Pcre => "abdefghknrstvwz",
            _ => "abdfnrstvw",
        };
        self.tokens().flat_map(move |token| {
            let (single, text, ignores_case) = match token {
                Token::Escaped(letter) if classes.contains(letter.to_ascii_lowercase()) => {
                    (None, &[][..], false)
                }
                Token::Plain(character) | Token::Escaped(character) => {
                    (Some(character), &[][..], false)
                }
                Token::Raw { text, ignores_case } => (None, text, ignores_case),
                Token::Coded => (None, &[][..], false),
            };
            let characters = single.into_iter().chain(text.chars());
            characters.map(move |character| Literal { character, ignores_case })
        })
    }

    fn outside_sets(self) -> impl Iterator<Item = Token<'a>> {
        let mut in_set = false;
        self.tokens().filter(move |&token| {
            in_set = token == Token::Plain('[') || in_set && token != Token::Plain(']');
            !in_set
        })
    }

    fn tokens(self) -> impl Iterator<Item = Token<'a>> {
        let mut rest = self.source;
        std::iter::from_fn(move || {
            let special = match (self.language, rest) {
                (_, []) => return None,
                (Language::Aardio, [b'@', text @ ..]) if rest.len() == self.source.len() => {
                    Some((raw(text), rest.len()))
                }
                (Language::Aardio, [b'<', b'@', text @ ..]) => {
                    text.find("@>").map(|end| (raw(&text[..end]), end + 4))
                }
                (Language::Aardio, _) => None,
                (Language::Pcre, [b'\\', b'Q', text @ ..]) => {
                    let end = text.find(r"\E").unwrap_or(text.len());
                    Some((
                        Token::Raw { text: &text[..end], ignores_case: false },
                        rest.len().min(end + 4),
                    ))
                }
                (language, _) => {
                    let own =
                        (language == Language::Pcre).then(|| coded_len_in_pcre(rest)).flatten();
                    own.or_else(|| coded_len(rest)).map(|len| (Token::Coded, len.min(rest.len())))
                }
            };
            let (token, len) = special.unwrap_or_else(|| single(rest));
            rest = &rest[len..];
            Some(token)
        })
    }
}

/// What follows the first `@`.
fn raw(text: &[u8]) -> Token<'_> {
    let folded = text.strip_prefix(b"@");
    Token::Raw { text: folded.unwrap_or(text), ignores_case: folded.is_some() }
}

fn coded_len(rest: &[u8]) -> Option<usize> {
    let through = |closer| rest.find_byte(closer).map(|at| at + 1);
    match rest {
        [b'(', b'?', b'<', b'=' | b'!', ..] => None,
        [b'(', b'?', b'<', ..] | [b'\\', b'k', b'<', ..] => through(b'>'),
        [b'(', b'?', b'i' | b'm' | b's' | b'-', ..] => through(b':'),
        [b'\\', b'q', b'{', ..] => Some(3),
        [b'\\', b'u' | b'p' | b'P', b'{', ..] => through(b'}'),
        [b'\\', b'u', ..] => Some(6),
        [b'\\', b'x', ..] => Some(4),
        [b'\\', b'c', ..] => Some(3),
        _ => None,
    }
}

fn coded_len_in_pcre(rest: &[u8]) -> Option<usize> {
    let through = |closers: &str| rest[2..].find_byteset(closers).map(|at| at + 3);
    match rest {
        [b'(', b'?', b'P', ..] | [b'\\', b'g' | b'k' | b'N' | b'o' | b'x', b'{', ..] => {
            through(">)}")
        }
        [b'(', b'?', b'#', ..] => through(")"),
        [b'(', b'*', ..] | [b'(', b'?', b'a'..=b'z' | b'U' | b'^' | b'-', ..] => through(":)"),
        [b'[', b':', ..] => rest.find(":]").map(|at| at + 2),
        [b'\\', b'p' | b'P', b'A'..=b'Z', ..] => Some(3),
        _ => None,
    }
}

/// The first character or escape, and its length.
fn single(rest: &[u8]) -> (Token<'_>, usize) {
    let is_escape = matches!(rest, [b'\\', _, ..]);
    let (character, len) = bstr::decode_utf8(&rest[usize::from(is_escape)..]);
    let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
    if is_escape { (Token::Escaped(character), 1 + len) } else { (Token::Plain(character), len) }
}
