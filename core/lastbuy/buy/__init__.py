"""The last time buy with repair, after Hellegers (2017) and Behfard et al. (2015).

The folders follow the way from a part to a plan, and each defines its own words:

1. `part` holds what the user knows of the part, its demand and the supplier's terms.
2. `problem` turns that into the arrays that the kernels take.
3. `engines` find a repair rule for a problem, and work out what following it costs.
4. `curves` set a rule's cost and availability against the stock that it starts with.
5. `search` picks the rule and the order that meet the targets for the least cost.
6. `plan` is the answer, with the tables that it computes on request.

`plain` takes the same steps in one call, for the simplest parts. The modules beside the folders
are the public functions. Inside this package, intervals count from 0.

kernel  A function that numba compiles.
law     The probabilities of a count of 0, 1, 2, and so on.
span    The first and the last count that a law keeps.
tail    The probability that may be dropped at either end of a law.

`lastbuy._running` defines work and progress.
"""
