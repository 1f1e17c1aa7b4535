"""A report's sentences, in plain text. Each must hold for any series that can earn it."""

import math

import numpy as np

from permcx.report._comparisons import (
    FEWEST_WINDOWS,
    LONGEST_STRETCH,
    Comparison,
    Method,
    outweighs_ties,
)
from permcx.report._findings import LONGEST_PATTERN, Findings
from permcx.report._strays import Stray

_STRONG_DRIFT = 0.5
_MANY_TIED = 0.1
# On linear noise more predictable than this, the Fourier test's false alarms can reach 100%.
_LEAST_UNEXPLAINED = 0.1


def sentences(f: Findings) -> dict[str, str]:
    """Return the report's paragraphs by their headings."""
    if f.n_distinct == 1:
        return {
            "Data": _data(f),
            "Patterns": "The series is constant. Its one pattern comes from the rule for ties, "
            "its entropy is 0, and there is nothing to test.",
        }
    parts = {"Data": _data(f), "Patterns": _patterns(f)}
    if doubt := _reason_not_to_test(f):
        parts["Caution"] = " ".join([*map(_stray, f.strays), doubt, "Nothing was tested."])
        return parts
    parts |= {"Growth": _growth(f), "Rate": _rate(f), "Surrogates": _surrogates(f)}
    if cautions := _cautions(f):
        parts["Caution"] = " ".join(cautions)
    return parts


def _reason_not_to_test(f: Findings) -> str:
    if not f.testable:
        return "With such times, these counts describe the rows and perhaps no series in time."
    if f.distribution.n_windows < FEWEST_WINDOWS:
        return (
            f"With fewer than {FEWEST_WINDOWS} windows, these counts describe the sample and say "
            "little about its source."
        )
    return ""


def _count(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'s' * (n != 1)}" if n else f"no {noun}s"


def _share(part: int, whole: int) -> str:
    """Return a percentage that rounds to neither 0 nor 100 unless it is."""
    if 0 < part < whole / 1000:
        return "under 0.1%"
    return "over 99.9%" if whole * 0.999 < part < whole else f"{100 * part / whole:.3g}%"


def _data(f: Findings) -> str:
    d = f.distribution
    text = (
        f"The series has {_count(len(f.values) - f.n_gaps, 'value')} "
        f"({f.n_distinct:,} distinct) and {_count(f.n_gaps, 'gap')}. "
        f"It gives {_count(d.n_windows, 'window')} of length L = {d.L}"
    )
    if f.delay > 1:
        text += f" with delay {f.delay}"
    if d.n_skipped:
        text += f", leaving out {d.n_skipped:,} with a gap"
    if d.n_tied:
        text += f". A tie occurs in {_share(d.n_tied, d.n_windows)} of them."
    else:
        text += ". None has a tie."
    if n := int(np.isinf(f.values).sum()):
        text += f" The counts include {_count(n, 'infinite value')}, not drawn."
    return text


def _patterns(f: Findings) -> str:
    d, total = f.distribution, math.factorial(f.distribution.L)
    seen = f"All {total:,} patterns appear"
    if d.n_missing:
        seen = f"{d.n_visible:,} of the {total:,} patterns appear{'s' * (d.n_visible == 1)}"
    text = (
        f"{seen}. The permutation entropy is {f.entropy:.3f} nats, out of a possible "
        f"{math.log(total):.3f}."
    )
    if d.n_missing:
        ties = ", or lost to ties" if _tied(f) else ""
        text += f" A missing pattern may be forbidden, or merely rare{ties}."
    return text


