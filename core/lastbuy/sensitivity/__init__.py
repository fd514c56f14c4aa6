"""How the decision moves when the inputs do. A decision is an order and a moment to modify.

sweep          The decision for each of a series of values of one input.
swing          One input moved down and up by a share of its value, and the decision at each end.
tornado        The swings of several inputs, the widest range of cost first.
turning point  A value of an input at which the decision changes.
"""
