//! What spares work in the unweighting of hard states changes no mean.

use super::support::*;
use crate::Process;
use crate::hard::{Sudakov, Weighting, warm_up};
use crate::numeric::statistics::{Estimate, Moments};
use crate::numeric::workers::Serial;
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::Mops;

/// The cross section of the non-shower sample of Drell–Yan with two extra partons. The two estimates have a combined
/// error under 2.5 %, so that a bias of 10 % shows.
#[test]
fn the_estimates_change_no_cross_section() {
    let physics = defaults::<DrellYan>().with(|own| {
        own.method.corrected = 2;
        own.sampling.warm_up_points = 20_000;
    });
    let setup = setup(DrellYan::tables(), &physics);
    let context = context::<DrellYan, Pt>(&physics);
    let scheme = Mops::new(&physics);
    let weighting = |sudakov| Weighting { sudakov, bias: &|_, _, _| 1.0 };
    let (samples, _) = warm_up::<Pt>(&setup, &scheme, weighting(Sudakov::Guess), 1, &Serial);
    let sample = &samples[2];
    let sigma = |sudakov, seed| -> Estimate {
        let mut shower = Shower::new(&context, &scheme);
        let mut event_weight = EventWeight::new(random(seed));
        let weight = |_| {
            let state =
                sample.phase_space.hard_state(&mut shower, weighting(sudakov), sample.lightest, &mut event_weight);
            state.map_or(0.0, |_| sample.lightest * event_weight.value)
        };
        (0..150_000).map(weight).collect::<Moments>().mean()
    };
    let [with, without] =
        [(Sudakov::TrialShowers, 1), (Sudakov::TrialShowersAlone, 2)].map(|(sudakov, seed)| sigma(sudakov, seed));
    let error = with.error.hypot(without.error);
    println!("{with:?} and {without:?}");
    assert!((with.value - without.value).abs() < 3.0 * error && error < 0.025 * without.value);
}
