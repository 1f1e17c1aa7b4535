"""The rates that the book proves, and the refusal of all others."""

import math

import pytest

import permcx as pc

FBM, FGN = pc.FractionalBrownianMotion, pc.FractionalGaussianNoise


@pytest.mark.parametrize(
    ("process", "below", "at", "above"),
    [
        (pc.WhiteNoise(), 1, 1, 1),
        (FGN(0.2), 1, 1, 1),
        (FGN(0.8), 1, 1, 0.7),
        (FBM(0.2), 1, 0.8, 0.3),
        (FBM(0.6), 1, 0.4, 0),
        (pc.LaplaceWalk(), 1, 0.5, 0),
        (pc.PowerLawNoise(-1), 1, 1, 1),
        (pc.LogisticMap(), 0, 0, 0),
        (pc.ConstrainedProcess(3), 0, 0, 0),
        (pc.Noisy(pc.LogisticMap(), 0), 0, 0, 0),
        (pc.Noisy(pc.SchusterMap(), 1e-9), 1, 1, 1),
        (pc.Noisy(pc.Noisy(pc.NoisyPeriodic(3), 0), 0.1), 1, 1, 1),
        (pc.Noisy(FBM(0.4), 5), 1, 0.6, 0.1),
    ],
    ids=str,
)
def test_the_rate_changes_only_at_order_one(process, below, at, above):
    rates = [process.factorial_rate(alpha) for alpha in (0, 0.999, 1, 1.001, math.inf)]
    assert rates == pytest.approx([below, below, at, above, above])
    assert process.factorial_rate() == rates[2]


@pytest.mark.parametrize("alpha", [0, 1, 2])
@pytest.mark.parametrize(("period", "noiseless"), [(3, 1), (5, 2), (4, 0), (4, 4)])
def test_a_noisy_cycles_rate_is_the_limit_of_its_exact_entropy(period, noiseless, alpha):
    process, L = pc.NoisyPeriodic(period, noiseless), 10**200
    ratio = process.renyi_entropy(L, alpha) / (L * math.log(L))
    assert process.factorial_rate(alpha) == pytest.approx(ratio, abs=0.01)


class Homemade(pc.Process):
    def sample(self, n, rng=None):
        return pc.WhiteNoise().sample(n, rng)


@pytest.mark.parametrize(
    ("process", "alpha"),
    [
        (Homemade(), 1),
        (pc.Noisy(Homemade(), 0.1), 1),
        (pc.PowerLawNoise(0.5), 2),
        (pc.PowerLawNoise(1), 1),
        (pc.PowerLawNoise(3), 0),
    ],
)
def test_a_rate_without_a_proof_is_refused(process, alpha):
    with pytest.raises(NotImplementedError, match=r"no proof.*estimate_z"):
        process.factorial_rate(alpha)


@pytest.mark.parametrize("alpha", [-1, math.nan, "1"])
def test_a_bad_order_is_named(alpha):
    with pytest.raises((TypeError, ValueError), match="alpha"):
        pc.WhiteNoise().factorial_rate(alpha)
