"""What to do when a part goes out of production: numbers in, frozen results out.

Each package defines its own words. It only uses those that stand above it here:

buy           The last time buy of one part, with repair.
modification  What it costs to replace that part by a new one.
advice        Every option for one part on equal terms, and the one to take.
sensitivity   How a decision moves when its inputs do.
parts         A list of parts, which may share a budget or a modification.
history       Demand estimated from past failures, and a back-test of plans on them.

`lifecycle`, `resupply` and `warranty` are models of their own. `support` is for front ends. The
private modules beside them hold what the models share, such as inputs, errors and long runs.

>>> import lastbuy
>>> lastbuy.optimise(lastbuy.examples.brake_chopper()).summary()
'Buy 2: expected cost 96,020.77, availability 93.90% (thesis).'
"""

from lastbuy import examples
from lastbuy._calendar import Calendar
from lastbuy._errors import Fault, InputError, TooLargeError
from lastbuy._fleet import Fleet, Ship
from lastbuy._running import watch
from lastbuy._version import __version__
from lastbuy.advice._advise import Advice, advise
from lastbuy.advice._neighbours import Neighbour
from lastbuy.advice._option import Option
from lastbuy.advice._outcomes import Outcome
from lastbuy.advice._scenario import Decision, Scenario
from lastbuy.advice._timing import time_modification
from lastbuy.buy._frontier import frontier
from lastbuy.buy._solve import evaluate, optimise
from lastbuy.buy._uncertain import RatePoint, RateUncertainty, uncertain_rate
from lastbuy.buy.engines.simulation._simulation import Risk
from lastbuy.buy.part._demand import Demand
from lastbuy.buy.part._inputs import Part, PriceBreak, from_interval
from lastbuy.buy.part._method import Method, methods_for
from lastbuy.buy.part._trend import demand_over_time
from lastbuy.buy.plan._figures import Costs, Point, Profile
from lastbuy.buy.plan._result import Plan
from lastbuy.buy.plan._states import States
from lastbuy.buy.plan._workshop import Instruction, Step
from lastbuy.modification._inputs import Modification
from lastbuy.modification._result import Moment, Timing, Upkeep
from lastbuy.parts._result import BudgetPoint, Group, PartAdvice, PartPlan, PartsPlan
from lastbuy.parts._solve import plan_parts
from lastbuy.sensitivity._solve import Swing, TurningPoint, sweep, tornado, turning_points

__all__ = [
    "Advice",
    "BudgetPoint",
    "Calendar",
    "Costs",
    "Decision",
    "Demand",
    "Fault",
    "Fleet",
    "Group",
    "InputError",
    "Instruction",
    "Method",
    "Modification",
    "Moment",
    "Neighbour",
    "Option",
    "Outcome",
    "Part",
    "PartAdvice",
    "PartPlan",
    "PartsPlan",
    "Plan",
    "Point",
    "PriceBreak",
    "Profile",
    "RatePoint",
    "RateUncertainty",
    "Risk",
    "Scenario",
    "Ship",
    "States",
    "Step",
    "Swing",
    "Timing",
    "TooLargeError",
    "TurningPoint",
    "Upkeep",
    "__version__",
    "advise",
    "demand_over_time",
    "evaluate",
    "examples",
    "from_interval",
    "frontier",
    "methods_for",
    "optimise",
    "plan_parts",
    "sweep",
    "time_modification",
    "tornado",
    "turning_points",
    "uncertain_rate",
    "watch",
]
