"""Step 5: finding the rule and the order that meet a goal for the least cost.

question  The orders to choose from: any that the supplier allows, a fixed one, or also a disposal.
surplus   What a minimum order, a pack or a price break adds to an order, beyond the need.
variant   The search for the same problem with one thing changed, such as an option left out.
shift     By how much a simulated plan's opening and levels differ from those of its draft.
draft     A search on a coarse copy of a large problem, or the answer of that search.
follow    To work out a draft's answer in the full problem.
tune      To find the levels for a draft's opening anew in the full problem.
aim       The goal that a draft is given, so that its answer meets the real goal in full.

`_thresholds` holds the figures that decide how fine a search is.
"""
