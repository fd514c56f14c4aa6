"""Truncation, threads, progress, and the limits of size and time."""

import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from pytest import approx

import lastbuy
from lastbuy import _jit, _stopwatch
from lastbuy._running import check_size, count_work, first_of, report, run
from lastbuy.buy._solve import solve
from lastbuy.support import OutOfTime, time_allowed

CHOPPER = lastbuy.examples.brake_chopper()
HUGE = CHOPPER.replace(demand=25, horizon=200)


@pytest.mark.parametrize("method", ["thesis", "optimal", "base-stock"])
@pytest.mark.parametrize(
    ("demand", "horizon"), [(0.125, 44), (2, 44), (10, 120), (25, 200), (0.125, 600)]
)
def test_tighter_truncation_moves_no_cost(method, demand, horizon):
    part = CHOPPER.replace(demand=demand, horizon=horizon)
    usual, tight = lastbuy.optimise(part, method), solve(part, method, None, None, 1e-25)
    assert (usual.quantity, usual.cost) == (tight.quantity, approx(tight.cost, rel=1e-9))
    for quantity in 0, usual.quantity // 2, 2 * usual.quantity:
        assert lastbuy.evaluate(part, quantity, method).cost == approx(
            solve(part, method, quantity, None, 1e-25).cost, rel=1e-9
        )


def test_calls_from_several_threads_at_once():
    def figures(demand):
        plan = lastbuy.optimise(CHOPPER.replace(demand=demand))
        return plan.quantity, plan.cost, plan.curve

    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(figures, [0.125, 2] * 16))
        shared = lastbuy.optimise(CHOPPER.replace(demand=2))
        curves = list(pool.map(lambda _: shared.curve, range(8)))
    assert results == results[:2] * 16
    assert [result[1] for result in results[:2]] == approx([96_020.77, 813_384.37], abs=0.05)
    assert curves == [results[1][2]] * 8


def test_the_number_of_threads_changes_nothing(monkeypatch):
    simulated = CHOPPER.replace(demand=1, repair_mode="batch", repair_lead_time=2)
    answers = set()
    for threads in "1", "2", "5":
        monkeypatch.setenv("LASTBUY_THREADS", threads)
        plans = lastbuy.optimise(HUGE), lastbuy.optimise(simulated, "base-stock")
        answers.add(tuple((plan.quantity, plan.cost, plan.availability) for plan in plans))
    assert len(answers) == 1


def test_a_long_run_reports_progress_and_can_be_stopped():
    seen = []

    def stop(task, fraction):
        seen.append(fraction)
        raise KeyboardInterrupt

    plan = lastbuy.optimise(HUGE, "optimal")
    with pytest.raises(KeyboardInterrupt), lastbuy.watch(stop):
        plan.simulate(1_000_000)  # a minute's work
    assert seen[0] < 0.5


def test_a_table_of_many_large_solves_is_refused_after_the_first():
    any_time = lastbuy.examples.brake_chopper_modification().replace(latest=None)
    with pytest.raises(lastbuy.TooLargeError, match="earlier latest interval"):
        lastbuy.time_modification(CHOPPER.replace(horizon=2400), any_time)
    with pytest.raises(lastbuy.TooLargeError, match="one minimum availability at a time"):
        lastbuy.frontier(CHOPPER.replace(demand=20, repair_mode="batch"))


@pytest.mark.parametrize("method", ["thesis", "optimal"])
def test_too_large_is_refused_before_memory_is_taken(method):
    tracemalloc.start()
    with pytest.raises(lastbuy.TooLargeError, match="longer intervals"):
        lastbuy.optimise(CHOPPER.replace(demand=1e5, horizon=2000), method)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e6


@pytest.fixture
def clock(monkeypatch):
    """Time passes only when a test says so."""
    clock = SimpleNamespace(seconds=0.0)
    monkeypatch.setattr(_stopwatch, "monotonic", lambda: clock.seconds)
    monkeypatch.setattr(_stopwatch, "_skipped", 0.0)
    return clock


@pytest.mark.parametrize(
    "announce",
    [
        lambda work: check_size("", work, 0, ""),
        count_work,
        lambda work: run("", [lambda progress: None], 1, work),
    ],
)
def test_time_spent_and_work_announced_must_fit_together(clock, announce):
    with time_allowed(3):
        announce(6e9)
        clock.seconds = 2
        with pytest.raises(OutOfTime):
            announce(6e9)
    announce(1e11)


def test_the_clock_stops_work_that_was_not_announced(clock):
    with time_allowed(3):
        report("", 0)
        clock.seconds = 3.1
        with pytest.raises(OutOfTime):
            report("", 0.5)


def test_jobs_side_by_side_take_less_time(clock, monkeypatch):
    monkeypatch.setenv("LASTBUY_THREADS", "4")
    with time_allowed(3):
        run("", [lambda progress: None] * 4, 1, 6e9)
        with pytest.raises(OutOfTime):
            run("", [lambda progress: None] * 8, 1, 6e9)


@pytest.mark.parametrize("inner", [1, 2])
def test_the_first_of_many_solves_shows_the_time_of_the_rest(clock, inner):
    def first(count):
        with time_allowed(3), first_of(count, "", ""), first_of(inner, "", ""):
            count_work(2e9)

    first(5)
    with pytest.raises(OutOfTime):
        first(6)


def test_what_no_button_could_solve_is_refused_and_not_put_off(clock):
    with time_allowed(3), pytest.raises(lastbuy.TooLargeError):
        check_size("", 1e12, 0, "")


def test_loading_and_compiling_a_kernel_take_no_time(clock, monkeypatch):
    from numba.core import event

    def slowly(*arguments, compile=_jit._compile):
        clock.seconds += 10
        return compile(*arguments)

    class Slow(event.Listener):
        def on_start(self, _):
            clock.seconds += 10

        on_end = on_start

    monkeypatch.setattr(_jit, "_compile", slowly)
    monkeypatch.setattr(_jit, "_declared", [])
    with time_allowed(3), event.install_listener("numba:compile", Slow()):
        assert _jit.kernel(eval("lambda: 1"))() == 1  # without a file, it is never cached
        report("", 1)
    assert clock.seconds >= 30


def test_a_new_process_answers_from_the_cache_without_the_compiler():
    lastbuy.optimise(lastbuy.examples.brake_chopper()).simulate(10)  # fills the cache
    script = (
        "import sys, lastbuy; plan = lastbuy.optimise(lastbuy.examples.brake_chopper());"
        "plan.simulate(10); print(round(plan.cost, 2), 'numba.np.polynomial' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["96020.77", "False"], done.stderr


def test_loading_the_kernels_of_a_modification_in_reserve_imports_no_linear_algebra():
    script = (
        "import sys, lastbuy; from lastbuy import examples;"
        "part = examples.brake_chopper().replace(demand_uncertainty=0.5, min_availability=0.95);"
        "new = examples.brake_chopper_modification().replace(preparation=2);"
        "print(lastbuy.advise(part, new).options[-1].option, 'scipy.linalg' in sys.modules)"
    )
    for _ in range(2):  # the first fills the cache
        done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["modify-when-needed", "False"], done.stderr
