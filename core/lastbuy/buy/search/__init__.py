"""Step 5: finding the rule and the order that meet a goal for the least cost.

question  The orders to choose from: any that the supplier allows, a fixed one, or also a disposal.
draft     A search on a coarse copy of a large problem, or the answer of that search.
follow    To work out a draft's answer in the full problem.
tune      To find the levels for a draft's opening anew in the full problem.
aim       The goal that a draft is given, so that its answer meets the real goal in full.

`_thresholds` holds the figures that decide how fine a search is.
"""
