"""Jets against FastJet, and thrust against a search, on 1000 hadron-level events of each process."""

import json
import subprocess
from itertools import islice

import fastjet
import numpy as np
import pyhepmc
from conftest import BUILD, summary
from pytest import approx


def brute_force_thrust(p):
    """The best split of the particles is by a plane through two of them, which may each go to either side."""
    i, j = np.triu_indices(len(p), 1)
    signs = np.sign(np.cross(p[i], p[j]) @ p.T)
    signs[np.arange(len(i)), i] = signs[np.arange(len(i)), j] = 0
    rest = signs @ p
    longest = max(np.linalg.norm(rest + a * p[i] + b * p[j], axis=1).max() for a in (1, -1) for b in (1, -1))
    return longest / np.linalg.norm(p, axis=1).sum()


def test_jets(hadrons):
    is_hadronic = summary(hadrons)["process"] == "pp-z"
    events = []
    with pyhepmc.open(hadrons / "events.hepmc.gz") as file:
        for event in islice(file, 1000):
            arrays = event.numpy.particles
            events.append(np.column_stack([arrays.e, arrays.px, arrays.py, arrays.pz])[arrays.status == 1])
    lines = "".join(json.dumps(momenta.tolist()) + "\n" for momenta in events)
    printed = subprocess.run([BUILD / "examples/jets"], input=lines, capture_output=True, text=True, check=True).stdout
    assert len(events) == 1000
    for momenta, ours in zip(events, map(json.loads, printed.splitlines()), strict=True):
        particles = [fastjet.PseudoJet(x, y, z, e) for e, x, y, z in momenta.tolist()]

        def cluster(definition, particles=particles):
            return fastjet.ClusterSequence(particles, definition)

        if is_hadronic:
            algorithms = [fastjet.kt_algorithm, fastjet.antikt_algorithm]
            kt, anti_kt = (cluster(fastjet.JetDefinition(algorithm, 0.4)) for algorithm in algorithms)
            assert ours["kt"][:6] == approx([kt.exclusive_dmerge_max(n) for n in range(6)], rel=1e-7)
            jets = [[jet.e(), jet.px(), jet.py(), jet.pz()] for jet in anti_kt.inclusive_jets(1.0)]
            assert np.array(sorted(ours["anti_kt"])) == approx(np.array(sorted(jets)), rel=1e-7)
        else:
            durham, orders = (
                cluster(fastjet.JetDefinition0Param(fastjet.ee_kt_algorithm)),
                range(1, min(7, len(particles))),
            )
            assert ours["durham"][: len(orders)] == approx([durham.exclusive_ymerge_max(n) for n in orders], rel=1e-7)
            assert ours["thrust"] == approx(brute_force_thrust(momenta[:, 1:]), rel=1e-10)
