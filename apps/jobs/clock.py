"""Work that the calendar asks for. Every worker keeps a clock, so it must be safe to do twice."""

import time

from django.dispatch import Signal

HOUR = 3600
hour_passed = Signal()  # also sent when a worker starts


class Clock:
    def __init__(self) -> None:
        self._next = time.monotonic()

    def tick(self) -> None:
        if time.monotonic() >= self._next:
            self._next = time.monotonic() + HOUR
            hour_passed.send_robust(self)  # which logs a receiver's failure
