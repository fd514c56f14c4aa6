"""What to do about one part: every option on equal terms, and the one to take.

The sources each treat one kind of option; comparing all kinds goes beyond them. A `Pricer` prices
options by any method. `Advice`, `Timing` and `Decision` are views of what it finds.

option    One course of action over the whole horizon, such as a last buy, or modifying now.
date      The number of intervals for which the old part is kept, so 0 is modifying at once. The
          public `modify_at` counts intervals from 1, and is one higher.
bridge    A last buy that only has to last until a fixed date of modifying.
reserve   A modification that is only started when stock and failed parts call for it. Users know
          it as modifying when needed.
targets   The part's budget and its minimum availability. An option that meets them is feasible.
advice    The cheapest allowed option that meets the targets, with the `optimal` repair rule.
neighbour The advice with one fewer or one more.
scenario  One question: a part, and maybe a modification, a method and a fixed order.
decision  The order and the date that a scenario's own method leads to. The advice may differ.
"""
