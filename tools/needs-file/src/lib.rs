//! Rust's tests cannot skip themselves while they run, so this decides when they are compiled.

use std::env;
use std::path::Path;

use proc_macro::TokenStream;

/// `#[test]`, with `#[ignore]` unless the given path exists. It is relative to the package.
#[proc_macro_attribute]
pub fn test(path: TokenStream, function: TokenStream) -> TokenStream {
    let path = path.to_string();
    let path = path.trim_matches('"');
    let package = env::var_os("CARGO_MANIFEST_DIR").expect("Cargo runs the compiler");
    let attributes = match Path::new(&package).join(path).exists() {
        true => "#[test]".to_owned(),
        false => format!("#[test] #[ignore = \"{path} is missing\"]"),
    };
    attributes
        .parse::<TokenStream>()
        .expect("the path has no quote")
        .into_iter()
        .chain(function)
        .collect()
}
