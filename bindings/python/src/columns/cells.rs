//! Building the arrays of a result.

use std::collections::TryReserveError;
use std::ops::Range;

use arrow_buffer::{ArrowNativeType, Buffer, NullBuffer, NullBufferBuilder};
use arrow_data::ArrayData;
use arrow_schema::DataType;

/// Why a row has no result.
pub enum Fault {
    Search(aardio_pattern::Error),
    NoRoom,
    TooLong,
    Cancelled,
}

impl From<aardio_pattern::Error> for Fault {
    fn from(error: aardio_pattern::Error) -> Self {
        Self::Search(error)
    }
}

impl From<TryReserveError> for Fault {
    fn from(_: TryReserveError) -> Self {
        Self::NoRoom
    }
}

/// Values of one width.
pub struct Values<T> {
    values: Vec<T>,
    nulls: NullBufferBuilder,
    expected: usize,
}

impl<T: ArrowNativeType> Values<T> {
    pub fn new(expected: usize) -> Self {
        Self { values: Vec::new(), nulls: NullBufferBuilder::new(0), expected }
    }

    #[inline(always)]
    pub fn push(&mut self, value: Option<T>) -> Result<(), Fault> {
        if self.values.len() == self.values.capacity() {
            self.values.try_reserve(self.expected.max(1))?;
        }
        self.values.push(value.unwrap_or_default());
        self.nulls.append(value.is_some());
        Ok(())
    }

    pub fn finish(self, kind: DataType) -> ArrayData {
        self.finish_with(kind, Vec::new())
    }

    fn finish_with(mut self, kind: DataType, data: Vec<Vec<u8>>) -> ArrayData {
        let len = self.values.len();
        let buffers = [tight(self.values)].into_iter().chain(data.into_iter().map(tight));
        array(kind, len, self.nulls.finish(), buffers.collect(), Vec::new())
    }
}

impl Values<u8> {
    pub fn finish_as_booleans(mut self) -> ArrayData {
        let bits = self.values.iter().map(|&value| value != 0).collect();
        array(DataType::Boolean, self.values.len(), self.nulls.finish(), vec![bits], Vec::new())
    }
}

/// Texts as views, which is the one form that Polars takes without a copy. They are copied from
/// their rows: views into those would keep the whole input alive, and write it to each file.
pub struct Texts {
    views: Values<u128>,
    full: Vec<Vec<u8>>,
    data: Vec<u8>,
}

impl Texts {
    /// A view holds a text of so many bytes itself.
    const INLINE: usize = 12;
    const LONGEST: usize = i32::MAX as usize;

    pub fn kind(is_str: bool) -> DataType {
        if is_str { DataType::Utf8View } else { DataType::BinaryView }
    }

    pub fn new(expected: usize) -> Self {
        Self { views: Values::new(expected), full: Vec::new(), data: Vec::new() }
    }

    #[inline(always)]
    pub fn push(&mut self, text: &[u8], span: Option<Range<usize>>) -> Result<(), Fault> {
        let Some(span) = span else { return self.views.push(None) };
        let cell = &text[span.clone()];
        // A view has the length, and then the text, or its first four bytes and its place.
        let rest = if let Some(&start) = cell.first_chunk().filter(|_| cell.len() > Self::INLINE) {
            let (buffer, at) = self.store(cell)?;
            u128::from(u32::from_le_bytes(start))
                | u128::from(buffer.to_le()) << 32
                | u128::from(at.to_le()) << 64
        } else if let Some(&wide) = text[span.start..].first_chunk() {
            // One load and a mask are much quicker than a copy of any length.
            const MASKS: [u128; 16] = {
                let (mut masks, mut len) = ([0; 16], 0);
                while len < masks.len() {
                    masks[len] = (1 << (8 * len)) - 1;
                    len += 1;
                }
                masks
            };
            u128::from_le_bytes(wide) & MASKS[cell.len() % 16]
        } else {
            cell.iter().rfold(0, |bytes, &byte| bytes << 8 | u128::from(byte))
        };
        self.views.push(Some((rest << 32 | u128::from((cell.len() as u32).to_le())).to_le()))
    }

    /// Says in which buffer the text is, and where.
    #[inline(always)]
    fn store(&mut self, cell: &[u8]) -> Result<(u32, u32), Fault> {
        if cell.len() > Self::LONGEST {
            return Err(Fault::TooLong);
        } else if self.data.len() + cell.len() > Self::LONGEST {
            self.full.push(std::mem::take(&mut self.data));
        }
        let place = (self.full.len() as u32, self.data.len() as u32);
        self.data.try_reserve(cell.len())?;
        self.data.extend_from_slice(cell);
        Ok(place)
    }

    pub fn finish(mut self, is_str: bool) -> ArrayData {
        self.full.extend((!self.data.is_empty()).then_some(self.data));
        self.views.finish_with(Self::kind(is_str), self.full)
    }
}

/// `kind` is a struct of these columns, which are equally long.
pub fn record(kind: DataType, columns: Vec<ArrayData>) -> ArrayData {
    array(kind, columns[0].len(), None, Vec::new(), columns)
}

fn tight<T: ArrowNativeType>(mut values: Vec<T>) -> Buffer {
    values.shrink_to_fit();
    Buffer::from_vec(values)
}

fn array(
    kind: DataType,
    len: usize,
    nulls: Option<NullBuffer>,
    buffers: Vec<Buffer>,
    children: Vec<ArrayData>,
) -> ArrayData {
    let builder = ArrayData::builder(kind).len(len).nulls(nulls);
    // SAFETY: this file lays the buffers out as their type asks. A `str` pattern splits no
    // character, so its texts are UTF-8. The tests have PyArrow validate every kind of result.
    unsafe { builder.buffers(buffers).child_data(children).build_unchecked() }
}
