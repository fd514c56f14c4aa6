"""Step 6: the answer. It holds the order and its cost, and computes its tables on request.

state       The usable stock and the failed parts at the start of an interval.
cost to go  The expected cost from a state to the horizon.
"""
