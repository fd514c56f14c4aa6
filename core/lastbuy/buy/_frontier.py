"""What each level of availability costs at the least."""

from lastbuy._running import first_of, report
from lastbuy.buy._solve import search_for
from lastbuy.buy.curves._choice import ROUNDING, Goal
from lastbuy.buy.part._inputs import Part
from lastbuy.buy.part._method import Method
from lastbuy.buy.plan._figures import Point
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.problem._minimum import is_plain_mean
from lastbuy.buy.search._disposal import AS_ADVISED, KEEP_ALL

# Fewer targets are searched as a case grows, to keep the wait to seconds.
_TARGETS = (
    0.5,
    0.6,
    0.7,
    0.8,
    0.85,
    0.9,
    0.92,
    0.94,
    0.95,
    0.96,
    0.97,
    0.975,
    0.98,
    0.985,
    0.99,
    0.993,
    0.995,
    0.998,
    0.999,
)
_FEW_TARGETS = (0.8, 0.9, 0.95, 0.99, 0.999)
_LARGE, _COARSE_ABOVE = 3e7, 2e8
_SOLVES = 300  # It takes fewer, but a frontier is not worth the longest wait.


def frontier(part: Part, method: Method = "optimal") -> tuple[Point, ...]:
    """Return the cheapest plan, then the cheapest for a series of availabilities up to 99.9%.

    `optimal` varies the repair rule as well as the quantity, by pricing stock-outs: its points are
    the best found that way, and a plan between two prices can be missed. The part's own budget and
    minimum availability play no role. In a large case the figures are from a coarse forecast.

    Parameters
    ----------
    part, method
        The part and the method, as `optimise` takes them.

    Returns
    -------
    tuple of Point
        The plans, rising in cost and availability.

    Raises
    ------
    InputError
        If `optimise` would raise it.

    Examples
    --------
    >>> import lastbuy
    >>> [point.quantity for point in frontier(lastbuy.examples.brake_chopper(), "thesis")]
    [2, 3, 4, 5, 6, 7, 8, 9]
    """
    # The forecast is then fine enough for the highest target.
    search = search_for(part.replace(min_availability=_TARGETS[-1]), method, None)
    large = search.problem.on_grid or search.problem.outruns_its_state or search.work > _LARGE
    large |= search.problem.minimum.in_every_interval and not search.tops_up and search.has_rules
    targets = _FEW_TARGETS if large else _TARGETS
    if search.work > _COARSE_ABOVE or search.problem.outruns_its_state:
        search = search.coarser
    disposal = AS_ADVISED if method == "advice" else KEEP_ALL
    is_plain = is_plain_mean(search.problem.part) and not (part.shelf_life or part.harvest)
    question = search.question(None, disposal)

    def cheapest(goal: Goal) -> Plan:
        if not search.is_drafted(goal) and is_plain:
            plan = Plan._of(question.find(goal), method)
            if not search.stricter(disposal, plan._opening):
                return plan
        return search.best(goal, None, disposal)

    solves = _SOLVES if search.method == "optimal" else len(_TARGETS)
    with first_of(solves, "", "Ask for one minimum availability at a time."):
        plans = [cheapest(Goal(None, None))]
    for done, target in enumerate(targets):
        report("Tracing the frontier", done / len(targets))
        if plans[-1]._reached < target - ROUNDING:
            plan = cheapest(Goal(None, target))
            if plan.availability > plans[-1].availability:
                plans.append(plan)
    return tuple(Point(plan.quantity, plan.cost, plan.availability) for plan in plans)
