//! The class behind `mops_hep.Generator`.

use std::path::{Path, PathBuf};

use mops::binding::{self, Columns, Note};
use mops::{Error, Estimate, Sample};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::calls::{self, Job};
use crate::functions::{Process, Tree, settings, tree};

/// A warmed-up generator, with the warnings of all events that it has delivered.
#[pyclass(frozen, module = "mops_hep._native")]
pub(crate) struct Run(binding::Run);

#[pymethods]
impl Run {
    #[new]
    fn new(py: Python, process: Process, seed: &str, job: Job) -> PyResult<Self> {
        calls::watched(py, job, |task| binding::Run::new(settings(&process)?, seed, task)).map(Self)
    }

    fn spec(&self) -> &'static str {
        self.0.spec()
    }

    fn card(&self) -> String {
        self.0.card()
    }

    fn weight_names(&self) -> Vec<&'static str> {
        self.0.weight_names()
    }

    fn cross_section(&self) -> (f64, f64) {
        pair(self.0.cross_section())
    }

    fn unit(&self) -> &'static str {
        self.0.unit()
    }

    fn notes(&self) -> Vec<Note> {
        self.0.notes()
    }

    /// So many events from the number `start` on, as flat arrays by name, and the array of each named weight.
    fn columns<'py>(
        &self,
        py: Python<'py>,
        start: u64,
        events: u64,
        job: Job,
    ) -> PyResult<(Bound<'py, PyDict>, Vec<Bound<'py, PyAny>>)> {
        let Columns { extra, weights, counts, id, momentum, tags, helicity } =
            calls::watched(py, job, |task| self.0.columns(start, events, task))?;
        let arrays = PyDict::new(py);
        arrays.set_item("extra", extra.into_pyarray(py))?;
        arrays.set_item("counts", counts.into_pyarray(py))?;
        arrays.set_item("id", id.into_pyarray(py))?;
        for (name, column) in ["e", "px", "py", "pz"].into_iter().zip(momentum) {
            arrays.set_item(name, column.into_pyarray(py))?;
        }
        for (name, column) in ["colour", "anticolour"].into_iter().zip(tags) {
            arrays.set_item(name, column.into_pyarray(py))?;
        }
        arrays.set_item("helicity", helicity.into_pyarray(py))?;
        Ok((arrays, weights.into_iter().map(|column| column.into_pyarray(py).into_any()).collect()))
    }

    fn write_lhe(&self, py: Python, start: u64, events: u64, path: PathBuf, job: Job) -> PyResult<(f64, f64)> {
        let write = |sample: &Sample, path: &Path| -> Result<(), Error> { sample.write_lhe(path) };
        calls::watched(py, job, |task| self.0.write((start, events), &path, write, task)).map(pair)
    }

    fn write_hepmc(&self, py: Python, start: u64, events: u64, path: PathBuf, job: Job) -> PyResult<(f64, f64)> {
        let write = |sample: &Sample, path: &Path| -> Result<(), Error> { sample.write_hepmc(path) };
        calls::watched(py, job, |task| self.0.write((start, events), &path, write, task)).map(pair)
    }

    fn history(&self, py: Python, number: u64) -> PyResult<Tree> {
        calls::direct(py, || self.0.history(number)).map(tree)
    }
}

fn pair(Estimate { value, error }: Estimate) -> (f64, f64) {
    (value, error)
}

/// Reads the argument with this name as the shell reads `--events`.
#[pyfunction]
pub(crate) fn event_count(name: &str, text: &str) -> PyResult<u64> {
    binding::event_count(name, text).map_err(calls::exception)
}

/// Reads the argument with this name as the shell reads the number of an event.
#[pyfunction]
pub(crate) fn event_number(name: &str, text: &str) -> PyResult<u64> {
    binding::event_number(name, text).map_err(calls::exception)
}
