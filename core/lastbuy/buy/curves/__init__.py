"""Step 4: what a rule costs for every stock that it could start with, and which of those wins.

curve  One rule, with its cost and availability for every opening stock.
goal   A budget, a minimum availability, both or neither.
reach  What a plan reaches is the availability that is held against the minimum.
price  What it would cost to lose all availability. A search for a target varies it.

Some curves only know optimistic bounds at first. To settle an opening is to make its figures exact,
and to sharpen a simulated curve is to start it again with more lifetimes.
"""
