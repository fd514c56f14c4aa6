"""The example in the template: the thesis's brake chopper."""

from lastbuy_excel.studies.last_time_buy.inputs import USUAL_UNITS

_NEW_PART = {
    "investment": 100_000,
    "latest": 17,
    "demand": 0.125,
    "replacement_cost": 15_000,
    "holding_cost of price per year": 0.15,
    "backorder_cost per year": 50_000,
    "lead_time": 1,
}
EXAMPLE = {
    "part": "Brake chopper",
    "interval_months": 3,
    "horizon": 44,
    "demand": 0.125,
    "purchase_price": 14898.97,
    "holding_cost of price per year": 0.15,
    "repair_cost of price": 0.40,
    "repair_yield": 5 / 6,
    "backorder_cost per year": 50_000,
    "salvage_value of price": 0.10,
    "interest_rate per year": 0.05,
    "consider_modification": True,
    "modification": _NEW_PART,
    "failures_observed": 6,
    "observed_years": 12,
    "mission_types": {"Harbour": 0.125, "Humanitarian": 0.25, "Piracy": 0.375},
    "sweep_input": "Repair yield",
    **USUAL_UNITS,
}

OTHER_KERNELS: tuple[dict[str, object], ...] = (
    {
        "method": "optimal",
        "repair_mode": "batch",
        "second_source_price": 50_000,
        "modification": {**_NEW_PART, "preparation": 2},
        "failures_observed": None,
        "observed_years": None,
    },
    {"min_availability": 0.95, "modification": {**_NEW_PART, "preparation": 2}},
    {"method": "optimal", "repairable": False},
    {"min_availability": 0.95, "availability_basis": "lowest", "storage_loss per year": 0.02},
    {"horizon": 4, "storage_loss per year": 0.02, "consider_modification": False},
    {"min_availability": 0.95, "second_source_price": 50_000, "second_source_until": 8},
)
"""Changes to the example that need other kernels, so that installing compiles those too."""
