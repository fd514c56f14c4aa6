"""The answer in words."""

from collections.abc import Iterator

from lastbuy import Neighbour, Option
from lastbuy.support import (
    Message,
    capital,
    counted,
    is_thin,
    order_cost,
    ordering,
    share,
    then_modifying,
)
from lastbuy_excel.declaration.dates_in_words import until
from lastbuy_excel.declaration.wording import money, price
from lastbuy_excel.studies.common_sentences import is_tie
from lastbuy_excel.studies.last_time_buy.case import Case
from lastbuy_excel.studies.last_time_buy.close_calls import close_calls, is_same, ties
from lastbuy_excel.studies.last_time_buy.from_history import about_the_rise
from lastbuy_excel.studies.last_time_buy.model import takes_rate_as_certain, takes_supply_as_ended
from lastbuy_excel.studies.last_time_buy.over_time import deadline, from_the_core, years_ahead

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
WHAT_WOULD_SHRINK = (
    "Failures counted over more years or on more ships would shrink the order, and so would a way "
    "to get parts later."
)


def recommendation(case: Case) -> Iterator[str]:
    """Yield the decision first, and then what it gives and what it is set against.

    Only years that nothing can cover, and thin evidence, come before the decision.
    """
    best, added = case.advice.best, case.advice.for_uncertainty
    yield from from_the_core(case, "uncovered")
    if thin := _is_thin(case):
        yield thin_evidence(added, best.quantity)
    decision = action(case, best, _order_with_its_price(case, best))
    if best.feasible:
        yield Message("{}.", capital(decision))
    else:
        yield Message("No plan meets the targets; the nearest is to {}.", decision)
    yield from (at_deadline := list(deadline(case)))
    if thin:
        yield from _what_would_shrink(case)
    if compared := _by_method(case):
        yield compared
    subject = "The advice" if compared or thin or at_deadline else "That"
    yield Message("{} gives {}.", subject, _outcome(case, best))
    if (
        (history := case.history)
        and history.rows
        and (growth := history.growth(history.planned[0]))
    ):
        yield about_the_rise(growth)
    yield from years_ahead(case)
    if (free := case.without_budget) and not is_same(free, best):
        steps = action(case, free, _order(case, free))
        yield Message("The minimum takes a budget of {}, to {}.", money(free.cost), steps)
    if case.own_plan:
        yield _own_plan(case)
    if best.option == "modify-when-needed" and best.modify_at:
        chance = best.chance_of_modifying
        shown = "under 1%" if chance < 0.005 else f"{chance:.0%}"
        yield Message(
            "The chance of modifying is {}, typically {}.", shown, case.when(best.modify_at)
        )
    if added > 0 and not thin:
        yield f"{added:,} of these {best.quantity:,} {cover(added)} not knowing the rate."
    elif (certain := case.advice.certain) and not thin:
        yield _without_a_larger_order(best, certain.best)
    if best.feasible or not best.uncovered_from:  # Otherwise every order misses by as much.
        yield from close_calls(case.advice, lambda other: action(case, other, _order(case, other)))


def _is_thin(case: Case) -> bool:
    added, ordered = case.advice.for_uncertainty, case.advice.quantity
    seen, is_typed = case.demand.failures_observed, "demand_uncertainty" in case.values
    if added > 0 and seen is not None and not (case.demand.is_stated or is_typed):
        # The advice adds half a failure to a count, and that too is only there for not knowing.
        return is_thin(added + (ordered - added) * 0.5 / (seen + 0.5), ordered)
    return is_thin(added, ordered)


def _what_would_shrink(case: Case) -> Iterator[str]:
    """Name only the remedies that the case does not have yet, or that could help it."""
    part, is_counted = case.advised_part, case.history or case.demand.failures_observed is not None
    can_wait = part.on_sale_until or part.second_source_price is not None
    if is_counted and not can_wait:
        yield WHAT_WOULD_SHRINK
    elif is_counted:
        yield "Failures counted over more years or on more ships would shrink the order."
    elif not can_wait:
        yield "A better known rate would shrink the order, and so would a way to get parts later."


