"""Spreads the same work for many students over the processor's cores."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from itertools import chain
from typing import Any, TypeVar, cast

T = TypeVar("T")
R = TypeVar("R")

_WORTH_SPREADING = 40
_MOST_WORKERS = 8
_BATCH = 10
_worker: _Worker


def mapped(work: Callable[[T], R], items: Sequence[T]) -> Iterator[R]:
    return in_batches(lambda batch: [*map(work, batch)], items)


def in_batches(
    work: Callable[[Sequence[T]], Sequence[R]], items: Sequence[T], *, is_slow: bool = False
) -> Iterator[R]:
    """The results in order. `work` must change nothing that the caller needs afterwards.

    Workers are forked, so that they inherit the plugins and the items. That is safe only on Linux.
    """
    size = 1 if is_slow else _BATCH
    starts = range(0, len(items), size)

    def batch_from(start: int) -> Sequence[R]:
        return work(items[start : start + size])

    workers = min(len(os.sched_getaffinity(0)), _MOST_WORKERS) if sys.platform == "linux" else 1
    if workers < 2 or len(items) < (2 if is_slow else _WORTH_SPREADING):
        yield from chain.from_iterable(map(batch_from, starts))
        return
    gc.freeze()  # or each worker's collector would copy every page that they share
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _adopt, (batch_from,))
    try:
        yield from chain.from_iterable(pool.map(_do, starts))
    except BaseException:
        for each in set(multiprocessing.active_children()) - others:
            with suppress(ProcessLookupError):
                os.kill(cast(int, each.pid), signal.SIGINT)
        raise
    finally:
        pool.shutdown(cancel_futures=True)
        gc.unfreeze()


class _Worker:
    """Ctrl-C ends the batch at hand and all later ones, but leaves the pool to wind up."""

    def __init__(self, work: Callable[[int], Sequence[Any]]) -> None:
        self._work, self._is_busy, self._is_stopped = work, False, False

    def __call__(self, start: int) -> Sequence[Any]:
        try:
            self._is_busy = True
            if self._is_stopped:
                raise KeyboardInterrupt
            return self._work(start)
        finally:
            self._is_busy = False

    def stop(self, number: int, frame: object) -> None:
        was_busy, self._is_busy, self._is_stopped = self._is_busy, False, True
        if was_busy:
            raise KeyboardInterrupt


def _adopt(work: Callable[[int], Sequence[Any]]) -> None:
    global _worker
    _worker = _Worker(work)
    signal.signal(signal.SIGINT, _worker.stop)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _do(start: int) -> Sequence[Any]:
    return _worker(start)
