"""The search for a rule if the minimum availability holds in every interval.

One price of a stock-out cannot steer the intervals one by one. Where repairs can simply wait, a
forward pass tops the levels up as it goes. Any other rule gets a price for each interval.

limits  The highest chance of a stock-out that each interval may have; 1 where any will do.
"""
