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
from itertools import chain
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")

_WORTH_SPREADING = 40
_MOST_WORKERS = 8
_BATCH = 10
_work: Callable[[Any], Any]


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
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _adopt, (batch_from,))
    try:
        yield from chain.from_iterable(pool.map(_do, starts))
    finally:
        pool.shutdown(cancel_futures=True)
        gc.unfreeze()


def _adopt(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to deal with
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _do(item: Any) -> Any:
    return _work(item)
