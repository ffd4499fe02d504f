//! A pattern from a string, and back.

/// `FromStr` and `TryFrom` through the type's `new`, and `Display` as its source.
macro_rules! from_strings {
    ($pattern:ty) => {
        impl std::str::FromStr for $pattern {
            type Err = $crate::Error;

            fn from_str(pattern: &str) -> Result<Self, $crate::Error> {
                Self::new(pattern)
            }
        }

        impl TryFrom<&str> for $pattern {
            type Error = $crate::Error;

            fn try_from(pattern: &str) -> Result<Self, $crate::Error> {
                pattern.parse()
            }
        }

        impl TryFrom<String> for $pattern {
            type Error = $crate::Error;

            fn try_from(pattern: String) -> Result<Self, $crate::Error> {
                pattern.parse()
            }
        }

        /// The source, with U+FFFD for any bytes that are not UTF-8.
        impl std::fmt::Display for $pattern {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(&String::from_utf8_lossy(self.source()))
            }
        }
    };
}
pub(crate) use from_strings;

from_strings!(super::Pattern);
