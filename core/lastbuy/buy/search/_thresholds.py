"""The thresholds that decide how fine a search is, and so trade its wait against its cost.

Work is counted as in `lastbuy._running`, and is that of one backward pass unless a comment says
otherwise.
"""

# A search is exact up to this much work: without a budget or a target, with a target, and in a
# delicate case. That has a budget, or else a horizon or a risk below the last two.
SMALL, SMALL_WITH_TARGET, SMALL_IF_DELICATE = 3e8, 2e5, 1e7
SHORT_HORIZON, RARE_RISK = 20, 5e-4

# With a horizon below SHORT_HORIZON and up to this much work, every order that is awaited, every
# date and every harvest that could win is solved in full.
BRIEF = 2e6

# A search for a target takes about this many passes. A case that is beyond the work limit in full
# is too large if all its passes from a draft would still take more than MOST_WORK.
PASSES_FOR_TARGET, MOST_WORK = 10, 7e9

# A draft aims at this many outlooks or more, and may get as many as DRAFT_WORK allows for all its
# passes. Levels get that much less work, since every date to modify takes passes of its own.
FEWEST_OUTLOOKS, DRAFT_WORK, LESS_FOR_LEVELS = 6, 3e9, 10

# A search that is not exact ends once no plan could be cheaper by this share. Above SLOW work, the
# wider tolerance holds.
TOLERANCE = 1e-3
SLOW, TOLERANCE_IF_SLOW = 1.5e8, 2.5e-3

# Passing the goal may take this share of the cost: for a draft's rule, and for levels tuned anew.
CLOSE, CLOSE_IF_TUNED = 2e-3, 3e-3
# A draft may overstate the risk by this share, and by more for a target above HIGH_TARGET.
OVERSTATED, HIGH_TARGET = 0.03, 0.98
# At most this many drafts in a row are followed in full, and fewer once one has met the goal.
TRIES, TRIES_ONCE_MET = 8, 3

# A grid of more work than this is followed with the outlooks and the tail that bursts get, which is
# good to about 1e-4 of the cost.
LARGE_GRID, GRID_OUTLOOKS, GRID_TAIL = 1e10, 32, 1e-6

# A price for each interval gets this many turns: in an exact search, in a draft, and in a slow one.
# One that only ranks orders, dates or harvests gets fewer.
TURNS, TURNS_TO_RANK = (60, 16, 8), 5
# Such a search takes about this many passes, and stops sooner on the grid or above COSTLY work.
PASSES_FOR_PRICES, COSTLY = 40, 3e7
