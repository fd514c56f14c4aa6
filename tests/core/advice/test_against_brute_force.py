from pytest import approx

import lastbuy
from tests.core.advice.brute_force import BruteForce
from tests.core.advice.drawn import case, seeds, with_calendar


def check(part, new):
    # The recursion has no bursts beside the uncertain rate that a disposal is checked against.
    part = part.replace(variance_to_mean=1) if part.stock else part
    if part.harvest:  # One number says how much of it to take, which is exact for one ship.
        first = next((at for at, count in enumerate(part.harvest) if count), 0)
        part = part.replace(
            harvest=[count * (at == first) for at, count in enumerate(part.harvest)]
        )
    found = {option.option: option.cost for option in lastbuy.advise(part, new).options}
    expected = BruteForce(part, new).options()
    if found["no-buy"] == found["last-buy"]:  # That is one plan, which may decline a harvest.
        del found["no-buy"], expected["no-buy"]
    assert found == approx(expected, rel=1e-7, abs=1e-4)


@seeds(0, 12, 60)
def test_every_option_with_features_combined(seed):
    check(*case(seed, 3 + seed % 2, (0.05, 0.15, 0.3)))


@seeds(100, 10, 150)
def test_every_option_with_the_calendar_too(seed):
    part, new = case(seed, 3, (0.05, 0.15, 0.3))
    if not part.repair_yield and part.second_source_price is None:
        part = part.replace(repair_lead_time=1)
    part = with_calendar(part, seed)
    if part.on_sale_until and not part.repair_yield:  # Its later orders take the delivery time.
        part = part.replace(delivery_time=min(part.delivery_time, 1))
    check(part, new)