def _growth(f: Findings) -> str:
    sampled = [length for length in f.lengths.values() if length.well_sampled]
    if not sampled:
        return "There are too few windows to count the patterns of any length reliably."
    top = sampled[-1]
    total = math.factorial(top.L)
    text = (
        f"Of the lengths up to {LONGEST_PATTERN}, the longest with enough windows is L = {top.L}. "
        f"There the series shows {top.n_visible:,} of {total:,} patterns."
    )
    if top.z:
        z, low, high = np.array([top.z.estimate, top.z.low, top.z.high]) / top.L
        rival = "the shuffled series, ties and all," if f.coarse else "white noise"
        n = next((n for n in (3, 4, 5) if high - low > 10.0**-n), 3)
        text += (
            f" Its factorial Z/L is {z:.{n}f} (95% interval {low:.{n}f} to {high:.{n}f}), "
            f"where {rival} has {top.z_without_order / top.L:.{n}f}."
        )
    level = [length.L for length in sampled if length.n_visible == top.n_visible]
    if len(level) >= 3 and top.n_visible > 1:
        text += f" The count stops growing at L = {level[0]}, as it does for an exact cycle."
    return text + " Such short patterns cannot establish a class."


def _rate(f: Findings) -> str:
    if (estimate := f.rate) is None:
        return ""
    text = (
        f"Windows of {estimate.lengths[0]:,} to {estimate.lengths[-1]:,} points estimate an upper "
        f"bound on the factorial rate z, the limit of Z/L: {estimate.rate:z.3f}, with a standard "
        f"error of {estimate.error:.3f}. White noise has z = 1 and a noiseless map 0. The true "
        "rate may lie far below the bound, so a high reading says little. The estimate can also "
        "fall short: it runs low in a short series, and misses noise too fine for these windows."
    )
    if estimate.is_bent:
        text += (
            f" The reading changes with the length, between {estimate.slopes.min():z.2f} and "
            f"{estimate.slopes.max():z.2f}, so no one number describes it."
        )
    if estimate.has_many_ties:
        text += " Ties are common in such long windows, so the reading reflects the rounding too."
    return text + " The method is that of Chapter 10, and has not been refereed."


def _p(comparison: Comparison) -> str:
    test = comparison.test
    smallest = test.p_value <= 1 / (len(test.surrogates) + 1)
    return f"p = {test.p_value:.2g}{', the smallest possible here' if smallest else ''}"


def _surrogates(f: Findings) -> str:
    shuffle, fourier = f.tests.get("shuffle"), f.tests.get("iaaft")
    if shuffle is None:
        return "No stretch was long and varied enough to test."
    text = _against_shuffles(shuffle) + _stretch(f, "shuffle")
    if shuffle.verdict != "below":
        return text
    if fourier is None:
        return text + " No unbroken stretch was long enough for Fourier surrogates."
    return f"{text} {_against_fourier(f, fourier)}{_stretch(f, 'iaaft')}"


def _borderline(comparison: Comparison, rivals: str) -> str:
    low, high = comparison.p_range
    return (
        f"Against {rivals} the result is borderline (p = {comparison.test.p_value:.2g}, uncertain "
        f"from {low:.2g} to {high:.2g} with {len(comparison.test.surrogates):,} of them). Conclude "
        "nothing either way. A larger n_surrogates would pin the p-value down."
    )


def _against_shuffles(shuffle: Comparison) -> str:
    dependent = "evidence that the values are not independent draws from one distribution."
    match shuffle.verdict:
        case "below":
            return f"The entropy is below that of shuffled copies ({_p(shuffle)}): {dependent}"
        case "borderline":
            return _borderline(shuffle, "shuffled copies")
        case "far above":
            return f"The entropy is far above that of every shuffled copy: {dependent}"
        case "high":
            return (
                "The entropy is a little above that of every shuffled copy. That may be chance, "
                "or the copies may not fit the series."
            )
    return (
        f"The entropy is not clearly below that of shuffled copies ({_p(shuffle)}). This test "
        "finds no order in the series, which does not prove that there is none."
    )


