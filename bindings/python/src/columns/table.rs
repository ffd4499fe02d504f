//! `Table` and `Column`: results, which Arrow's PyCapsule interface hands on without a copy.

use arrow_data::ArrayData;
use arrow_schema::ffi::FFI_ArrowSchema;
use arrow_schema::{DataType, Field, Fields};
use pyo3::exceptions::{PyIndexError, PyKeyError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyString};

use super::cells;
use super::stream::Stream;

/// Columns for `polars.DataFrame`, `pyarrow.table`, `pandas.DataFrame.from_arrow` or DuckDB.
#[pyclass(frozen, mapping, module = "aardio_pattern.columns")]
pub struct Table {
    fields: Fields,
    /// A struct array for each batch.
    records: Column,
}

impl Table {
    pub fn new(fields: Vec<Field>, batches: Vec<Vec<ArrayData>>) -> Self {
        let fields = Fields::from(fields);
        let kind = DataType::Struct(fields.clone());
        let chunks =
            batches.into_iter().map(|columns| cells::record(kind.clone(), columns)).collect();
        Self { fields, records: Column { field: Field::new("", kind, false), chunks } }
    }
}

#[pymethods]
impl Table {
    /// The names of the columns.
    #[getter]
    fn names(&self) -> Vec<&str> {
        self.fields.iter().map(|field| field.name().as_str()).collect()
    }

    /// The column of this name, or at this index.
    fn __getitem__(&self, key: &Bound<PyAny>) -> PyResult<Column> {
        let index = if let Ok(name) = key.cast::<PyString>() {
            let found = self.fields.find(name.to_str()?);
            found.ok_or_else(|| PyKeyError::new_err(name.to_string()))?.0
        } else {
            let (index, count) = (key.extract::<isize>()?, self.fields.len());
            let index =
                if index < 0 { count.checked_add_signed(index) } else { Some(index as usize) };
            index
                .filter(|&index| index < count)
                .ok_or_else(|| PyIndexError::new_err("no such column"))?
        };
        let chunks = self.records.chunks.iter().map(|record| record.child_data()[index].clone());
        Ok(Column { field: Field::clone(&self.fields[index]), chunks: chunks.collect() })
    }

    fn __len__(&self) -> usize {
        self.records.__len__()
    }

    fn __arrow_c_schema__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyCapsule>> {
        self.records.__arrow_c_schema__(py)
    }

    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_stream__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<&Bound<PyAny>>,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        self.records.__arrow_c_stream__(py, requested_schema)
    }

    fn __repr__(&self) -> String {
        format!(
            "<aardio_pattern.columns.Table of {} rows: {}>",
            self.__len__(),
            self.names().join(", ")
        )
    }
}

/// One column of a `Table`, for `polars.Series`, `pyarrow.chunked_array` or `pandas.Series.from_arrow`.
#[pyclass(frozen, module = "aardio_pattern.columns")]
pub struct Column {
    field: Field,
    chunks: Vec<ArrayData>,
}

#[pymethods]
impl Column {
    fn __len__(&self) -> usize {
        self.chunks.iter().map(ArrayData::len).sum()
    }

    fn __arrow_c_schema__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyCapsule>> {
        let schema = FFI_ArrowSchema::try_from(&self.field);
        let schema = schema.map_err(|error| PyValueError::new_err(error.to_string()))?;
        PyCapsule::new_with_value(py, schema, c"arrow_schema")
    }

    /// The interface leaves it to the consumer to cast, if it asked for another schema.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_stream__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<&Bound<PyAny>>,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        _ = requested_schema;
        let stream = Stream::of(self.field.clone(), self.chunks.clone());
        PyCapsule::new_with_value(py, stream, c"arrow_array_stream")
    }

    fn __repr__(&self) -> String {
        format!("<aardio_pattern.columns.Column of {} rows: {}>", self.__len__(), self.field.name())
    }
}
