"""Invented files in the shapes that plants really have, each with its right figures.

The project is the cane case's first period, moved to 2024. Figures are in the catalogue's units.
"""

import json
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parent / "samples"


class Sample(NamedTuple):
    kind: str
    right: dict  # "farms" is the number of rows that count
    answers: dict  # to all the questions that it raises
    refusal: str = ""  # the cause, if it has to be saved again
    period: tuple = ("2024-01-01", "2024-12-31")
    host: str = "TH"


SAMPLES = {
    name: Sample(**sample)
    for name, sample in json.loads((FOLDER / "expected.json").read_text()).items()
}


def moved_to_2024(period=("2024-01-01", "2024-12-31"), host="TH"):
    document = json.loads((FOLDER.parent.parent / "cases/cane-molasses.json").read_text())
    crediting = document["crediting_periods"][0]
    first = crediting["monitoring_periods"][0] | {"start": period[0], "end": period[1]}
    crediting |= {"start": period[0], "monitoring_periods": [first]}
    return document | {"host_country": host, "crediting_periods": [crediting]}
