"""Makes CPython's `asyncio` a board's: a task's exception is reported at once, and there is always a loop."""

import asyncio
import contextlib
import functools
import sys
from collections.abc import Callable
from typing import Any

import _link
import _rules

__tracebackhide__ = True

_loops: list[asyncio.AbstractEventLoop] = []  # the one that a program gets while none is running


def install(replace: Callable[[Any, str, Any], None]) -> None:
    base = asyncio.BaseEventLoop
    replace(asyncio.tasks, "Task", _Task)
    replace(base, "call_exception_handler", _reporting(base.call_exception_handler))
    for name, version in (
        ("get_event_loop", _get_event_loop),
        ("create_task", _create_task),
        ("run", _run),
        ("gather", _gather),
        ("wait_for", _wait_for),
    ):
        replace(asyncio, name, _on_a_board(version, getattr(asyncio, name)))
    replace(asyncio, "sleep_ms", lambda ms: asyncio.sleep(_rules.whole(ms) / 1000))
    replace(asyncio, "wait_for_ms", lambda awaitable, ms: asyncio.wait_for(awaitable, ms / 1000))
    replace(asyncio, "ThreadSafeFlag", _ThreadSafeFlag)
    _link.at_end.append(drop_loop)


def drop_loop() -> None:
    """End the tasks that a program has left on its loop, as a reset does."""
    while _loops:
        loop = _loops.pop()
        for task in asyncio.all_tasks(loop):
            task._log_destroy_pending = False  # type: ignore[attr-defined]
            with contextlib.suppress(Exception):
                task.get_coro().close()
        if not loop.is_running():
            loop.close()


class _Task(asyncio.Task[Any]):
    """CPython reports an exception that nothing awaits only when it collects the task, which may be never."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        self._waiters = 0
        super().__init__(*arguments, **options)
        super().add_done_callback(_Task._ended)

    def add_done_callback(self, callback: Any, **options: Any) -> None:
        self._waiters += _is_a_waiter(callback)
        super().add_done_callback(callback, **options)

    def remove_done_callback(self, callback: Any) -> int:
        removed = super().remove_done_callback(callback)
        self._waiters -= removed * _is_a_waiter(callback)
        return removed

    def _ended(self) -> None:
        if not self._waiters and self._log_traceback:
            self.get_loop().call_soon(self._report)  # after the program's own callbacks, which may take the exception

    def _report(self) -> None:
        if self._log_traceback:
            context = {"message": "Task exception wasn't retrieved", "exception": self.exception(), "future": self}
            self.get_loop().call_exception_handler(context)


def _is_a_waiter(callback: object) -> bool:
    """Whether a task's callback comes of `await`, `gather` or the like."""
    function = callback.func if isinstance(callback, functools.partial) else callback
    wakes_a_task = isinstance(getattr(function, "__self__", None), asyncio.Task)
    return wakes_a_task or str(getattr(function, "__module__", "")).startswith("asyncio.")


def _reporting(real: Any) -> Any:
    def call_exception_handler(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
        error = context.get("exception")
        if error is None or not _link.on_main_thread():
            real(loop, context)
        elif isinstance(error, Exception):  # any other kind has ended the program already
            _link.uncaught(error)
            if loop.get_exception_handler():
                real(loop, context)

    return call_exception_handler


def _on_a_board(version: Callable[..., Any], real: Callable[..., Any]) -> Callable[..., Any]:
    """Linux programs, other threads and installed packages keep CPython's function."""

    def either(*arguments: Any, **options: Any) -> Any:
        if _rules.board and _link.on_main_thread() and "-packages" not in sys._getframe(1).f_code.co_filename:
            return version(real, *arguments, **options)
        return real(*arguments, **options)

    return either


def _loop() -> asyncio.AbstractEventLoop:
    if running := asyncio._get_running_loop():
        return running
    if not _loops or _loops[-1].is_closed():
        _loops.append(asyncio.new_event_loop())
    return _loops[-1]


def _coroutine(awaitable: Any) -> Any:
    """MicroPython makes a task only of a coroutine. What its `gather` returns is one, and CPython's is a future."""

    async def wait() -> Any:
        return await awaitable

    if asyncio.isfuture(awaitable):
        return wait()
    if not hasattr(awaitable, "send"):
        raise TypeError("coroutine expected")
    return awaitable


def _get_event_loop(real: Any) -> asyncio.AbstractEventLoop:
    return _loop()


def _create_task(real: Any, coro: Any, **options: Any) -> Any:
    return _loop().create_task(_coroutine(coro), **options)


def _run(real: Any, main: Any, **options: Any) -> Any:
    if _loops and not (_loops[-1].is_running() or _loops[-1].is_closed()):  # it may have tasks already
        return _loops[-1].run_until_complete(_coroutine(main))
    return real(_coroutine(main), **options)


def _gather(real: Any, *awaitables: Any, **options: Any) -> Any:
    checked = [each if asyncio.isfuture(each) else _coroutine(each) for each in awaitables]
    return real(*(asyncio.ensure_future(each, loop=_loop()) for each in checked), **options)


def _wait_for(real: Any, awaitable: Any, timeout: float | None) -> Any:
    return real(awaitable if asyncio.isfuture(awaitable) else _coroutine(awaitable), timeout)


class _ThreadSafeFlag(asyncio.Event):
    async def wait(self) -> Any:
        await super().wait()
        self.clear()
