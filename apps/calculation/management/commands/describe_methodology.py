from argparse import ArgumentParser
from collections.abc import Iterable, Iterator
from typing import Any

from django.core.management.base import BaseCommand

from ...engine.methodology import Methodology
from ...language.catalogue import Section
from ...language.conditions import ALWAYS, NEVER
from ...language.parameters import Choice, Default, Number, Parameter, Table
from ...methodologies import METHODOLOGIES
from ..file_command import bad_input


class Command(BaseCommand):
    help = "Print a methodology's parameters, equations and readings as Markdown."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("key", choices=list(METHODOLOGIES))
        parser.add_argument("--edition", type=int, metavar="N", help="the latest, unless given")

    def handle(self, *args: Any, **options: Any) -> str:
        latest = METHODOLOGIES[options["key"]]
        edition = latest.edition if options["edition"] is None else options["edition"]
        if not 1 <= edition <= latest.edition:
            raise bad_input(f"--edition {edition}: {latest.key} has 1 to {latest.edition}.")
        return "\n\n".join(_blocks(latest.at_edition(edition)))


def _table(headings: str, rows: Iterable[Iterable[str]]) -> str:
    names = headings.split("|")
    return "\n".join(f"| {' | '.join(row)} |" for row in (names, ["---"] * len(names), *rows))


def _blocks(methodology: Methodology) -> Iterator[str]:
    yield f"# {methodology.name} (`{methodology.key}`)"
    yield f"{methodology.title}. {methodology.status}. This is edition {methodology.edition}."
    yield (
        f"Written by `manage.py describe_methodology {methodology.key}` from the declarations that "
        "the calculation runs on. [Methodologies](methodologies.md) has the shared rules."
    )
    for title, sections in (
        ("Fixed for the project", methodology.fixed_for_project),
        ("Fixed for a crediting period", methodology.fixed_for_crediting),
        ("Monitored in each period", methodology.monitored),
    ):
        if sections:
            yield f"## {title}"
            yield _table("ID|Key|Meaning|Unit|Possible|Usual|Needed", _parameters(sections))
    if methodology.id_note:
        yield methodology.id_note
    yield "## Equations"
    yield "Percentages enter as fractions. `X if C else Y` picks one formula."
    equations = []
    for step in methodology.equations:
        formula = f"`{step.formula.outline().as_text()}`"
        equations.append((step.number, f"`{step.key}`", step.label, formula, step.unit))
    yield _table("Eq.|Step|Meaning|Formula|Unit", equations)
    if methodology.requirements:
        yield "## Applicability in each period"
        yield "\n".join(f"- {requirement.statement}" for requirement in methodology.requirements)
    if methodology.design.stages:
        yield from _design(methodology)
    if rows := [interpretation[:3] for interpretation in methodology.interpretations]:
        yield from ("## Readings", _table(" |As published|As applied", rows))


def _design(methodology: Methodology) -> Iterator[str]:
    yield "## Design"
    yield "The keys of a crediting period's `design`, and of the helpers in its `estimate`."
    sections = (*methodology.design.sections, methodology.for_estimates.monitored[0])
    rows = ([key, *rest, needed] for _id, key, *rest, _usual, needed in _parameters(sections))
    yield _table("Key|Meaning|Unit|Possible|Needed", rows)


def _parameters(sections: Iterable[Section]) -> Iterator[list[str]]:
    for parameter in (listed for section in sections for listed in section.parameters):
        for item in (parameter, *(parameter.columns if isinstance(parameter, Table) else ())):
            unit = possible = usual = ""
            if isinstance(item, Number):
                unit, possible = item.unit, item.range.describe("")
                usual = item.usual.describe("") if item.usual else ""
            elif isinstance(item, Choice):
                possible = ", ".join(f"`{option}`" for option in item.options)
            key = f"{item.table}[].{item.key}" if item.table else item.key
            values = possible or item.kind
            yield [item.id, f"`{key}`", item.label, unit, values, usual, _needed(item)]


def _needed(parameter: Parameter) -> str:
    words = _when_needed(parameter) + (", before submitting" if parameter.is_owed else "")
    if parameter.needs_source is NEVER:
        return words
    condition = "" if parameter.needs_source is ALWAYS else f" if `{parameter.needs_source}`"
    return f"{words}; with a source{condition}"


def _when_needed(parameter: Parameter) -> str:
    if isinstance(parameter.default, Default):
        return f"default {parameter.default.value}"
    if parameter.default:
        defaults = parameter.default.defaults.items()
        return "default " + ", ".join(f"{default.value} ({name})" for name, default in defaults)
    if parameter.optional is ALWAYS:
        return "optional"
    when = "always" if parameter.when is ALWAYS else f"if `{parameter.when}`"
    return when if parameter.optional is NEVER else f"{when}, unless `{parameter.optional}`"
