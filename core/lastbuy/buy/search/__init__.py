"""Step 5: finding the rule and the order that meet a goal for the least cost.

question  The orders to choose from: any that the supplier allows, a fixed one, or also a disposal.
draft     A search on a coarse copy of a large problem, or the answer of that search.
"""
