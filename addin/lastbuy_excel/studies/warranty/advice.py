"""The answer in words."""

from collections.abc import Iterator

from lastbuy.support import Message, counted, share
from lastbuy.warranty import Plan
from lastbuy_excel.declaration.wording import money, price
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
    if "quantity" in case.values:
        best = Message("{} and {}", money(case.best.cost), share(case.best.fill_rate))
        yield Message("Your plan is to buy {}.", order)
        yield Message(
            "That gives {}, against {} for the best (buy {}).", served, best, _spares(case.best)
        )
    elif not plan.feasible:
        yield Message("No plan meets the targets; the nearest is to buy {}.", order)
        yield Message("That gives {}.", served)
    elif not plan.quantity:
        yield f"Buy none and repair every failure of {fleet}."
        yield Message("That has {}.", total)
    else:
        swapping = (
            "as the tab Swap ages says"
            if plan.swap_age is None
            else f"from the age of {plan.swap_age:.3g} years (the tab Swap ages has the whole rule)"
        )
        yield Message("Buy {}.", order)
        yield f"Swap a failed one {swapping}."
        yield Message("That gives {}.", served)
        yield Message("Repairing only would cost {}.", money(case.repair_only))


def warnings(case: Case) -> Iterator[str]:
    fleet = case.fleet
    yield from case.plan.warnings
    if case.overruled:
        labels = (case.values.form.fields[key].label for key in case.overruled)
        yield f"The table on the Products tab replaces: {', '.join(labels)}."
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
