"""Playing a rule out on random failures. It shows the risk, and prices what nothing exact can.

lifetime  One random run from today to the horizon.
"""
