"""Demand from history: each part's rate, its bursts, and how little the rate is known.

`count_movements` turns dated records into counts, `estimate` turns counts into the inputs of a
plan, and `backtest` shows what such a plan would have delivered.

movement    One dated record of demand: a failure, an issue from stock, or its return.
period      The stretch of time that one count covers. A plan's interval may be longer or shorter.
observed    A period in which a part's demand was recorded, even if there was none. Others are NaN.
rate        A part's mean demand in one period.
exposure    How much a part could fail in a period, given its installed base and its wear.
rise        A clear growth of the rate per installed unit, which is projected and levels off.
burst       Demand for one or more parts at once. Large bursts raise the ratio of variance to mean.
prior       How rates and bursts are spread over the whole list.
posterior   What the prior and a part's own counts together say of that part.
squared_cv  The squared coefficient of variation of a rate, which says how little it is known.
drift       How far rates move over time, as a coefficient of variation.
half-life   The age at which a period counts for half.
cut         The point in a history before which a plan or forecast is made, to be tried on the rest.
note        A sentence for the user on what was left out, moved or assumed.

>>> from lastbuy import history
>>> found = history.estimate([[0, 1, 0, 0, 1, 0], [0, 0, 0, 0, 0, 0]])
>>> [round(part.demand, 3) for part in found.parts]
[0.417, 0.083]
"""

from lastbuy.history._backtest import Backtest, Outcome, backtest
from lastbuy.history._band import forecast_band
from lastbuy.history._counts import Counts, count_movements
from lastbuy.history._estimate import estimate
from lastbuy.history._result import Band, Estimate, Estimates, Rise

__all__ = [
    "Backtest",
    "Band",
    "Counts",
    "Estimate",
    "Estimates",
    "Outcome",
    "Rise",
    "backtest",
    "count_movements",
    "estimate",
    "forecast_band",
]