def _without_a_larger_order(best: Option, certain: Option) -> str:
    """Say what not knowing the rate does, where it adds nothing to the order."""
    kept = (best.quantity - best.dispose) - (certain.quantity - certain.dispose)
    more = best.cost - certain.cost
    is_dearer = more >= 0.005 and best.feasible
    if kept > 0:
        cost = Message(", and adds {} in cost", money(more)) if is_dearer else ""
        return Message(
            "Not knowing the rate keeps {} from disposal{}.", counted(kept, "spare"), cost
        )
    cost = Message(", but {} in cost", money(more)) if is_dearer else ""
    return Message("Not knowing the rate adds no parts{}.", cost)


def thin_evidence(added: int, quantity: int) -> str:
    """Say how much of an order is only there because the rate is not known."""
    return (
        f"Little is known of the failure rate, and that alone accounts for {added:,} of the "
        f"{counted(quantity, 'part')} to buy."
    )


def _own_plan(case: Case) -> str:
    own = case.course
    steps = action(case, own, ordering(own.quantity, own.dispose))
    keeps = " and keep the part" if own.option in ("no-buy", "last-buy") and not case.midway else ""
    but = "" if own.feasible else Message(", and misses {}", own.missed)
    return Message("Your plan to {}{} gives {}{}.", steps, keeps, _outcome(case, own), but)


def action(case: Case, option: Option, order: str | None = None) -> str:
    """Say what to do in a few words. `order` has other words for what happens to the stock."""
    if case.midway and not option.dispose and not option.quantity:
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
        return remark_on(option, case.advice.best)
    if option.option == "spend-budget":
        return "To compare" if brief else "For comparison"
    return "Must modify" if brief else "Not allowed: must modify"


def remark_on(rival: Neighbour | Option, best: Option) -> str:
    """Say that something else to do misses a target, or ties with the advice."""
    if not rival.feasible:
        return "Misses a target"
    return "A tie" if ties(rival, best) else ""


def _order(case: Case, option: Option) -> str:
    if option.quantity or option.dispose:
        return ordering(option.quantity, option.dispose)
    best = case.advice.best
    return "keep all stock" if best.dispose and not best.quantity else "order nothing"


def _order_with_its_price(case: Case, option: Option) -> str:
    if not option.quantity:
        return _order(case, option)
    amount = price(order_cost(case.part, option.quantity))
    modifies = option.modify_at or option.option == "modify-when-needed"
    joint = "," if modifies else ", and"
    surplus = f"{joint} dispose of {option.dispose:,} of them" if option.dispose else ""
    order = ordering(option.quantity)
    return Message("{} now, for {}{}{}", order, amount, surplus, "," if modifies else "")


def _by_method(case: Case) -> str | None:
    """Word what the chosen method says, if that is noticeably something else."""
    if case.method in ("optimal", "advice"):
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
    if quantity == best.quantity and is_tie(cost, best.cost):
        return None
    totals = Message("{} against {}", money(cost), money(best.cost))
    taken = ["the rate as certain"] * takes_rate_as_certain(case.scenario)
    taken += ["today's order as the last"] * takes_supply_as_ended(case.scenario)
    name = METHODS[case.method] + (f", which takes {' and '.join(taken)}," if taken else "")
    return Message("{} would {}, for a total of {}{}.", name, steps, totals, keeping)


def _outcome(case: Case, plan: Option) -> str:
    lowest = ""
    if case.part.availability_basis == "lowest":
        after = "" if plan.wait_availability is None else " after delivery"
        lowest = Message(" and {} at its lowest{}", share(plan.lowest_availability), after)
    elif plan.wait_availability is not None and case.part.min_availability and not plan.modify_at:
        lowest = Message(" and {} after delivery", share(plan.held_to_minimum))
    return Message(
        "{} mean availability {}{}{}, at {} total of {}",
        share(plan.availability),
        until(case.calendar),
        " or longer" if len(case.intervals) > len(case.calendar.intervals) else "",
        lowest,
        "a simulated" if plan.simulated else "an expected",
        money(plan.cost),
    )
