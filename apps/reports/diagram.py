"""The line diagram's geometry: what flows into and out of the plant, and where it is metered."""

import textwrap
from typing import NamedTuple

from apps.calculation.statement.schema import StatedFlow, Statement

WIDTH, PITCH, BOX_WIDTH, BOX_HEIGHT = 640, 54, 168, 42
PLANT_LEFT, PLANT_WIDTH = 272, 96


class Box(NamedTuple):
    x: int
    y: int
    lines: list[tuple[int, str]]  # each with its baseline
    arrow_from: int
    arrow_to: int
    arrow_y: int
    ids: str
    meters: str

    @property
    def middle(self) -> int:
        return self.x + BOX_WIDTH // 2

    @property
    def arrow_middle(self) -> int:
        return (self.arrow_from + self.arrow_to) // 2 - 3


class Diagram(NamedTuple):
    height: int
    boxes: list[Box]

    @property
    def middle(self) -> int:
        return self.height // 2


def line_diagram(statement: Statement) -> Diagram:
    inputs = [flow for flow in statement.flows if not flow.is_output]
    outputs = [flow for flow in statement.flows if flow.is_output]
    height = PITCH * max(len(inputs), len(outputs), 2)
    boxes = [
        _box(flow, (height - PITCH * len(flows)) // 2 + PITCH * position + PITCH // 2)
        for flows in (inputs, outputs)
        for position, flow in enumerate(flows)
    ]
    return Diagram(height, boxes)


def _box(flow: StatedFlow, middle: int) -> Box:
    lines = textwrap.wrap(flow.label, 28, max_lines=2, placeholder="…")
    first = middle + 4 - 6 * (len(lines) - 1)
    x = WIDTH - BOX_WIDTH - 1 if flow.is_output else 1
    ends = (PLANT_LEFT + PLANT_WIDTH, x) if flow.is_output else (x + BOX_WIDTH, PLANT_LEFT)
    meters = [f"M{position + 1}" for position in flow.instruments]
    y = middle - BOX_HEIGHT // 2
    text = [(first + 12 * number, line) for number, line in enumerate(lines)]
    shown = " ".join(meters if len(meters) < 3 else [meters[0], f"+{len(meters) - 1}"])
    return Box(x, y, text, *ends, arrow_y=middle, ids=flow.ids, meters=shown)
