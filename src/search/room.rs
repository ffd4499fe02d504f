//! Asking the system for memory that grows with the text, so that a refusal is an error.

use std::collections::TryReserveError;

use super::Meter;
use crate::error::ErrorKind;

impl Meter {
    /// Takes the outcome of a `try_reserve`, and halts if the system refused.
    pub fn obtained(&mut self, room: Result<(), TryReserveError>) -> Option<()> {
        room.map_err(|_| self.halt(ErrorKind::OutOfMemory)).ok()
    }

    /// Adds to a vector, whose growth comes out of the allowance.
    #[inline]
    pub fn push<T>(&mut self, vector: &mut Vec<T>, item: T) -> Option<()> {
        if vector.len() == vector.capacity() {
            let more = vector.len() / 2 + 64;
            self.reserve(more * size_of::<T>()).then_some(())?;
            self.obtained(vector.try_reserve_exact(more))?;
        }
        vector.push(item);
        Some(())
    }

    /// The items in a vector of just their number, unless the system refuses.
    pub fn collected<T>(&mut self, items: impl ExactSizeIterator<Item = T>) -> Option<Vec<T>> {
        let mut vector = Vec::new();
        self.obtained(vector.try_reserve_exact(items.len()))?;
        vector.extend(items);
        Some(vector)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Allowance;

    #[test]
    fn a_refusal_by_the_system_halts_the_search() {
        let mut meter = Meter::new(Allowance::UNLIMITED, None);
        assert_eq!(meter.collected(0..3), Some(vec![0, 1, 2]));
        assert_eq!(meter.halted(), None);
        assert_eq!(meter.collected(0..usize::MAX), None);
        assert_eq!(meter.halted(), Some(ErrorKind::OutOfMemory));
    }
}
