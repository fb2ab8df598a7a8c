//! The functions that need no warm-up.

use std::ffi::OsString;
use std::path::PathBuf;

use mops::binding::{self, Histogram, Note};
use mops::cli::Program;
use mops::library::All;
use mops::{Error, Point, Settings};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::calls::{self, Job};

/// A name, a spec or the path of a card, and the keys to set with their values as text.
pub(crate) type Process = (String, Vec<(String, String)>);

/// A history as JSON and as SVG, and its warnings.
pub(crate) type Tree = (String, String, Vec<Note>);

/// A histogram's path, title, axis label and edges, and the two sums of each bin from the underflow to the overflow.
type Sums = (String, String, String, Vec<f64>, Vec<[f64; 2]>);

pub(crate) fn settings((process, keys): &Process) -> Result<Settings, Error> {
    binding::settings::<All>(process, keys)
}

pub(crate) fn tree(binding::Tree { json, svg, notes }: binding::Tree) -> Tree {
    (json, svg, notes)
}

/// The name and the spec of each process of the library.
#[pyfunction]
pub(crate) fn processes() -> Vec<(&'static str, &'static str)> {
    binding::processes::<All>()
}

/// The squared matrix element of each point. `momenta` is the array (points, particles, 4), flattened in that order.
#[pyfunction]
pub(crate) fn matrix_elements<'py>(
    py: Python<'py>,
    process: Process,
    incoming: Vec<i32>,
    outgoing: Vec<i32>,
    momenta: PyReadonlyArray1<f64>,
    job: Job,
) -> PyResult<(Bound<'py, PyArray1<f64>>, Vec<Note>)> {
    let momenta = momenta.as_slice()?.as_chunks().0;
    let (values, notes) = calls::watched(py, job, |task| {
        binding::matrix_elements(&settings(&process)?, [&incoming, &outgoing], momenta, task)
    })?;
    Ok((values.into_pyarray(py), notes))
}

/// The history of one point.
#[pyfunction]
pub(crate) fn history(
    py: Python,
    process: Process,
    incoming: Vec<i32>,
    outgoing: Vec<i32>,
    momenta: Vec<[f64; 4]>,
    colours: Option<Vec<[u32; 2]>>,
) -> PyResult<Tree> {
    let mut point = Point::new(&incoming, &outgoing, &momenta);
    if let Some(colours) = colours {
        point = point.with_colours(&colours);
    }
    calls::direct(py, || binding::history(&settings(&process)?, &point)).map(tree)
}

/// The histograms in a folder of results, and the warnings of its run.
#[pyfunction]
pub(crate) fn histograms(py: Python, folder: PathBuf) -> PyResult<(Vec<Sums>, Vec<Note>)> {
    let (histograms, notes) = calls::direct(py, || binding::histograms(&folder))?;
    let sums = |Histogram { path, title, label, edges, sums }| (path, title, label, edges, sums);
    Ok((histograms.into_iter().map(sums).collect(), notes))
}

/// Runs the command line, and returns its exit status. `library` is the file of this module.
#[pyfunction]
pub(crate) fn command(py: Python, arguments: Vec<OsString>, library: PathBuf) -> PyResult<u8> {
    calls::direct(py, || Ok(Program::of::<All>().run_in_interpreter(arguments, library)))
}
