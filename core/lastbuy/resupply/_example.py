"""The three pump units of Rustenburg, van Houtum and Zijm (2000)."""

from lastbuy.resupply._inputs import Part, System

# Each component has its failures per year and its price in each of the three units.
_COMPONENTS = {
    "Pump": ((0.8, 2230), (0.7, 2510), (0.9, 2060)),
    "Motor": ((0.4, 3770), (0.3, 3990), (0.6, 3870)),
    "Bearing": ((6.1, 330), (5.2, 330), (4.7, 330)),
    "Seal": ((9.2, 450), (8.7, 450), (6.8, 450)),
    "Casing": ((5.4, 480), (4.5, 480), (6.7, 480)),
    "Rotor": ((4.2, 250), (3.7, 250), (3.2, 250)),
    "Stator": ((9.8, 450), (10.5, 450), (8.9, 450)),
}


def example() -> System:
    """Return the paper's 21 parts, with a budget 5% above the mean value of a year's failures.

    Returns
    -------
    System

    Examples
    --------
    >>> example().demand_mean
    50700.0
    """
    parts = tuple(
        Part(part=f"{name} {number}", failures_per_year=failures, purchase_price=price)
        for number, unit in enumerate(zip(*_COMPONENTS.values(), strict=True), 1)
        for name, (failures, price) in zip(_COMPONENTS, unit, strict=True)
    )
    return System(parts=parts, lead_time_years=0.4, min_availability=0.975, annual_budget=53_235)
