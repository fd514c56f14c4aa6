from pytest import approx

import lastbuy
from tests.core.advice.brute_force import BruteForce
from tests.core.advice.drawn import case, seeds


@seeds(0, 18, 60)
def test_every_option_with_features_combined(seed):
    part, new = case(seed, 3 + seed % 2, (0.05, 0.15, 0.3))
    # The recursion has no bursts beside the uncertain rate that a disposal is checked against.
    part = part.replace(variance_to_mean=1) if part.stock else part
    found = {option.option: option.cost for option in lastbuy.advise(part, new).options}
    assert found == approx(BruteForce(part, new).options(), rel=1e-7, abs=1e-4)
