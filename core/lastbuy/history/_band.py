"""The range in which future demand is expected."""

import numpy as np
from numpy.typing import ArrayLike

from lastbuy._errors import refusal
from lastbuy._jit import Floats
from lastbuy.history._estimate import lengths
from lastbuy.history._result import Band, Estimate

_FACTORS = 500
_MOST_CONFIDENCE = 0.99


def forecast_band(
    estimate: Estimate, intervals: ArrayLike, *, confidence: float = 0.9, factors: ArrayLike = 1.0
) -> tuple[Band, ...]:
    """Return the total demand to expect in spans of time, given bursts and an uncertain rate.

    Parameters
    ----------
    estimate : Estimate
        The estimate of one part.
    intervals : float or array_like
        The spans, in intervals. 1, 2, 3, ... gives the band of cumulative demand; the length of
        one period gives the band to draw beside the history's counts.
    confidence : float
        The least chance that demand falls in the band, above 0 and at most 0.99. At most half of
        the rest lies on either side.
    factors : float or array_like
        The demand of each interval against the estimate's, as the fleet changes and wears. The last
        holds from there on.

    Returns
    -------
    tuple of Band
        A band for each span.

    Raises
    ------
    InputError
        If a span is not above 0, or the confidence or a factor is out of range.

    Examples
    --------
    >>> known = Estimate(2.0, 1.0, 0.0, total=48, occasions=21, periods=24)
    >>> forecast_band(known, [1, 5])[-1]
    Band(intervals=5.0, mean=10.0, low=5, high=15)
    """
    from scipy.special import gammaincinv

    spans = lengths("intervals", intervals)
    if not 0 < confidence <= _MOST_CONFIDENCE:
        raise refusal("confidence", f"must be above 0% and at most 99%, not {confidence!r}")
    shape = 1 / max(estimate.demand_uncertainty**2, 1e-12)
    rates = gammaincinv(shape, (np.arange(_FACTORS) + 0.5) / _FACTORS) / shape
    means = estimate.demand * _added_up(factors, spans)
    low, high = (
        _quantiles(np.outer(means, rates), estimate.variance_to_mean, chance)
        for chance in ((1 - confidence) / 2, (1 + confidence) / 2)
    )
    return tuple(map(Band, spans.tolist(), means.tolist(), low, high))


def _added_up(factors: ArrayLike, spans: Floats) -> Floats:
    """Return the sum of the factors over each span, which may end within an interval."""
    try:
        each = np.array(factors, np.float64, ndmin=1)
    except (TypeError, ValueError):
        raise refusal("factors", "must be numbers") from None
    if each.ndim > 1 or not each.size or not ((each >= 0) & (each < np.inf)).all():
        raise refusal("factors", "must be a number of 0 or more, or one for each interval")
    within = np.interp(spans, np.arange(len(each) + 1), np.append(0, each.cumsum()))
    return np.asarray(within + each[-1] * np.maximum(spans - len(each), 0))


def _quantiles(means: Floats, ratio: float, chance: float) -> list[int]:
    """Bisect for the quantile of each row: an even mixture of negative binomials of these means."""
    from scipy.special import betainc

    excess = max(ratio - 1, 1e-6)
    sizes, largest = np.maximum(means / excess, 1e-300), means.max(axis=1)
    # By Cantelli's inequality, 15 standard deviations cover any chance that is allowed.
    low, high = np.full(len(means), -1.0), np.ceil(largest + 15 * np.sqrt(largest * ratio))
    for _ in range(int(high.max(initial=0) + 1).bit_length()):
        middle = np.ceil((low + high) / 2)
        enough = betainc(sizes, middle[:, None] + 1, 1 / (1 + excess)).mean(axis=1) >= chance
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return [int(count) for count in high]
