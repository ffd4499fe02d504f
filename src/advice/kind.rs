//! The kinds of warning.

use std::fmt;

/// What a [`Warning`](crate::Warning) is about. It displays as the first words of the message.
///
/// ```
/// # use aardio_pattern::{Pattern, WarningKind};
/// let kind = Pattern::new("%d+")?.warnings()[0].kind();
/// assert!(matches!(kind, WarningKind::LuaEscape));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// `12:30`
    BareColon,
    /// `50% off`
    BarePercent,
    /// `done!`
    BareExclamation,
    /// `@\w+`
    BareAt,
    /// `<b>(.+?)</b>`
    LiteralTag,
    /// `<end-if>`
    AccidentalRange,
    /// `<@@x@@>`
    ExtraAt,
    /// `%d+`
    LuaEscape,
    /// `(.-)`
    LuaLazy,
    /// `\b`, `\x41`
    RegexEscape,
    /// `(?:a)`
    RegexGroup,
    /// `(^a)`
    LiteralAnchor,
    /// `(a)\1+`, `%()?=`
    LiteralOperator,
    /// `好+`
    SplitCharacter,
    /// `<a.*b>`
    NeverMatches,
    /// `<<http>|<https>>`
    NeverReached,
    /// The template `$1`, or for a regular expression `\1`.
    TemplateGroup,
    /// The templates `C:\Users` and `\t`.
    TemplateEscape,
    /// `C\:\Users`
    WindowsPath,
    /// The regular expression `[\uD800-\uDBFF][\uDC00-\uDFFF]`.
    SurrogatePair,
    /// The regular expression `[\u0080-\uFFFF]`.
    ShortRange,
    /// The regular expression `\pL`.
    BareProperty,
    /// `[[:alpha:]]` in ECMAScript or OX.
    PosixClass,
    /// `[^]]` in those.
    EarlyBracket,
    /// `\A` and `\x{41}` in those.
    PcreEscape,
    /// `a{,2}` in those.
    OpenCount,
    /// The source `/a+/gi`.
    Slashes,
    /// `\p{Han}` in PCRE, without `unicode`.
    PropertyOfByte,
}

impl fmt::Display for WarningKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BareColon => "this is not a colon",
            Self::BarePercent => "this is not a percent sign",
            Self::BareExclamation => "this is not an exclamation mark",
            Self::BareAt => "this is not an at sign",
            Self::LiteralTag => "this is not a tag",
            Self::AccidentalRange => "this is not a hyphen",
            Self::ExtraAt => "this `@` is part of the text",
            Self::LuaEscape => "this is Lua's escape",
            Self::LuaLazy => "this is Lua's lazy repetition",
            Self::RegexEscape => "this is a regular expression's escape",
            Self::RegexGroup => "this is a regular expression's group",
            Self::LiteralAnchor => "this is not an anchor",
            Self::LiteralOperator => "this does not work as it reads",
            Self::SplitCharacter => "an operator splits this character",
            Self::NeverMatches => "this can never match",
            Self::NeverReached => "this side is never reached",
            Self::TemplateGroup => "this is not a group",
            Self::TemplateEscape => "this backslash is dropped",
            Self::WindowsPath => "this is not a path's backslash",
            Self::SurrogatePair => "this pair can never match",
            Self::ShortRange => "this is not the last character",
            Self::BareProperty => "this is not a property",
            Self::PosixClass => "this is not a POSIX class",
            Self::EarlyBracket => "this `]` is not a member",
            Self::PcreEscape => "this is PCRE's escape",
            Self::OpenCount => "this is not a count",
            Self::Slashes => "these slashes are not delimiters",
            Self::PropertyOfByte => "this property does not see characters",
        })
    }
}
