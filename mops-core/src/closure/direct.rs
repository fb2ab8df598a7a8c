//! Tree-level cross sections from RAMBO, which knows nothing of flows, histories or the shower's maps.

use std::ops::Range;

use super::{DurhamCut, Sums};
use crate::amplitude::Amplitudes;
use crate::kinematics::{Momentum, rambo};
use crate::model::PICOBARN;
use crate::physics::Physics;
use crate::random::{Purpose, Random};
use crate::state::{BORN_PARTONS, Parton, Partons};
use crate::tables::{Channel, MAX_PARTONS, Tables};
use crate::warnings::{Warning, Warnings};

/// Points for each multiplicity and each event of the closure test.
const POINTS: usize = 4;

/// How much less often a channel is tried for each further quark line.
const RARITY: f64 = 0.05;

pub(super) fn add(
    tables: &'static Tables,
    physics: &Physics,
    cut: DurhamCut,
    seed: u64,
    numbers: Range<u64>,
    sums: &mut [Sums],
) -> Warnings {
    let amplitudes = Amplitudes::new(tables, Momentum::beams(physics.sqrt_s));
    let mut random = Random::new(seed, Purpose::Direct, numbers.start);
    let mut warnings = Warnings::default();
    let frequency = |channel: &Channel| match tables.plans[channel.plan].lines {
        1 => 1.0,
        lines if physics.splitting => RARITY.powf((lines - 1) as f64),
        _ => 0.0,
    };
    for (extra, sums) in sums.iter_mut().enumerate() {
        let of_multiplicity = tables.channels.iter().filter(|channel| channel.extra == extra);
        let channels: Vec<_> = of_multiplicity.map(|channel| (frequency(channel), channel)).collect();
        let flux = PICOBARN / (2.0 * physics.sqrt_s.powi(2)) * channels.iter().map(|(often, _)| often).sum::<f64>();
        let mut point = || {
            let channel = random.pick(channels.iter().copied())?;
            let momenta = &mut [Momentum::default(); MAX_PARTONS][..BORN_PARTONS + extra];
            let volume = rambo(physics.sqrt_s, momenta, &mut random);
            let legs: Partons<f64> =
                channel.flavours.iter().zip(momenta).map(|(&id, &mut p)| Parton { id, p }).collect();
            let me2 = cut.passes(&legs).then(|| amplitudes.unlabelled(channel, &legs, physics.alphas_mz))?;
            if !me2.is_finite() {
                warnings.count(Warning::NotFinite);
                return None;
            }
            Some(flux * volume * me2 / frequency(channel))
        };
        for _ in 0..numbers.clone().count() * POINTS {
            sums.direct.add(point().unwrap_or(0.0));
        }
    }
    warnings
}
