"""The advice for one part: all its options, and the one to take."""

from dataclasses import dataclass, field

from lastbuy._lazy import lazy
from lastbuy.advice._neighbours import Neighbour, as_neighbour, neighbours_of
from lastbuy.advice._option import Option
from lastbuy.advice._pricer import Pricer
from lastbuy.advice._warnings import warnings_about
from lastbuy.buy._solve import search_for
from lastbuy.buy.curves._choice import Goal
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.plan._figures import Point
from lastbuy.buy.problem._minimum import in_every_interval
from lastbuy.buy.search._disposal import AS_ADVISED
from lastbuy.modification._inputs import Modification


@dataclass(frozen=True, eq=False)
class Advice:
    """Every option on equal terms, and the one to take.

    Attributes
    ----------
    options : tuple[Option, ...]
        The best option of each kind that applies, from "no-buy" to "spend-budget".
    best : Option
        The cheapest allowed option that meets the targets; the earlier wins a tie. If none meets
        them it is the nearest, with `feasible` false.
    left_out : tuple[str, ...]
        Why an option that applies is missing, if one is.
    """

    options: tuple[Option, ...]
    best: Option
    left_out: tuple[str, ...] = ()
    _quantity: int | None = field(default=None, repr=False)
    _pricer: Pricer | None = field(default=None, repr=False)

    @property
    def quantity(self) -> int:
        """The parts to order now."""
        return self.best.quantity

    @property
    def cost(self) -> float:
        """The expected total of the advice, in today's money."""
        return self.best.cost

    @property
    def availability(self) -> float:
        """The mean availability of the advice."""
        return self.best.availability

    @lazy
    def certain(self) -> "Advice | None":
        """The advice if an uncertain rate were certain; None if the rate is certain already."""
        if not (self._pricer and self._pricer.part.demand_uncertainty):
            return None
        return advice_of(_if_certain(self._pricer, self._quantity, self.left_out), self._quantity)

    @property
    def for_uncertainty(self) -> int:
        """How many of the parts ordered cover not knowing the rate; rarely, below 0."""
        return self.quantity - self.certain.quantity if self.certain else 0

    @lazy
    def neighbours(self) -> tuple[Neighbour, ...]:
        """The advice with one fewer and with one more, as far as the order terms allow.

        The date to modify stays. So does the repair rule, in a large case or if no rule would
        meet the targets.
        """
        if not self._pricer:
            return ()
        found = neighbours_of(self._pricer, self.best, may_order=self._quantity is None)
        # The option to order nothing has a rule of its own, and must not get a second figure.
        is_alike = self.best.option == "last-buy" and in_every_interval(self._pricer.part)
        return tuple(
            as_neighbour(self.options[0])
            if is_alike and not (each.quantity or each.dispose)
            else each
            for each in found
        )

    @lazy
    def curve(self) -> tuple[Point, ...]:
        """The advice with other orders, over the whole horizon.

        Beyond the `neighbours`, they have the repair rule and the date of the advice.
        """
        best = self.best
        points = {
            each.quantity: each._replace(availability=best._availability_with(each.availability))
            for each in best.curve
        }
        shown: tuple[Neighbour | Option, ...] = (*self.neighbours, best)
        for each in shown:
            points[each.quantity] = Point(each.quantity, each.cost, each.availability)
        return tuple(sorted(points.values()))

    @lazy
    def warnings(self) -> tuple[str, ...]:
        """What to keep in mind, a sentence each."""
        return self.warnings_from(1)

    def warnings_from(self, first_interval: int) -> tuple[str, ...]:
        """Return the warnings for a reader who knows the first interval as `first_interval`."""
        return (*warnings_about(self.best, first_interval), *self.left_out)

    def summary(self) -> str:
        """Return the advice in one line."""
        return (
            f"{self.best.action().capitalize()}: expected cost {self.cost:,.2f}, "
            f"availability {self.availability:.2%}."
        )


def advise(
    part: Part, modification: Modification | None = None, *, quantity: int | None = None
) -> Advice:
    """Compare every option with the `optimal` rule, over the whole horizon, and pick one.

    The options are to order nothing; the best last order or disposal; and with a modification, to
    modify as soon as can be, on the best fixed date, or (given its preparation time) when stock
    and queue say so. A budget is a ceiling here. What spending all of it would buy is shown too.

    What the supplier's terms add to an order may be disposed of, and so may stock. If the rate is
    certain, stock only goes if it would also go with an uncertainty of 0.5.

    Parameters
    ----------
    part : Part
        The part, its costs, its supply and its targets.
    modification : Modification, optional
        The new part that could replace it.
    quantity : int, optional
        A fixed order: 0 once the last order is past.

    Returns
    -------
    Advice

    Raises
    ------
    InputError
        If the modification's dates do not fit the horizon, or the order terms do not allow the
        quantity; `TooLargeError` if it would take too long.

    Examples
    --------
    >>> from lastbuy import examples
    >>> advise(examples.brake_chopper().replace(stock=14)).summary()
    'Dispose of 11: expected cost 36,207.22, availability 97.67%.'
    """
    return advice_of(Pricer(search_for(part, "optimal", quantity), modification), quantity)


def advice_of(pricer: Pricer, quantity: int | None) -> Advice:
    """Price every option and pick one. With a budget, also show what spending it would buy."""
    part = pricer.part
    options, left_out = pricer.candidates(quantity)
    best = pricer.winner(options)
    if part.budget is not None:
        options.append(pricer.keep("spend-budget", quantity, Goal(part.budget, None)))
    return Advice(tuple(options), best, left_out, quantity, pricer)


def choose(pricer: Pricer, quantity: int | None) -> tuple[Option, tuple[str, ...]]:
    """Return the option to take and what was left out, for a caller that shows no other option."""
    if not pricer.schedule:  # A last buy is never dearer than buying nothing.
        return pricer.keep("last-buy", quantity, dispose=True), ()
    options, left_out = pricer.candidates(quantity)
    return pricer.winner(options), left_out


def order_if_certain(advised: Pricer, quantity: int | None, left_out: tuple[str, ...]) -> int:
    """Return the order of `Advice.certain`. Without a modification, a bound mostly settles it."""
    pricer, part = _if_certain(advised, quantity, left_out), advised.part
    search, goal = pricer.search, Goal(None, part.min_availability)
    if (
        pricer.schedule
        or part.budget is not None
        or search.is_drafted(goal)
        or part.shelf_life
        or not search.ranks_exactly(AS_ADVISED)
    ):
        return choose(pricer, quantity)[0].quantity
    found = search.question(quantity, AS_ADVISED).find(goal, only_opening=True)
    return int(found.curve.problem.orders[found.opening])


def _if_certain(advised: Pricer, quantity: int | None, left_out: tuple[str, ...]) -> Pricer:
    """Return a pricer for the same part, if its rate were known beyond doubt."""
    search = search_for(advised.part.replace(demand_uncertainty=0), "optimal", quantity)
    new = advised.schedule.new if advised.schedule else None
    # An option that the advice had to leave out stays out, so that only the rate differs.
    return Pricer(search, new, may_reserve=not left_out, cautious=False)
