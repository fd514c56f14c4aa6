"""Demand from history, which the last time buy and the parts list share.

The reader gives records. `matching` finds their parts among those to plan, `counting` adds them up
by period, and `demand` has the core estimate each part's inputs from those counts. `typed` joins
the estimates to the inputs that were given. `tabs` and `command` show the results.

record     One failure or goods movement, or one part's demand in one period.
row        The position of a part among those to plan. A single part is a list of one.
window     The time in which demand was observed.
estimate   A part's demand, its bursts and its uncertainty, as the history gives them.
typed      Given by the user. A typed value overrides the estimate of that input.
stated     Having a demand of its own, and so not in need of a history.
fault      Why a row cannot be planned from the history.
note       A remark on how the history was counted or estimated. People see it as a warning.
back-test  Planning on the first periods, and playing that plan out on the others.
"""