def _against_fourier(f: Findings, fourier: Comparison) -> str:
    match fourier.verdict:
        case "borderline":
            return _borderline(fourier, "Fourier surrogates")
        case "among":
            return (
                f"It is not clearly below that of Fourier surrogates ({_p(fourier)}), so this "
                "test finds nothing beyond the linear correlations."
            )
        case "high":
            return (
                "It is a little above that of every Fourier surrogate. That may be chance, or the "
                "surrogates may not fit the series."
            )
        case "far above":
            return (
                "But it is far above that of every Fourier surrogate "
                f"({fourier.test.statistic:.3f} against {fourier.test.surrogates.mean():.3f} on "
                "average), so the surrogates do not fit: their patterns are more orderly than "
                "those of the series. Bursts or spikes can do this, since a surrogate spreads "
                "them over the quiet stretches. Try a steady stretch by itself."
            )
    below = f"It is also below that of Fourier surrogates ({_p(fourier)})"
    if _drifts(f):
        return f"{below}, but the drift alone could cause that."
    if f.untied and f.untied.verdict != "below":
        return (
            f"{below}, but not clearly so once the ties are broken at random ({_p(f.untied)}). "
            "The ties alone could cause the result."
        )
    if f.untied and not outweighs_ties(fourier, f.untied):
        change = abs(f.untied.test.statistic - fourier.test.statistic)
        return (
            f"{below}, by {fourier.shortfall:.2g} nats. But breaking the ties at random moves it "
            f"by {change:.2g}, so the ties alone could cause the result."
        )
    if fourier.unexplained < _LEAST_UNEXPLAINED:
        return (
            f"{below}, but the regularity of the series, which surrogates copy poorly, alone "
            "could cause that."
        )
    if f.untied:
        below += f", and stays so with the ties broken at random (p = {f.untied.test.p_value:.2g})"
    return (
        f"{below}: evidence against stationary linear Gaussian noise, however rescaled. That does "
        "not prove determinism: non-Gaussian noise, a cycle or a change of regime can do the same."
    )


def _stretch(f: Findings, method: Method) -> str:
    """Say so if a test saw much less than the whole series."""
    used, limit = f.tests[method], LONGEST_STRETCH[method]
    n = used.stop - used.start
    if len(f.values) <= limit and (method == "shuffle" or n >= 0.79 * len(f.values)):
        return ""
    reason = "to bound the work" if n >= 0.79 * limit else "to avoid the gaps"
    return f" That test used only positions {used.start:,} to {used.stop - 1:,}, {reason}."


def _drifts(f: Findings) -> bool:
    return abs(f.drift) > _STRONG_DRIFT


def _tied(f: Findings) -> bool:
    return f.distribution.n_tied > _MANY_TIED * f.distribution.n_windows


def _stray(stray: Stray) -> str:
    value = repr(stray.value).removesuffix(".0")  # Every digit, or missing= would not match it.
    rest = f"the rest ({stray.low:.6g} to {stray.high:.6g})"
    if stray.occurrences > 1:
        return (
            f"The value {value} occurs {stray.occurrences:,} times and lies outside {rest}. "
            f"If it is a code for a gap, mark it as one (for a file, missing={value})."
        )
    if stray.is_first:
        return (
            f"The first value, {value}, lies far from {rest}. If it is no measurement but, say, a "
            "start time, leave it out (for a file, with skip_lines=), and check the next few too."
        )
    return (
        f"The value {value}, at position {stray.position:,}, lies far from {rest}. If it is an "
        f"error or a code for a gap, treat it as a gap (for a file, missing={value})."
    )


def _cautions(f: Findings) -> list[str]:
    d, cautions = f.distribution, [_stray(stray) for stray in f.strays]
    if not f.lengths[d.L].well_sampled:
        cautions.append(f"There are too few windows for L = {d.L}, so the entropy is likely low.")
    if _tied(f):
        cautions.append(
            "Ties are common, and each counts as a rise. Broken at random they give an entropy "
            f"of {f.entropy_with_random_ties:.3f} instead of {f.entropy:.3f}."
        )
    if _drifts(f):
        cautions.append(
            f"The series drifts {'upwards' if f.drift > 0 else 'downwards'}, while the intervals "
            "and the Fourier test assume a steady level. Try its differences too."
        )
    if (fourier := f.tests.get("iaaft")) and fourier.unexplained < _LEAST_UNEXPLAINED:
        cautions.append(
            "A linear forecast from the rest of a window accounts for over "
            f"{1 - _LEAST_UNEXPLAINED:.0%} of the variance. If the series is finely sampled, try "
            "a longer delay."
        )
    return cautions
