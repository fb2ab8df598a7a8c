//! Makes an event's momenta exact, with the masses that mops gives its particles.
//!
//! The collision keeps its energy and rapidity, and each decayed boson its mass and its decay angles; a general process
//! has no such bosons, and its leptons count one by one. In the collision's
//! rest frame, all outgoing three-momenta are stretched by one factor.

use arrayvec::ArrayVec;

use crate::kinematics::Momentum;
use crate::setup::physics::Physics;
use crate::setup::point::PointError;
use crate::state::System;
use crate::state::warnings::{Warning, Warnings};
use crate::tables::{BosonLeg, MAX_COLOURLESS, MAX_PARTONS, Tables};

/// Smaller faults than this share of the energy are rounding, and are not counted.
const ROUNDING: f64 = 1e-8;

/// An imbalance above this share of the energy, plus so many GeV, is an error.
const WORST_IMBALANCE: [f64; 2] = [1e-3, 1e-2];

/// A particle whose mass is off by more GeV than this is an error.
const WORST_MASS: f64 = 10.0;

/// Repairs the momenta of `system`, and counts what was wrong. Returns the mass of the first boson that decays.
pub(super) fn repair(
    system: &mut System,
    tables: &Tables,
    physics: &Physics,
    warnings: &mut Warnings,
) -> Result<Option<f64>, PointError> {
    let collision = inspect(system, tables, physics, warnings)?;
    // Each outgoing parton and boson, with the mass that it must have.
    let mut objects: ArrayVec<_, { MAX_PARTONS + MAX_COLOURLESS }> =
        system.outgoing().map(|parton| (parton.p, 0.0)).collect();
    let partons = objects.len();
    let flavours = tables.colourless[system.colourless.species];
    let incoming_colourless = flavours.iter().filter(|&&(_, incoming)| incoming).count();
    // The number of particles that each colourless object has.
    let sizes: ArrayVec<usize, MAX_COLOURLESS> = if tables.general.is_some() {
        flavours[incoming_colourless..].iter().map(|_| 1).collect()
    } else {
        tables.outgoing_boson_legs().iter().map(BosonLeg::particles).filter(|&size| size > 0).collect()
    };
    let mut first = incoming_colourless;
    for &size in &sizes {
        let p: Momentum = system.colourless.momenta()[first..][..size].iter().copied().sum();
        objects.push((p, if size > 1 { p.dot(p).sqrt() } else { physics.model.mass(flavours[first].0.into()) }));
        first += size;
    }
    let moved = stretched(&objects, collision).ok_or(PointError::Singular)?;

    let parts = moved.iter().copied().sum::<Momentum>().light_cone_parts();
    let mut new = moved.iter();
    for parton in &mut system.partons {
        parton.p = if parton.incoming {
            parts[usize::from(parton.p.0[3] < 0.0)]
        } else {
            new.next().map_or(parton.p, |p| p.on_shell())
        };
    }
    let (incoming, mut rest) = system.colourless.momenta_mut().split_at_mut(incoming_colourless);
    for p in incoming {
        *p = if incoming_colourless == 1 { collision } else { parts[usize::from(p.0[3] > 0.0)] } * -1.0;
    }
    for ((&size, &(old, _)), &boson) in sizes.iter().zip(&objects[partons..]).zip(new) {
        match rest.split_off_mut(..size).unwrap_or_default() {
            [first, second] => {
                let [_, x, y, z] = first.boosted(old.reflected()).0;
                [*first, *second] = boson.decay([0.0; 2], z / x.hypot(y).hypot(z), y.atan2(x));
            }
            alone => alone.fill(boson),
        }
    }
    let mut bosons = objects[partons..].iter().map(|&(_, mass)| mass);
    let masses = tables.outgoing_boson_legs().iter().map(|leg| {
        (leg, if leg.particles() == 0 { Some(system.colourless.mass_squared().sqrt()) } else { bosons.next() })
    });
    Ok(masses.filter(|(leg, _)| leg.decays()).find_map(|(_, mass)| mass))
}

