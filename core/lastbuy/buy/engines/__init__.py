"""Step 3: the ways to find a repair rule, and to work out what following it costs.

Each is the only quick or exact way for some parts: `levels` if the rule is one number for each
interval, `grid` if it also depends on the failed parts, and `simulation` if nothing exact applies.

backward pass  Works from the horizon to today, and finds the rule and its expected cost.
forward pass   Works from today to the horizon, and finds the chance of each state under a rule.
trace          The expected figures of one plan in each interval, which a forward pass gives.
"""
