"""Replacing the obsolete part by new technology, after Hellegers (2017).

This package prices the new part for each date. `advice` adds the old part, and picks the date.

modification  The change to a new part whose spares stay on sale, for a one-off investment.
upkeep        What the new part costs in each interval, and the availability that goes with that.
policy        How the new part is kept up: replaced on failure, also by age, or from a base stock.
preparation   The intervals from deciding to modify until the new part is fitted.
date          The number of intervals for which the old part is kept, so 0 is modifying at once.
schedule      For each date, the investment and all upkeep from then on.
moment        One date with the last time buy that bridges the time before it, as users see it.
"""
