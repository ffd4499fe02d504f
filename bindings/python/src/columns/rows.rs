//! Whatever is given as a column, as rows that any thread can read.

use std::ffi::CStr;
use std::ops::Range;

use arrow_data::ffi::FFI_ArrowArray;
use arrow_schema::DataType;
use arrow_schema::ffi::FFI_ArrowSchema;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyCapsule, PyList, PyString, PyTuple};

use super::chunk::{self, Chunk};
use super::stream::Stream;
use crate::text::Text;

#[derive(Default)]
pub struct Rows {
    pub len: usize,
    /// Each with the number of its first row.
    chunks: Vec<(usize, Chunk)>,
    /// What the chunks point into.
    arrays: Vec<FFI_ArrowArray>,
    items: Option<Py<PyTuple>>,
}

impl Rows {
    /// `is_str` tells which texts the patterns take, if there are any.
    pub fn new(column: &Bound<PyAny>, is_str: Option<bool>) -> PyResult<Self> {
        let (py, mut rows) = (column.py(), Self::default());
        if column.is_instance_of::<PyList>() || column.is_instance_of::<PyTuple>() {
            // Another thread could change a list.
            rows.push_items(py.get_type::<PyTuple>().call1((column,))?.cast_into()?, is_str)?;
        } else if let Some(export) = column.getattr_opt("__arrow_c_stream__")? {
            // SAFETY: that is what a capsule of this name holds.
            let mut stream =
                unsafe { take(&export.call0()?, c"arrow_array_stream", Stream::default())? };
            let kind = text_type(&stream.schema()?, is_str)?;
            // The producer may run a query, or Python code on threads of its own.
            while let Some(array) = py.detach(|| stream.next())? {
                rows.push_array(array, &kind);
                py.check_signals()?;
            }
        } else if let Some(export) = column.getattr_opt("__arrow_c_array__")? {
            let (schema, array): (Bound<PyAny>, Bound<PyAny>) = export.call0()?.extract()?;
            // SAFETY: that is what capsules of these names hold.
            let (schema, array) = unsafe {
                let schema = take(&schema, c"arrow_schema", FFI_ArrowSchema::empty())?;
                (schema, take(&array, c"arrow_array", FFI_ArrowArray::empty())?)
            };
            if array.is_released() {
                return Err(PyValueError::new_err("the column's array was read already"));
            }
            rows.push_array(array, &text_type(&schema, is_str)?);
        } else {
            let found = column.get_type().fully_qualified_name()?;
            return Err(PyTypeError::new_err(format!(
                "a column is a list of texts, or has Arrow's PyCapsule interface, as those of \
                 Polars, PyArrow, pandas and DuckDB do; this is {found}"
            )));
        }
        Ok(rows)
    }

    fn push_array(&mut self, array: FFI_ArrowArray, kind: &DataType) {
        // SAFETY: its producer vouches for the array, whose buffers stay in place while it is kept.
        self.push(unsafe { Chunk::of_array(&array, kind) });
        self.arrays.push(array);
    }

    fn push_items(&mut self, items: Bound<PyTuple>, mut is_str: Option<bool>) -> PyResult<()> {
        let mut texts = Vec::with_capacity(items.len());
        for (row, item) in items.iter().enumerate() {
            let is_string = item.is_instance_of::<PyString>();
            if item.is_none() {
                texts.push(None);
            } else if (is_string || item.is_instance_of::<PyBytes>())
                && *is_str.get_or_insert(is_string) == is_string
            {
                texts.push(Some(Text::new(&item)?.bytes() as *const [u8]));
            } else {
                let wanted = if is_str == Some(false) { "bytes" } else { "str" };
                let found = item.get_type().fully_qualified_name()?;
                return Err(PyTypeError::new_err(format!(
                    "a {wanted} pattern needs a list of {wanted} and None, but row {row} is {found}"
                )));
            }
        }
        // SAFETY: the tuple is kept, and with it the texts, which are immutable.
        self.push(unsafe { Chunk::of_list(texts) });
        self.items = Some(items.unbind());
        Ok(())
    }

    fn push(&mut self, chunk: Chunk) {
        let first = self.len;
        self.len += chunk.len;
        self.chunks.push((first, chunk));
    }

    /// Gives each row with its number, until that fails.
    #[inline(always)]
    pub fn each<E>(
        &self,
        rows: Range<usize>,
        mut visit: impl FnMut(usize, Option<&[u8]>) -> Result<(), E>,
    ) -> Result<(), E> {
        let skipped = self.chunks.partition_point(|(first, chunk)| first + chunk.len <= rows.start);
        for (first, chunk) in
            self.chunks[skipped..].iter().take_while(|(first, _)| *first < rows.end)
        {
            for row in rows.start.max(*first)..rows.end.min(first + chunk.len) {
                visit(row, chunk.get(row - first))?;
            }
        }
        Ok(())
    }
}

/// Moves the value out of a capsule, and leaves a released one there.
///
/// # Safety
///
/// A capsule of this name holds a `T`.
unsafe fn take<T>(capsule: &Bound<PyAny>, name: &CStr, released: T) -> PyResult<T> {
    let pointer = capsule.cast::<PyCapsule>()?.pointer_checked(Some(name))?;
    // SAFETY: the capsule is alive, and the GIL keeps others from it.
    Ok(unsafe { pointer.cast::<T>().replace(released) })
}

fn text_type(schema: &FFI_ArrowSchema, is_str: Option<bool>) -> PyResult<DataType> {
    let refusal = |message: String| Err(PyTypeError::new_err(message));
    let Ok(kind) = DataType::try_from(schema) else {
        return refusal(format!("the column has no text, but Arrow's type '{}'", schema.format()));
    };
    let shown = match &kind {
        DataType::Struct(fields) if fields.len() == 1 => fields[0].data_type(),
        DataType::Struct(fields) => {
            let names: Vec<_> = fields.iter().map(|field| field.name()).collect();
            return refusal(format!("expected one column, not a table or Struct of {names:?}"));
        }
        other => other,
    };
    match (chunk::is_str(&kind), is_str) {
        (None, _) => refusal(format!("expected a column of strings or binary, not of {shown}")),
        (Some(Some(false)), Some(true)) => {
            refusal(format!("a str pattern needs strings, not {shown}; use a bytes pattern"))
        }
        (Some(Some(true)), Some(false)) => {
            refusal(format!("a bytes pattern needs binary, not {shown}; use a str pattern"))
        }
        _ => Ok(kind),
    }
}
