"""python -m benchmarks.fuzz [SECONDS] [SEED]: every input must give a result or a clear error."""

import json
import time
import traceback
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from io import BytesIO
from random import Random
from typing import Any
from zipfile import ZipFile

import msgspec

from apps.calculation.engine.evaluation import calculate
from apps.calculation.language.numbers import BadValueError, NumberFormat, read_plain, read_typed
from apps.calculation.language.parameters import Number
from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.project_file import (
    ProjectFileError,
    calculate_file,
    parse_project,
    write_project,
)
from apps.calculation.schemes.credits.design.assessment import assess, build_design_statement
from apps.calculation.statement.build import build_statement
from apps.imports.exports import as_csv
from apps.imports.grid import Grid
from apps.imports.parsed_file import read_file
from apps.imports.parser.recipe import Recipe
from apps.imports.targets import targets_of
from tests.imports.sample_files import FOLDER, SAMPLES, moved_to_2024

from .harness import ROOT

PIECES = [
    *"0123456789.,-+eE%/ ()'\"\t\n;|=²๓−\u00a0\u202f\x00",
    *("1e15", "1e-15", "9" * 40, "NaN", "inf", "kl", "t", "ha", "rai", "km/l", "per", "100km"),
]
ODD = [None, True, [], {}, [{}], "", 0, -1, 1e15, 1e-15, 100, 0.5, "9999-12-31", {"value": None}]
NUMBERS = [
    p for m in METHODOLOGIES.values() for p in m.parameters.values() if isinstance(p, Number)
]
PROJECTS = [
    path.read_text()
    for folder in ("tests/cases", "apps/installation/demo")
    for path in sorted((ROOT / folder).glob("*.json"))
    if "expected" not in path.name
]
DRAFT = calculate(parse_project(json.dumps(moved_to_2024()).encode()))[0]
TARGETS = targets_of(DRAFT.project.methodology)
TABLES = [
    *(("survey", path.read_bytes()) for path in sorted((ROOT / "tests/surveys").glob("*.[cox]*"))),
    *((sample.kind, (FOLDER / name).read_bytes()) for name, sample in SAMPLES.items()),
    *((key, as_csv(target.template(DRAFT))) for key, target in TARGETS.items()),
]


def scrap(chance: Random) -> str:
    return "".join(chance.choices(PIECES, k=chance.randint(1, 7)))


def number(chance: Random) -> None:
    text, parameter = scrap(chance), chance.choice(NUMBERS)
    for read in (read_plain, lambda text: read_typed(text, chance.choice(list(NumberFormat)))):
        with suppress(BadValueError):
            amount, unit = read(text)
            parameter.show(parameter.converted(amount, unit or chance.choice(["", scrap(chance)])))


def project_file(chance: Random) -> None:
    document = json.loads(chance.choice(PROJECTS))
    for _change in range(chance.randint(1, 3)):
        holder: Any = document
        while True:
            key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if not holder[key] or not isinstance(holder[key], dict | list) or chance.random() < 0.1:
                break
            holder = holder[key]
        holder[key] = json.loads(json.dumps(chance.choice([*ODD, scrap(chance)])))
    content = json.dumps(document).encode()
    with suppress(ProjectFileError):
        project, results = calculate_file(
            spoil(chance, content) if chance.random() < 0.1 else content
        )
        list(map(build_statement, results))
        build_design_statement(assess(project, 1))
        calculate_file(write_project(project))


def spoil(chance: Random, content: bytes) -> bytes:
    for _change in range(chance.randint(1, 4)):
        at = chance.randrange(len(content) + 1)
        new = chance.choice([scrap(chance).encode(), chance.randbytes(1)])
        content = content[:at] + new + content[at + chance.choice([0, 1, len(new)]) :]
    return content


def table(chance: Random) -> None:
    kind, content = chance.choice(TABLES)
    if content.startswith(b"PK") and chance.random() < 0.8:
        out = BytesIO()
        with ZipFile(BytesIO(content)) as old, ZipFile(out, "w") as new:
            part = chance.choice(old.namelist())
            for name in old.namelist():
                new.writestr(
                    name, spoil(chance, old.read(name)) if name == part else old.read(name)
                )
        content = out.getvalue()
    else:
        content = spoil(chance, content)
    target, recipe = TARGETS[kind], Recipe()
    for _round in range(4):  # of answers, the last of them carried to the file as if it were new
        outcome, found, rows = read_file("fuzzed", content, target, DRAFT, recipe)
        msgspec.json.encode(outcome)
        if found is None:
            return
        grid = Grid.unpacked(Grid.of(found).packed())
        list(grid.rows(grid.in_order(outcome.problems, doubtful_first=True)[:50], [], recipe))
        assert not set(found.rows) & set(found.left_out)
        if rows:
            assert len(rows) == outcome.count or kind == "values"
            with suppress(BadValueError):
                target.figures(target.change(rows, DRAFT, None), DRAFT)
        answers = {q.key: chance.choice(list(q.options)) for q in outcome.questions}
        if chance.random() < 0.3:
            answers[f"row:{chance.randint(1, 9)}"] = chance.choice(["count", "leave-out"])
        recipe = found.recipe.answering(answers) if answers else found.recipe.for_next_file("last")


if __name__ == "__main__":
    parser = ArgumentParser()
    parser.add_argument("seconds", type=int, nargs="?", default=180)
    parser.add_argument("seed", nargs="?", default="1")
    seconds, seed = vars(parser.parse_args()).values()
    readers: list[Callable[[Random], None]] = [number, project_file, table]
    crashes: Counter[str] = Counter()
    for reader in readers:
        end, tried = time.monotonic() + seconds / len(readers), 0
        while time.monotonic() < end:
            tried += 1
            try:
                reader(Random(f"{seed} {tried}"))
            except BaseException as error:  # A Rust panic is no Exception.
                if isinstance(error, KeyboardInterrupt):
                    raise
                last = traceback.extract_tb(error.__traceback__)[-1]
                place = f"{type(error).__name__} at {last.filename}:{last.lineno}"
                if not crashes[place]:
                    print(f"{reader.__name__}, input {tried}:", traceback.format_exc(limit=-4))
                crashes[place] += 1
        print(f"{reader.__name__}: {tried:,} inputs", flush=True)
    raise SystemExit(f"Crashes: {dict(crashes)}" if crashes else 0)
