//! Quoting text for use in a pattern.

use bstr::BString;

/// A pattern that matches the text and nothing else. It can be joined to other pieces of a
/// pattern, also inside `<>` or `[]`. [`utf8::escape`](crate::utf8::escape) gives the same as a
/// `String`.
///
/// ```
/// use aardio_pattern::{Pattern, escape};
///
/// assert_eq!(escape("a.b:c"), r"a\.b\:c");
/// let pattern = Pattern::new(format!("^<{}>+$", escape("1+1")))?;
/// assert!(pattern.is_match("1+11+1"));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn escape<H: AsRef<[u8]> + ?Sized>(text: &H) -> BString {
    let mut escaped = BString::default();
    for &byte in text.as_ref() {
        // `=` and `,` too: after a `?` or inside braces they would complete an operator.
        if br"\.:[]<>(){}^$*+?|&!%-@=,".contains(&byte) {
            escaped.push(b'\\');
        }
        escaped.push(byte);
    }
    escaped
}
