"""One last buy under warranty, with each of its results computed when it is first asked for."""

from collections.abc import Iterator

from lastbuy import Fault, InputError, warranty
from lastbuy.support import lazy, missing, refusal
from lastbuy_excel.reading.inputs.values import Values

_DAYS_PER_YEAR = 365.25
_SIMULATED_POINTS = 40


class Case:
    """One fleet and its results. `overruled` holds the inputs that the Products tab replaces."""

    def __init__(self, values: Values) -> None:
        self.values = values
        keys = values.pick(warranty.Fleet.model_fields)
        # A table on the Products tab goes before the lines of the Input tab.
        overruled: tuple[str, ...] = ()
        if "remaining_warranty" in keys:
            keys["remaining_warranty"] = values.listed("remaining_warranty")
            overruled = ("spread",)
        if "known_products" in keys:
            keys["known_products"] = _known_products(values)
            overruled = ("products", "spread", "remaining_warranty")
        self.overruled = [key for key in overruled if keys.pop(key, None) is not None]
        self.fleet = warranty.Fleet(**keys)
        self.method = warranty.method_for(self.fleet, values.get("method"))

    @lazy
    def best(self) -> warranty.Plan:
        return warranty.optimise(self.fleet, self.method)

    @lazy
    def plan(self) -> warranty.Plan:
        if "quantity" not in self.values:
            return self.best
        return warranty.evaluate(self.fleet, self.values["quantity"], self.method)

    @lazy
    def simulated(self) -> dict[int, warranty.Estimate]:
        """The simulated figures by quantity, for the plan's and a selection from its curve."""
        curve = self.plan.curve
        chosen = {point.quantity for point in curve[:: len(curve) // _SIMULATED_POINTS + 1]}
        quantities = sorted(chosen | {self.plan.quantity})
        found = warranty.simulate(self.plan, quantities, runs=self.values.get("runs"))
        return dict(zip(quantities, found, strict=True))

    @lazy
    def unlimited(self) -> warranty.Unlimited:
        return warranty.unlimited(self.fleet)


def _known_products(values: Values) -> list[dict[str, object]]:
    """Return the rows of the Products tab for the model, with end dates as warranty left."""
    rows = values["known_products"]
    if faults := list(_row_faults(rows)):
        raise InputError(faults)
    if "buy_date" not in values and any("warranty_end" in row for row in rows):
        raise refusal("buy_date", missing("is missing, and a warranty's end date needs it"))
    products = []
    for row in rows:
        product = {key: row[key] for key in warranty.Product.model_fields if key in row}
        if "warranty_end" in row:
            days = (row["warranty_end"] - values["buy_date"]).days
            product["warranty_left"] = max(days, 0) / _DAYS_PER_YEAR
        products.append(product)
    return products


def _row_faults(rows: list[dict[str, object]]) -> Iterator[Fault]:
    for index, row in enumerate(rows):
        if ("warranty_left" in row) == ("warranty_end" in row):
            both = ", not both" if "warranty_left" in row else ""
            yield Fault(
                f"known_products.{index}.warranty_left", f"give Warranty left or Warranty end{both}"
            )
