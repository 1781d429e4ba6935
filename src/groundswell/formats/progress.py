"""How far the reading has come, for whoever listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

Listener = Callable[[float | None], None]
"""Hears the share of the input that has been read, and None when the reading ends."""


@dataclass
class Meter:
    listen: Listener
    total: int = 0
    """The bytes in all files of an export; 0 while a lone file is read."""
    done: int = 0
    """The bytes in those that are finished."""

    def reach(self, position: int, size: int) -> None:
        self.listen(min((self.done + position) / (self.total or size or 1), 1))

    def end(self) -> None:
        self.total = self.done = 0
        self.listen(None)


METER: ContextVar[Meter | None] = ContextVar("meter", default=None)


@contextmanager
def listening(listen: Listener) -> Iterator[None]:
    token = METER.set(meter := Meter(listen))
    try:
        yield
    finally:
        meter.end()
        METER.reset(token)


@contextmanager
def unmetered() -> Iterator[None]:
    """For a small text that is read on the way, and whose end nobody would announce."""
    token = METER.set(None)
    try:
        yield
    finally:
        METER.reset(token)
