//! Measures the time that a command takes.

use std::time::Instant;

use cpu_time::ProcessTime;
use mops_core::numeric::workers::Workers;

use crate::error::{Error, Result};
use crate::formats::summary::Cost;

/// The wall clock and the CPU clock, from the start of a command.
pub(crate) struct Clock {
    wall: Instant,
    cpu: ProcessTime,
    threads: usize,
}

impl Clock {
    pub fn start(workers: &dyn Workers) -> Result<Self> {
        Ok(Self {
            wall: Instant::now(),
            cpu: ProcessTime::try_now().map_err(Error::system("read the CPU clock"))?,
            threads: workers.threads(),
        })
    }

    /// The time since the start. None of it is yet put down to a warm-up.
    pub fn cost(&self) -> Result<Cost> {
        let cpu_seconds = self.cpu.try_elapsed().map_err(Error::system("read the CPU clock"))?.as_secs_f64();
        Ok(Cost {
            threads: self.threads,
            cpu_seconds,
            wall_seconds: self.wall.elapsed().as_secs_f64(),
            warm_up_seconds: 0.0,
        })
    }
}
