"""Random and deterministic processes, with their exact pattern distributions where known."""

from permcx.processes._base import Process
from permcx.processes._constrained import ConstrainedProcess
from permcx.processes._gaussian import (
    FractionalBrownianMotion,
    FractionalGaussianNoise,
    PowerLawNoise,
)
from permcx.processes._linear import ConstantSlopeMap, ShiftMap, SkewTentMap, TentMap
from permcx.processes._noise import Noisy, WhiteNoise
from permcx.processes._periodic import NoisyPeriodic
from permcx.processes._smooth import LogisticMap, SchusterMap
from permcx.processes._walk import LaplaceWalk

__all__ = [
    "ConstantSlopeMap",
    "ConstrainedProcess",
    "FractionalBrownianMotion",
    "FractionalGaussianNoise",
    "LaplaceWalk",
    "LogisticMap",
    "Noisy",
    "NoisyPeriodic",
    "PowerLawNoise",
    "Process",
    "SchusterMap",
    "ShiftMap",
    "SkewTentMap",
    "TentMap",
    "WhiteNoise",
]
