//! A scripting host's side of `for key, value in gmatch(text, pattern)`.

use std::rc::Rc;

use aardio_pattern::string::{self, Values};
use aardio_pattern::{Budget, Cursor, Error};

/// What the host keeps between two turns of the script's loop. It borrows nothing.
struct Loop {
    text: Rc<str>,
    cursor: Cursor,
}

impl Loop {
    fn new(text: Rc<str>, pattern: &str) -> Result<Self, Error> {
        let budget = Budget::new().steps(1_000_000).memory(1 << 20);
        Ok(Self { text, cursor: Cursor::new(&string::compile(pattern)?).with_budget(&budget) })
    }

    /// The next match's values, copied into the host's own strings.
    fn resume(&mut self) -> Result<Option<Vec<String>>, Error> {
        let values = self.cursor.next_captures(&*self.text)?.map(Values::from);
        Ok(values.map(|values| values.iter().map(|value| value.to_string()).collect()))
    }
}

fn main() -> Result<(), Error> {
    let mut pairs = Loop::new("width=80 height=24".into(), r"(\a+)=(\d+)")?;
    while let Some(values) = pairs.resume()? {
        // The script runs here. It may yield, raise, or search with the same pattern.
        println!("{} is {}", values[0], values[1]);
    }
    Ok(())
}
