"""The answer in words."""

from collections.abc import Iterator

from lastbuy import Option, Plan
from lastbuy.support import (
    Message,
    capital,
    order_cost,
    ordering,
    share,
    then_modifying,
)
from lastbuy_excel.declaration.dates_in_words import until
from lastbuy_excel.declaration.wording import money, price
from lastbuy_excel.studies.last_time_buy.case import Case

NAMES = {
    "no-buy": "Order nothing",
    "last-buy": "Last buy",
    "modify-now": "Modify now",
    "bridge": "Bridge, then modify",
    "modify-when-needed": "Modify when needed",
    "spend-budget": "Spend the budget",
}
METHODS = {
    "thesis": "The thesis's method",
    "base-stock": "The base-stock rule",
    "optimal": "The best repair rule",
}
NOTICEABLE = 0.01
"""The smallest difference worth a word: this share of a cost, or this much availability."""


def recommendation(case: Case) -> Iterator[str]:
    """Yield the decision first, and then what it gives and what it is set against."""
    best = case.advice.best
    decision = action(case, best, _order_with_its_price(case, best))
    if best.feasible:
        yield Message("{}.", capital(decision))
    else:
        yield Message("No plan meets the targets; the nearest is to {}.", decision)
    if compared := _by_method(case):
        yield compared
    yield Message("{} gives {}.", "The advice" if compared else "That", _outcome(case, best))
    if case.own_plan:
        order, outcome = ordering(case.plan.quantity), _outcome(case, case.plan)
        yield Message("Your plan to {} and keep the part gives {}.", order, outcome)
    if best.option == "modify-when-needed" and best.modify_at:
        chance = best.chance_of_modifying
        shown = "under 1%" if chance < 0.005 else f"{chance:.0%}"
        yield Message(
            "The chance of modifying is {}, typically {}.", shown, case.when(best.modify_at)
        )
    if (added := case.advice.for_uncertainty) > 0:
        yield f"{added:,} of these {best.quantity:,} {cover(added)} not knowing the rate."
    elif case.advice.certain:
        more = best.cost - case.advice.certain.cost
        cost = Message(", but {} in cost", money(more)) if more >= 0.005 else ""
        yield Message("Not knowing the rate adds no parts{}.", cost)
    if rival := _runner_up(case):
        other = action(case, rival, _order(rival))
        yield Message("The next best, to {}, costs {} more.", other, money(rival.cost - best.cost))


def action(case: Case, option: Option, order: str | None = None) -> str:
    """Say what to do in a few words. `order` has other words for what happens to the stock."""
    if case.midway and not option.dispose:
        if option.modify_at is None:
            return "go on with today's stock"
        order = ""
    elif order is None:
        order = ordering(option.quantity, option.dispose)
    return then_modifying(order, option.modify_at, option.option, case.calendar.current_interval)


def cover(count: int) -> str:
    """Return the form of the verb "cover" that goes with a count."""
    return "covers" if count == 1 else "cover"


def verdict(case: Case, option: Option, *, brief: bool) -> str:
    """Say that an option is advised, or why it cannot be. One that is only dearer gets no word."""
    if option is case.advice.best:
        nearest = "Nearest" if brief else "Nearest to the targets"
        return "Advised" if option.feasible else nearest
    if option.allowed:
        return "" if option.feasible else "Misses a target"
    if option.option == "spend-budget":
        return "To compare" if brief else "For comparison"
    return "Must modify" if brief else "Not allowed: must modify"


def _order(option: Option) -> str:
    nothing = not (option.quantity or option.dispose)
    return "order nothing" if nothing else ordering(option.quantity, option.dispose)


def _order_with_its_price(case: Case, option: Option) -> str:
    if not option.quantity:
        return _order(option)
    amount = price(order_cost(case.part, option.quantity))
    modifies = option.modify_at or option.option == "modify-when-needed"
    return Message("{} now, for {}{}", _order(option), amount, "," if modifies else "")


def _by_method(case: Case) -> str | None:
    """Word what the chosen method says, if that is noticeably something else."""
    if case.method == "optimal":
        return None
    best, kept = case.advice.best, case.best(case.method)
    quantity, cost, steps, keeping = kept.quantity, kept.cost, ordering(kept.quantity), ""
    if timing := case.timing:
        moment = timing.best
        quantity, cost = moment.quantity, moment.total
        steps = ordering(quantity, moment.dispose)
        if moment.upkeep:
            steps = Message("{} and modify {}", steps, case.when(moment.modify_at))
            keeping = Message(
                " (to keep the part: {}, for {})", ordering(kept.quantity), money(kept.cost)
            )
    if quantity == best.quantity and abs(cost - best.cost) <= NOTICEABLE * abs(best.cost):
        return None
    totals = Message("{} against {}", money(cost), money(best.cost))
    return Message(
        "{} would {}, for a total of {}{}.", METHODS[case.method], steps, totals, keeping
    )


def _runner_up(case: Case) -> Option | None:
    """Return the cheapest other option that is allowed, meets the targets and costs more."""
    best = case.advice.best
    rivals = [
        option
        for option in case.advice.options
        if option.allowed
        and option.feasible
        and option.cost > best.cost + 0.005
        and action(case, option) != action(case, best)
    ]
    return min(rivals, key=lambda option: option.cost, default=None)


def _outcome(case: Case, plan: Option | Plan) -> str:
    return Message(
        "{} mean availability {}, at {} total of {}",
        share(plan.availability),
        until(case.calendar),
        "a simulated" if plan.simulated else "an expected",
        money(plan.cost),
    )
