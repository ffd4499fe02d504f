//! The options that every syntax has.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Mode {
    /// Case is ignored.
    pub fold: bool,
    /// The unit is a character, not a byte.
    pub unicode: bool,
}
