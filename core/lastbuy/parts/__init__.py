"""A list of parts, each on its own or sharing one purchase budget.

Each part is priced by itself first, by a `Planner` or, if it is plain, in a batch. Then one row is
picked for each part.

role     Each part is planned twice: by its own method (`PartPlan`), and as advised (`PartAdvice`).
row      The figures of one option of one part.
offer    A part's rows that are worth choosing among, the best first. Without a shared budget, the
         best is all that it needs.
pick     The place in an offer of the row that is taken.
choice   A pick for a part, or for each part of a group, with what it spends and what it achieves.
aim      What a shared budget is spent for: the lowest cost, or the highest system availability.
loss     What the aim makes as low as it can: the cost, or minus the log of the availability.
terms    Whether the budget pays for modifications, and whether parts may miss their own targets.
split    One choice for each part or group, which together fit the shared budget.
gap      The most that any other split could gain. It is 0 if the split is proven best.
group    Parts that are modified together: in one interval, for one investment. A group's date is
         that interval, counted from 1, or None for never.
like     A scenario that many parts of a list share, but for a few figures of their own.
variant  A part that is given as a like and those figures.
"""
