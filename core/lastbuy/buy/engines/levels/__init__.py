"""Rules that repair up to a base-stock level. They are solved in one dimension, and so quickly.

sweep     The backward pass of this engine. Its forward pass follows a plan.
scarcity  What running out of failed parts to repair adds to the cost.
valley    A local minimum of the cost over the positions. If there is only one, a level is optimal.
capped    Following the thesis, in which levels and failed parts stay within all that is owned.
"""
