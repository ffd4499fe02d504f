//! The texts of one Arrow array, read where they lie.

use std::slice;

use arrow_data::ffi::FFI_ArrowArray;
use arrow_schema::DataType;

/// Whether a type's values are strings, and not bytes. The inner `None` is for a type that has only
/// nulls, and the outer for one that is no text.
pub fn is_str(kind: &DataType) -> Option<Option<bool>> {
    match kind {
        DataType::Null => Some(None),
        DataType::Utf8 | DataType::LargeUtf8 | DataType::Utf8View => Some(Some(true)),
        DataType::Binary | DataType::LargeBinary | DataType::BinaryView => Some(Some(false)),
        DataType::FixedSizeBinary(_) => Some(Some(false)),
        DataType::Dictionary(key, value) if key.is_dictionary_key_type() => is_str(value),
        DataType::Struct(fields) if fields.len() == 1 => is_str(fields[0].data_type()),
        _ => None,
    }
}

pub struct Chunk {
    pub len: usize,
    /// Where its first row is in each buffer.
    offset: usize,
    /// A bit for each row, or null if all have a value.
    validity: *const u8,
    layout: Layout,
}

enum Layout {
    Nulls,
    Offsets {
        ends: *const i32,
        data: *const u8,
    },
    LargeOffsets {
        ends: *const i64,
        data: *const u8,
    },
    Views {
        views: *const [u32; 4],
        data: Vec<*const u8>,
    },
    Fixed {
        width: usize,
        data: *const u8,
    },
    Dictionary {
        width: usize,
        keys: *const u8,
        values: Box<Chunk>,
    },
    /// A table of one column.
    Field(Box<Chunk>),
    Listed(Vec<Option<*const [u8]>>),
}

// SAFETY: it only reads memory that nothing changes.
unsafe impl Sync for Chunk {}

impl Chunk {
    /// # Safety
    ///
    /// The array is a valid one of a type that [`is_str`] knows, and outlives the chunk.
    pub unsafe fn of_array(array: &FFI_ArrowArray, kind: &DataType) -> Self {
        // SAFETY: all that is asked of an array holds for its parts.
        let part = |array, kind| Box::new(unsafe { Self::of_array(array, kind) });
        let layout = match kind {
            DataType::Utf8 | DataType::Binary => {
                Layout::Offsets { ends: array.buffer(1).cast(), data: array.buffer(2) }
            }
            DataType::LargeUtf8 | DataType::LargeBinary => {
                Layout::LargeOffsets { ends: array.buffer(1).cast(), data: array.buffer(2) }
            }
            DataType::Utf8View | DataType::BinaryView => Layout::Views {
                views: array.buffer(1).cast(),
                // The last buffer has the others' lengths.
                data: (2..array.num_buffers() - 1).map(|index| array.buffer(index)).collect(),
            },
            DataType::FixedSizeBinary(width) => {
                Layout::Fixed { width: *width as usize, data: array.buffer(1) }
            }
            DataType::Dictionary(key, value) => Layout::Dictionary {
                width: key.primitive_width().expect("a key is an integer"),
                keys: array.buffer(1),
                values: part(array.dictionary().expect("a dictionary array has values"), value),
            },
            DataType::Struct(fields) => Layout::Field(part(array.child(0), fields[0].data_type())),
            _ => Layout::Nulls,
        };
        let has_bits = !matches!(layout, Layout::Nulls) && array.null_count_opt() != Some(0);
        let validity = if has_bits { array.buffer(0) } else { std::ptr::null() };
        Self { len: array.len(), offset: array.offset(), validity, layout }
    }

    /// # Safety
    ///
    /// The texts outlive the chunk, and do not change.
    pub unsafe fn of_list(texts: Vec<Option<*const [u8]>>) -> Self {
        let (len, validity) = (texts.len(), std::ptr::null());
        Self { len, offset: 0, validity, layout: Layout::Listed(texts) }
    }

    #[inline(always)]
    pub fn get(&self, row: usize) -> Option<&[u8]> {
        assert!(row < self.len, "the column refers to a value that it does not have");
        let at = self.offset + row;
        // SAFETY: the row exists, so a valid array has its bit, its entry and its text, laid out as
        // Arrow's format says. Alignment is only recommended there.
        unsafe {
            if !self.validity.is_null() && *self.validity.add(at / 8) >> (at % 8) & 1 == 0 {
                return None;
            }
            let (data, start, end) = match &self.layout {
                Layout::Nulls => return None,
                Layout::Offsets { ends, data } => {
                    let [start, end] = ends.add(at).cast::<[i32; 2]>().read_unaligned();
                    (*data, start as usize, end as usize)
                }
                Layout::LargeOffsets { ends, data } => {
                    let [start, end] = ends.add(at).cast::<[i64; 2]>().read_unaligned();
                    (*data, start as usize, end as usize)
                }
                Layout::Views { views, data } => {
                    match views.add(at).read_unaligned().map(|word| word as usize) {
                        [len @ ..=12, ..] => (views.add(at).cast(), 4, 4 + len),
                        [len, _, buffer, start] => (data[buffer], start, start + len),
                    }
                }
                Layout::Fixed { width, data } => (*data, at * width, (at + 1) * width),
                Layout::Dictionary { width, keys, values } => {
                    return values.get_nested(match width {
                        1 => keys.add(at).read().into(),
                        2 => keys.cast::<u16>().add(at).read_unaligned().into(),
                        4 => keys.cast::<u32>().add(at).read_unaligned() as usize,
                        _ => keys.cast::<u64>().add(at).read_unaligned() as usize,
                    });
                }
                Layout::Field(column) => return column.get_nested(at),
                Layout::Listed(texts) => return texts[at].map(|text| &*text),
            };
            // A buffer of no bytes may be null.
            Some(if start < end {
                slice::from_raw_parts(data.add(start), end - start)
            } else {
                b""
            })
        }
    }

    #[inline(never)]
    fn get_nested(&self, row: usize) -> Option<&[u8]> {
        self.get(row)
    }
}
