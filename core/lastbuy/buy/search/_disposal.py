"""What a plan may dispose of at the start, and the openings that this leaves to choose from."""

from typing import NamedTuple

import numpy as np

from lastbuy._jit import Integers
from lastbuy.buy.part._order import possible
from lastbuy.buy.problem._problem import Problem


class Disposal(NamedTuple):
    """The limits on what is disposed of at the start."""

    fewest: int | None = None
    """The fewest parts that have to stay. None keeps all stock."""
    surplus: bool = False
    """Whether what the supplier's terms add to an order may go too."""
    cautious: bool = False
    """Whether stock stays that would be kept if a certain rate were in doubt."""
    exactly: bool = False
    """Whether just `fewest` parts stay, and no more."""

    def openings(self, problem: Problem, quantity: int | None) -> Integers:
        """Return the openings for an order, or for any, in the order in which they win a tie."""
        stock, fewest = problem.stock, self.fewest
        if self.exactly:
            return np.array([fewest])
        orders = possible(problem.part, problem.last_quantity) if quantity is None else [quantity]
        found = [np.add(orders, stock)]
        if self.surplus and quantity != 0 and problem.has_terms:
            needed = np.arange(problem.last_quantity, 0, -1)
            ordered = problem.orders[stock + needed]
            forced = (ordered > needed) & (ordered == (quantity or ordered))
            whole = problem.orders[found[0]] == orders
            found = [found[0][whole], stock + needed[forced]]
        if fewest is not None and not quantity:
            found.append(np.arange(stock - 1, fewest - 1, -1))
        return np.concatenate(found)


KEEP_ALL = Disposal()
ANY_STOCK = Disposal(fewest=0)
"""A bridge of the thesis's tool may dispose of any of today's stock."""
AS_ADVISED = Disposal(fewest=0, surplus=True, cautious=True)