/// Counts what is wrong, refuses what is beyond repair, and returns the momentum that the collision must have.
fn inspect(
    system: &System,
    tables: &Tables,
    physics: &Physics,
    warnings: &mut Warnings,
) -> Result<Momentum, PointError> {
    let colourless =
        tables.colourless[system.colourless.species].iter().zip(system.colourless.momenta().iter().copied());
    let colourless = colourless
        .map(|(&(id, incoming), p)| (p * if incoming { -1.0 } else { 1.0 }, physics.model.mass(id.into()), incoming));
    let particles = system.partons.iter().map(|parton| (parton.p, 0.0, parton.incoming)).chain(colourless);
    let side = |wanted| particles.clone().filter(move |particle| particle.2 == wanted).map(|particle| particle.0);
    let incoming: Momentum = side(true).sum();
    let outgoing: Momentum = side(false).sum();
    let mut is_off_shell = false;
    for ((p, mass, _), index) in particles.clone().zip(1..) {
        let energy = p.energy();
        let expected = p.on_shell().energy().hypot(mass);
        if !(energy > 0.0 && (energy + expected).is_finite()) {
            return Err(PointError::Unphysical(index));
        } else if (p.dot(p) - mass * mass).abs()
            > WORST_MASS * (WORST_MASS + 2.0 * mass) + WORST_IMBALANCE[0] * energy * energy
        {
            return Err(PointError::OffShell { index, energy, expected });
        }
        is_off_shell |= (energy - expected).abs() > ROUNDING * incoming.energy();
    }
    if tables.beams.is_some() && side(true).map(|p| p.0[3]).product::<f64>() >= 0.0 {
        return Err(PointError::Collision("do not meet head on along the z axis"));
    }
    let collision = Momentum(if tables.hadronic {
        [incoming.energy(), 0.0, 0.0, incoming.0[3]]
    } else {
        [physics.collision.sqrt_s, 0.0, 0.0, 0.0]
    });
    let largest = |p: Momentum| p.0.iter().fold(0.0, |most: f64, component| most.max(component.abs()));
    let imbalance = largest(outgoing - incoming);
    let offset = largest(incoming - collision);
    let worst = WORST_IMBALANCE[0] * incoming.energy() + WORST_IMBALANCE[1];
    if imbalance > worst {
        return Err(PointError::Unbalanced((outgoing - incoming).0));
    } else if offset > worst {
        return Err(PointError::Collision(
            "do not have the momenta that the beams give them; mops has no radiation off lepton beams",
        ));
    }
    if is_off_shell {
        warnings.count(Warning::RepairedMass);
    }
    if imbalance.max(offset) > ROUNDING * incoming.energy() {
        warnings.count(Warning::RepairedMomentum);
    }
    Ok(collision)
}

/// Momenta of the given masses that add up to `total`. A lone boson keeps its mass, and takes only the rapidity.
fn stretched(
    objects: &[(Momentum, f64)],
    total: Momentum,
) -> Option<ArrayVec<Momentum, { MAX_PARTONS + MAX_COLOURLESS }>> {
    let frame: Momentum = objects.iter().map(|object| object.0).sum();
    let at_rest = || objects.iter().map(|&(p, mass)| (p.boosted(frame.reflected()), mass));
    let energy = total.dot(total).sqrt();
    // Newton's method finds the factor on the three-momenta that gives this energy.
    let mut factor = 1.0_f64;
    for _ in 0..if objects.len() > 1 { 8 } else { 0 } {
        let terms = at_rest().map(|(p, mass)| (p.dot3(p), (factor * factor * p.dot3(p) + mass * mass).sqrt()));
        let (sum, slope) =
            terms.fold((0.0, 0.0), |(sum, slope), (p2, energy)| (sum + energy, slope + factor * p2 / energy));
        factor -= (sum - energy) / slope;
    }
    let stretch = |(p, mass): (Momentum, f64)| {
        let mut p = p * if objects.len() > 1 { factor } else { 0.0 };
        p.0[0] = p.on_shell().energy().hypot(mass);
        p.boosted(total)
    };
    (0.5..2.0).contains(&factor).then(|| at_rest().map(stretch).collect())
}
