"""The answer in words."""

from collections.abc import Iterator

from lastbuy.support import Message, counted, share
from lastbuy.warranty import Plan
from lastbuy_excel.declaration.wording import money, price
from lastbuy_excel.studies.common_sentences import cost_against, is_tie, not_used
from lastbuy_excel.studies.warranty.case import Case


def recommendation(case: Case) -> Iterator[str]:
    plan = case.plan
    fleet = counted(case.fleet.size, "new product" if case.fleet.all_new else "product")
    kind = "a simulated" if plan.method == "simulation" else "an expected"
    total = Message("{} total of {}", kind, money(plan.cost))
    served = Message("a fill rate of {}, at {}", share(plan.fill_rate), total)
    order = f"{_spares(plan)} for {fleet}"
    if plan.quantity:
        order = Message("{}, for {}", order, price(plan.quantity * case.fleet.purchase_price))
    if stock := case.fleet.stock:
        order = Message(
            "{}, {} the {:,} in stock", order, "on top of" if plan.quantity else "and use", stock
        )
    if "quantity" in case.values:
        best = case.best
        yield Message("Your plan is to buy {}.", order)
        if plan.quantity == best.quantity:
            yield Message("That is the best quantity, and gives {}.", served)
            return
        yield Message(
            "That gives {}, against {} and {} for the best (buy {}){}.",
            served,
            money(best.cost),
            share(best.fill_rate),
            _spares(best),
            ": a tie"
            if plan.feasible and plan.quantity != best.quantity and is_tie(plan.cost, best.cost)
            else "",
        )
        return
    if not plan.feasible:
        yield Message("No plan meets the targets; the nearest is to buy {}.", order)
        yield Message("That gives {}.", served)
    elif not plan.swap_ages and not plan.quantity:
        yield f"Buy none and repair every failure of {fleet}."
        yield Message("That has {}.", total)
        if stock:
            yield f"A swap never pays, not even with the {stock:,} in stock."
        if not plan.demand:
            return
    else:
        swapping = "as the tab Swap ages says"
        if plan.swap_age is not None:
            age = f"from the age of {plan.swap_age:.3g} years" if plan.swap_age else "at any age"
            swapping = f"{age}, while spares last (the tab Swap ages has the whole rule)"
        yield Message("Buy {}.", order)
        yield f"Swap a failed one {swapping}."
        yield Message("That gives {}.", served)
        yield Message("Repairing only would cost {}.", money(plan.repair_only))
    yield from _other_quantities(case)


def _other_quantities(case: Case) -> Iterator[str]:
    """Yield what one fewer and one more would cost, and how far a tie reaches beyond them."""
    plan, meets = case.plan, case.plan.meets_targets
    for point in plan.curve:
        if abs(point.quantity - plan.quantity) == 1:
            yield Message(
                "Buying {} costs {}, {} {}.",
                f"{point.quantity:,}" if point.quantity else "none",
                cost_against(point.cost, plan.cost, allowed=meets(point)),
                "with a fill rate of"
                if meets(point)
                else "and misses the targets at a fill rate of",
                share(point.fill_rate),
            )
    ties = [each.quantity for each in plan.curve if meets(each) and is_tie(each.cost, plan.cost)]
    if any(abs(quantity - plan.quantity) > 1 for quantity in ties):
        yield f"From {ties[0]:,} to {ties[-1]:,} the cost is about the same, within 1%."


def warnings(case: Case) -> Iterator[str]:
    fleet = case.fleet
    yield from case.plan.warnings
    if case.overruled:
        labels = (case.values.form.fields[key].label for key in case.overruled)
        yield f"The table on the Products tab replaces: {', '.join(labels)}."
    if not any("warranty_end" in row for row in case.values.get("known_products", ())):
        yield from not_used(case.values, "the Products tab gives no end dates", "buy_date")
    if not case.plan.demand:
        why = "no swap is expected that could find the stock empty"
        yield from not_used(case.values, why, "min_fill_rate", "min_no_stock_out")
    if (shares := fleet.remaining_warranty) and len(shares) != fleet.intervals:
        yield (
            f"The shares are read as {counted(len(shares), 'equal band')} of "
            f"warranty left, the first from 0 to {fleet.warranty_years / len(shares):.2f} years."
        )
    if ended := sum(product.count for product in fleet.known_products if not product.warranty_left):
        yield f"The warranty of {ended:,} of the products has ended; they cost nothing."
    if "quantity" in case.values and not case.plan.feasible:
        yield "Your quantity does not meet the targets."


def _spares(plan: Plan) -> str:
    return counted(plan.quantity, "spare") if plan.quantity else "none"
