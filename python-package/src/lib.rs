//! `mops_hep._native`, the compiled part of the Python package. It only converts values and errors. The work is done in
//! [`mops::binding`], and the classes and functions that users call are in `mops_hep/`.

#![allow(clippy::needless_pass_by_value, reason = "Python hands over owned values")]

mod calls;
mod functions;
mod run;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::functions::{command, histograms, history, matrix_elements, processes};
    #[pymodule_export]
    use crate::run::{Run, event_count, event_number};

    /// The version of mops.
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
