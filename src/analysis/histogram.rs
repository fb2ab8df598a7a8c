//! A histogram with the sums that YODA stores.

use std::ops::AddAssign;

use ndhistogram::axis::{Axis, Variable};

/// The sums over the entries of one bin.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bin {
    pub w: f64,
    pub w2: f64,
    pub wx: f64,
    pub wx2: f64,
    pub entries: u64,
}

impl AddAssign for Bin {
    fn add_assign(&mut self, other: Self) {
        self.w += other.w;
        self.w2 += other.w2;
        self.wx += other.wx;
        self.wx2 += other.wx2;
        self.entries += other.entries;
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Histogram {
    axis: Variable<f64>,
    /// The underflow, the bins, the overflow.
    bins: Vec<Bin>,
}

impl Histogram {
    pub fn new(edges: Vec<f64>) -> Self {
        let axis = Variable::new(edges).expect("binnings are constants, with rising edges");
        Self { bins: vec![Bin::default(); axis.num_bins()], axis }
    }

    /// Returns whether `x` was a number, and so had a bin.
    pub fn fill(&mut self, x: f64, w: f64) -> bool {
        let Some(index) = self.axis.index(&x).filter(|_| x.is_finite()) else { return false };
        self.bins[index] += Bin { w, w2: w * w, wx: w * x, wx2: w * x * x, entries: 1 };
        true
    }

    pub fn scale(&mut self, factor: f64) {
        for bin in &mut self.bins {
            *bin = Bin {
                w: bin.w * factor,
                w2: bin.w2 * factor * factor,
                wx: bin.wx * factor,
                wx2: bin.wx2 * factor,
                ..*bin
            };
        }
    }

    pub fn underflow(&self) -> Bin {
        self.bins[0]
    }

    pub fn overflow(&self) -> Bin {
        self.bins[self.bins.len() - 1]
    }

    pub fn total(&self) -> Bin {
        let mut total = Bin::default();
        self.bins.iter().for_each(|&bin| total += bin);
        total
    }

    /// The lower edge, upper edge and sums of each bin in the range.
    pub fn bins(&self) -> impl Iterator<Item = (f64, f64, Bin)> {
        let edges = self.axis.bins().map(|interval| interval.start().zip(interval.end()));
        edges.zip(&self.bins).filter_map(|(edges, &bin)| edges.map(|(low, high)| (low, high, bin)))
    }
}

impl AddAssign<&Self> for Histogram {
    fn add_assign(&mut self, other: &Self) {
        self.bins.iter_mut().zip(&other.bins).for_each(|(bin, &more)| *bin += more);
    }
}
