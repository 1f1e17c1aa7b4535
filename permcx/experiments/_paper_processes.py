"""The seven processes of the paper's Section 5.1, and the series that its experiments share."""

from collections.abc import Iterator

from permcx._input.arguments import check_int, check_rng
from permcx._typing import FloatArray, Seed
from permcx.processes._base import Process
from permcx.processes._gaussian import FractionalBrownianMotion, FractionalGaussianNoise
from permcx.processes._noise import Noisy, WhiteNoise
from permcx.processes._smooth import LogisticMap, SchusterMap

__all__ = ["paper_processes"]

REALIZATIONS = 35
SERIES_LENGTH = 50_000


def paper_processes() -> dict[str, Process]:
    """Return the paper's processes (Fac1)–(Fac7), by the names that `plots.look` knows.

    All seven belong to the factorial class. The two maps always start from 0.2002, as in
    the paper, so their realizations share one orbit and differ only in their noise.

    Examples
    --------
    >>> list(paper_processes())
    ['White noise', 'fGn 0.2', 'fBm 0.2', 'fBm 0.4', 'fBm 0.6', 'Noisy logistic', 'Noisy Schuster']
    """
    return {
        "White noise": WhiteNoise(),
        "fGn 0.2": FractionalGaussianNoise(0.2),
        "fBm 0.2": FractionalBrownianMotion(0.2),
        "fBm 0.4": FractionalBrownianMotion(0.4),
        "fBm 0.6": FractionalBrownianMotion(0.6),
        "Noisy logistic": Noisy(LogisticMap(x0=0.2002), 0.30),
        "Noisy Schuster": Noisy(SchusterMap(2, x0=0.2002), 0.25),
    }


def paper_series(
    realizations: int, series_length: int, rng: Seed
) -> Iterator[tuple[str, FloatArray]]:
    """Yield each process's name with one series at a time, so that memory stays small.

    Each process has a stream of its own: more realizations extend the same sample.
    """
    realizations = check_int("realizations", realizations, 2)
    processes = paper_processes()
    streams = check_rng(rng).spawn(len(processes))
    for (name, process), stream in zip(processes.items(), streams, strict=True):
        for _ in range(realizations):
            yield name, process.sample(series_length, stream)
