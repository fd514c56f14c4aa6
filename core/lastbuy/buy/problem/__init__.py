"""Step 2: a part as the kernels take it, and the form of the rules that they give back.

opening   The usable stock that a plan starts with, after its order or its disposal.
position  The usable parts, less backorders, plus the repairs under way that will work. The
          tolerated shortage and all harvest still to come are added, so that below 0 every charge
          is linear.
window    The intervals whose failures a position has to meet: its own, and those of the lead time.
cover     What each position means at the end of its window: the parts short, and the risk of that.
outlook   What the workshop expects, given the failures that it has seen. A known rate has one
          outlook in each interval.
learning  A forecast learns if its outlooks depend on the failures seen.
rule      What to repair, buy or start in each state.
level     The position that a rule repairs or buys up to.
queue     The failed parts that wait for repair.
harvest   The parts that come from retired systems.
reserve   A modification that is only started when it is needed.
wait      The intervals before the order arrives. What is best in them depends on its size, so a
          problem either awaits one order, or is undecided: it then leaves the wait out of the cost,
          and bounds every order from below.
minimum   How the availability of the intervals is held against the minimum availability.
kept      The number of intervals for which the old part is used, before a modification.
"""
