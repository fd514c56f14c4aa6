"""One part of a list: its rows for its best order, or for each order that could be it."""

import math
from collections.abc import Iterator

from lastbuy._lazy import lazy
from lastbuy.advice._advise import choose, order_if_certain
from lastbuy.advice._option import Option
from lastbuy.advice._pricer import Pricer
from lastbuy.advice._scenario import Scenario
from lastbuy.advice._solver import Solver
from lastbuy.advice._timing import timing_warnings
from lastbuy.advice._warnings import warnings_about
from lastbuy.buy._solve import search_for
from lastbuy.buy.curves._choice import Goal
from lastbuy.buy.part._order import HALF_A_CENT, order_cost, possible
from lastbuy.buy.plain._batch_kernel import SOON, WATCHED
from lastbuy.buy.plan._figures import Point
from lastbuy.buy.problem._arrays import RISK
from lastbuy.parts._row import Offer, Row, short_of_money
from lastbuy.parts._split import Aim


def offer(scenario: Scenario, aim: Aim, budget: float | None, enough: float) -> Offer:
    """Return the offer of a part that is in no group."""
    return Planner(scenario, aim, budget, enough).offer()


class Planner:
    """The maker of one part's offers.

    Without a shared budget an offer holds only the best order; with one, each that could be best.
    """

    def __init__(self, scenario: Scenario, aim: Aim, budget: float | None, enough: float) -> None:
        """Prepare the offers. No dearer order is offered once the availability is `enough`."""
        self._solver, self._part, self._new = Solver(scenario), scenario.part, scenario.modification
        self._own, self._advised = self._solver.own_pricer, self._solver.advice_pricer
        self._quantity, self._aim, self._enough = scenario.quantity, aim, enough
        self._is_advice = scenario.method == "advice"
        self._budget = budget if scenario.quantity is None else None

    def offer(self) -> Offer:
        """Return the offer of a part that is free to choose its own date to modify."""
        own, advised = self._own, self._advised
        plans, options = [], []
        for order, goal in self._orders():
            if own.may_keep:
                plans.append(own.keep("last-buy", order, goal, dispose=self._is_advice))
                options.append(advised.keep("last-buy", order, goal, dispose=True))
            if (schedule := advised.schedule) and goal:
                dates = range(schedule.first, schedule.last + 1)
                bridges = (advised.modify(date, order, goal) for date in dates)
                fitting = (each for each in bridges if each.feasible)
                options += sorted(fitting, key=lambda each: -each.availability)[:1]
            elif schedule:
                plans.append(own.best_date(order))
                options.append(advised.best_date(order))
                if in_reserve := advised.when_needed(order, options[-1]):
                    options.append(in_reserve)
        advice = self._ranked([self._best_advice(), *map(self._advice, options)])
        if self._is_advice:
            return advice, advice
        return self._ranked([self._best_plan(), *map(self._plan, plans)]), advice

    def offer_at(self, date: int) -> Offer:
        """Return the offer for modifying after `date` intervals; from the horizon on, for never."""
        orders, own = [(self._quantity, None), *self._orders()], self._own
        plans = (
            own.modify(date, *each) if date < self._part.horizon else own.keep("last-buy", *each)
            for each in orders
        )
        options = (self._advised.modify(date, *each) for each in orders)
        advice = self._ranked([*map(self._advice, options)])
        return advice if self._is_advice else self._ranked([*map(self._plan, plans)]), advice

    def _ranked(self, rows: list[Row]) -> list[Row]:
        """Mark the rows that miss a target as last resorts, if the first and best does not.

        If that misses one too, only the cheaper rows are marked.
        """
        best, *others = rows
        found = [best]
        for row in others:
            if best.feasible and not row.feasible:
                budget = self._part.budget
                is_over = budget is not None and row.cost > budget
                missed = None if is_over else self._part.min_availability
                warnings = short_of_money(missed), *row.warnings[1:]
                row = row._replace(is_last_resort=True, warnings=warnings)
            elif not best.feasible and row.cost < best.cost:
                row = row._replace(is_last_resort=True)
            found.append(row)
        return found

    def _orders(self) -> Iterator[tuple[int, Goal | None]]:
        """Yield the orders that a shared budget could lead to, each maybe with its own goal."""
        if self._budget is None:
            return
        part, advised = self._part, self._advised
        most = max(
            self._solver.kept.quantity, advised.keep("last-buy", None, dispose=True).quantity
        )
        limit = self._budget
        if self._aim == "cost":
            limit = min(limit, order_cost(part, float(most)))
        # The aim availability spares no cost, up to the part's own budget.
        most_available = Goal(math.inf if part.budget is None else part.budget, None)
        for order in possible(part, advised.search.problem.most_quantity).tolist():
            if order_cost(part, float(order)) > limit + HALF_A_CENT:
                continue
            yield order, None
            if self._aim == "availability":
                yield order, most_available
                if self._own.search.best(most_available, order).availability >= self._enough:
                    if not part.price_breaks:
                        return
                    limit = order_cost(part, float(order))  # A larger order may cost less.

    def _best_plan(self) -> Row:
        own, part, quantity = self._own, self._part, self._quantity
        if own.schedule and _changes(best := own.best_date(quantity, or_never=True)):
            return self._plan(best)
        row = self._plan(own.keep("last-buy", quantity))
        if part.budget is None or part.min_availability is not None:
            return row
        if (cheapest := own.search.best(Goal(None, None), quantity)).cost >= row.cost:
            return row
        spent = (
            f"Keeping it spends the budget; the cheapest is to buy {cheapest.quantity:,}, for "
            f"{cheapest.cost:,.2f}."
        )
        return row._replace(warnings=(*row.warnings, spent))

    def _best_advice(self) -> Row:
        part, quantity = self._advised.part, self._quantity
        best, left_out = self._chosen
        row = self._advice(best, left_out)
        if not part.demand_uncertainty or not best.quantity:
            return row
        certain = order_if_certain(self._advised, quantity, left_out)
        return row._replace(for_uncertainty=best.quantity - certain)

    def _plan(self, option: Option) -> Row:
        if _changes(option):
            kept, warnings = self._solver.kept, timing_warnings(self._own, option)
            if self._part.budget is not None and option.cost > self._part.budget:
                warnings += ("This plan exceeds the part's budget.",)
        else:
            assert option._plan
            kept, warnings = option._plan, option._plan.warnings
        point = Point(kept.quantity, kept.cost, kept.availability)
        return self._row(option, warnings)._replace(kept=point)

    def _advice(self, option: Option, left_out: tuple[str, ...] = ()) -> Row:
        row = self._row(option, (*warnings_about(option), *left_out))
        no_buy_cost, at_risk_from = self._no_buy
        orders_nothing = row.option == "no-buy" and not self._advised.part.on_sale_until
        missing = 0.0 if orders_nothing else no_buy_cost - row.cost
        return row._replace(at_risk_from=at_risk_from, cost_of_missing=missing)

    def _row(self, option: Option, warnings: tuple[str, ...]) -> Row:
        kind, new = option.option, self._new
        if kind == "last-buy" and not option.quantity and not option.dispose:
            kind = "no-buy"
        elif kind == "bridge" and new and option.modify_at == 1 + (new.preparation or 0):
            kind = "modify-now"
        return Row(
            option=kind,
            quantity=option.quantity,
            dispose=option.dispose,
            modify_at=option.modify_at,
            cost=option.cost,
            availability=option.availability,
            lowest_availability=option.lowest_availability,
            purchase=order_cost(self._part, float(option.quantity)),
            investment=new.investment if new and option.modify_at else 0.0,
            feasible=option.feasible,
            costs=option.costs,
            modification_cost=option.modification_cost,
            chance_of_modifying=option.chance_of_modifying,
            warnings=warnings,
            kept=Point(option.quantity, option.cost, option.availability),
            order_at_deadline=option.order_at_deadline,
            declined=option.declined if self._part.harvest else 0,
            uncovered_from=option.uncovered_from,
            shortfall=self._shortfall(option),
        )

    def _shortfall(self, option: Option) -> float:
        if option.feasible:
            return 0.0
        budget, target = self._part.budget, self._part.min_availability or 0
        over = 1 if budget is None else option.cost / max(budget, HALF_A_CENT)
        return math.log(max(target / max(option.held_to_minimum, 1e-300), 1) * max(over, 1))

    @lazy
    def _chosen(self) -> tuple[Option, tuple[str, ...]]:
        return choose(self._advised, self._quantity)

    @lazy
    def _no_buy(self) -> tuple[float, int | None]:
        """The cost of buying nothing, and the first interval that is then at risk."""
        part, search = self._advised.part, self._advised.search
        if part.on_sale_until:  # Missing the deadline is to order nothing then either.
            search = search_for(part.replace(on_sale_until=0), "optimal", None)
        search = search.awaiting(0)
        quick = part.min_availability is None and not search.problem.outruns_its_state
        if (
            quick
            and not part.on_sale_until
            and search.is_small(Goal(None, None))
            and (soon := search.curve.start(search.problem.stock, SOON)) is not None
        ):
            for interval, risk in enumerate(soon[:, RISK].tolist(), 1):
                if 1 - risk < WATCHED:  # That is usual, and the rest need not be followed.
                    return float(search.curve.cost[search.problem.stock]), interval
        goal = Goal(None, part.min_availability)
        advised, _ = self._chosen
        # Beside an order, this only ranks the watch list, so a coarse forecast will do.
        if advised.quantity and not search.is_small(goal):
            search = search.coarser
        option = Pricer(search, None).keep("no-buy", 0)
        return option.cost, option.first_below(part.min_availability or WATCHED, part.on_sale_until)


def _changes(option: Option) -> bool:
    """Say whether an option does more than keep the part and its stock."""
    return bool(option.modify_at or option.dispose)
