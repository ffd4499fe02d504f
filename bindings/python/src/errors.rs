//! The library's errors and warnings, as those of `_errors.py`.

use std::ops::Range;

use aardio_pattern::{Error, ErrorKind, Warning};
use pyo3::prelude::*;

use crate::text::Text;

pyo3::import_exception!(aardio_pattern._errors, BudgetExceeded);
pyo3::import_exception!(aardio_pattern._errors, PatternError);
pyo3::import_exception!(aardio_pattern._errors, PatternWarning);

/// A search used up its budget.
pub fn of_search(error: Error) -> PyErr {
    BudgetExceeded::new_err(with_help(&error))
}

/// The search of a column's row did.
pub fn of_row(error: Error, row: usize) -> PyErr {
    let raised = BudgetExceeded::new_err(format!("row {row}: {}", with_help(&error)));
    Python::attach(|py| raised.value(py).setattr("row", row)).err().unwrap_or(raised)
}

fn with_help(error: &Error) -> String {
    let option = if error.kind() == ErrorKind::OutOfSteps { "max_steps" } else { "max_memory" };
    format!("{error}\nhelp: `compile` takes a larger `{option}`")
}

/// A pattern or a template is wrong.
pub fn of_source(error: &Error, source: &Text) -> PyErr {
    let suggestion = error.suggestion().map(|spelling| &**spelling);
    match details(source, error.to_string(), &error.kind(), error.span(), suggestion) {
        Ok(details) => PatternError::new_err(details.unbind()),
        Err(failure) => failure,
    }
}

/// Says which pattern of a set an error is about.
pub fn in_set(py: Python, error: PyErr, index: usize) -> PyErr {
    let module = py.import("aardio_pattern._errors");
    let named = module.and_then(|module| module.call_method1("in_set", (error.value(py), index)));
    named.err().unwrap_or(error)
}

/// Hands the warnings to `warnings`, as those of the Python line that made the call.
pub fn warn(warnings: &[Warning], source: &Text) -> PyResult<()> {
    let py = source.py();
    for warning in warnings {
        let suggestion = warning.suggestion().map(|spelling| &**spelling);
        let details =
            details(source, warning.to_string(), &warning.kind(), warning.span(), suggestion)?;
        let warning = py.get_type::<PatternWarning>().call1(details)?;
        py.import("warnings")?.call_method1("warn", (warning,))?;
    }
    Ok(())
}

fn details<'py>(
    source: &Text<'_, 'py>,
    message: String,
    kind: &dyn std::fmt::Debug,
    span: Range<usize>,
    suggestion: Option<&[u8]>,
) -> PyResult<Bound<'py, pyo3::types::PyTuple>> {
    let span = (source.units_before(span.start), source.units_before(span.end));
    let suggestion = suggestion.map(|spelling| source.like(spelling)).transpose()?;
    (message, format!("{kind:?}"), source.object(), span, suggestion).into_pyobject(source.py())
}
