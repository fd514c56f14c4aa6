"""The one way that a function becomes a numba kernel."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from lastbuy import _stopwatch

Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_lock = threading.RLock()
_declared: list["_Kernel"] = []
_LEAF = {"no_cpython_wrapper": True, "_nrt": False}


class _Kernel:
    """A kernel that imports numba at its first call, so that a refusal never waits for that."""

    def __init__(self, function: Callable[..., Any], **options: bool) -> None:
        self._function, self._options = function, options
        self._dispatcher: Any = None
        _declared.append(self)

    def __call__(self, *arguments: Any) -> Any:
        return (self._dispatcher or self.dispatcher())(*arguments)

    def dispatcher(self) -> Any:
        with _lock:
            if self._dispatcher is None:
                _stopwatch.hold()
                try:
                    self._resolve_callees()
                    self._dispatcher = _compile(self._function, self._options)
                finally:
                    _stopwatch.release()
            return self._dispatcher

    def _resolve_callees(self) -> None:
        # numba can only call what it finds as a dispatcher among the function's globals.
        names = self._function.__globals__
        for name in self._function.__code__.co_names:
            if isinstance(names.get(name), _Kernel):
                names[name] = names[name].dispatcher()


def _compile(function: Callable[..., Any], more: dict[str, bool]) -> Any:
    import numba

    _hold_the_stopwatch_while_compiling()
    # `contract` allows fused multiply-adds and nothing that reorders a sum.
    options = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}, **more}
    options["no_cfunc_wrapper"] = True
    try:
        dispatcher = numba.njit(cache=True, **options)(function)
    except RuntimeError:  # No cache folder is writable, so every process compiles.
        dispatcher = numba.njit(**options)(function)
    # numba would compile a kernel anew for each constant that another kernel passes to it.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda arguments, keywords: template(
        tuple(map(numba.types.unliteral, arguments)), keywords
    )
    with suppress(AttributeError, ImportError):  # Another numba then loads in its own way.
        _load_without_the_compiler(dispatcher._cache)
    return dispatcher


@cache
def _hold_the_stopwatch_while_compiling() -> None:
    """Listen for numba's compiler lock, which it also takes to load a kernel."""
    from numba.core import event

    class Holder(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            _stopwatch.hold()

        def on_end(self, _: object) -> None:
            _stopwatch.release()

    event.register("numba:compiler_lock", Holder())


def _load_without_the_compiler(cache: Any) -> None:
    """Keep numba from importing its compiler, and scipy.linalg, before it looks in the cache.

    That is a third of the wait for a first answer. A cached kernel only needs the runtime, unless
    it hashes text.
    """
    from numba.core.runtime import rtsys

    start, load, guard = (
        rtsys.initialize,
        cache._load_overload,
        cache._guard_against_spurious_io_errors,
    )

    def load_overload(signature: object, context: object) -> object:
        start(context)
        with guard():
            return load(signature, context)
        return None  # The guard has swallowed an error.

    cache.load_overload = load_overload


def kernel(function: _Function) -> _Function:
    """Compile `function` at its first call: cached on disk, and free of the GIL.

    Kernels never use `parallel=True`, whose default threading layer aborts the process when two
    threads call at once; `lastbuy._running.run` spreads them over the cores instead.
    """
    return cast(_Function, _Kernel(function))


def inner(function: _Function) -> _Function:
    """Make a kernel that only kernels call. Without an entry from Python, it compiles sooner."""
    return cast(_Function, _Kernel(function, no_cpython_wrapper=True))


def leaf(function: _Function) -> _Function:
    """Make an inner kernel that creates no array, and so is spared the counting of references."""
    return cast(_Function, _Kernel(function, **_LEAF))


def inlined(function: _Function) -> _Function:
    """Make a leaf for hot loops, where passing its arrays would take longer than its own work."""
    return cast(_Function, _Kernel(function, **_LEAF, forceinline=True))


def cache_folders() -> list[Path]:
    """Return the folders where numba keeps the imported kernels; none if it can write nowhere."""
    paths = {each.dispatcher().stats.cache_path for each in _declared}
    return sorted(Path(path) for path in paths if path)
