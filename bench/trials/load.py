"""Clients that go on in the background while a trial does something to their servers."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager


@contextmanager
def repeating(*steps: Callable[[], object], pause: float) -> Iterator[Callable[[], bool]]:
    """Repeats each step in a thread of its own. Gives a test of whether one has failed, and raises that at the end."""
    over = threading.Event()

    def repeat(step: Callable[[], object]) -> None:
        while not over.wait(pause):
            step()

    with ThreadPoolExecutor(len(steps)) as pool:
        loops = [pool.submit(repeat, step) for step in steps]
        try:
            yield lambda: any(loop.done() for loop in loops)
        finally:
            over.set()
    for loop in loops:
        loop.result()
