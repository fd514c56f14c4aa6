"""Step 1: what the user knows of a part, checked and frozen.

interval  The step in which time runs. It is as long as a repair takes, such as three months.
horizon   The number of intervals for which the part must be supported.
service   The horizon, and the extension that may follow it.
demand    The mean number of failures in one interval, in the whole fleet.
method    The way in which the repair rule is found: "thesis", "base-stock" or "optimal".
          "advice" has the rule of "optimal", and gives every figure on the terms of the advice.
"""
