"""Rules that depend on both the usable and the failed parts, solved on the grid of those two.

grid      An array of (outlooks, failed parts N, total M = position + N). Below M = 0 values are a
          straight line, which is how a grid goes on there.
box       The rectangle of the grid that one interval can reach. Only that part is computed.
move      What an interval's failures, or its harvest, do to a state.
end date  The number of intervals for which the part is kept. With a modification in reserve there
          is a grid for each date on which it may be due, and one for the horizon.
"""
