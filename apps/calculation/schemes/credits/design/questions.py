"""The pieces from which a methodology builds its assessment."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import starmap
from typing import Any, NamedTuple

from ....engine.design import Exhibit, Exhibitor, Stage, design_holds
from ....engine.editions import Revision, amend
from ....language.catalogue import Section
from ....language.checks import Requirement
from ....language.conditions import ALWAYS, Condition, Question
from ....language.entries import Address
from ....language.messages import gettext as translate
from ....language.messages import gettext_noop as _
from ....language.parameters import Text, YesNo

RENEWAL = Address("is_renewal")
is_renewal = Question(
    lambda context: RENEWAL in context.entries, "the crediting period is a renewal"
)


def question(key: str, label: str, hint: str = "", when: Condition = ALWAYS) -> YesNo:
    return YesNo(key=key, label=label, hint=hint, when=when, needs_justification=True)


def must_be_yes(answer: YesNo, failure: str) -> Requirement:
    return Requirement(answer, answer.yes, answer.label, failure, answer.when)


def must_be_no(answer: YesNo, statement: str, failure: str) -> Requirement:
    return Requirement(answer, ~answer.yes, statement, failure, answer.when)


def again_each_period(declared: Requirement) -> Requirement:
    """Ask a condition that can change in each period, once the project has an assessment."""
    key = f"still_{declared.parameter.key}"
    is_answered = Question(lambda here: here.entry(Address(key)).value is not None, f"{key} given")
    answer = YesNo(
        key=key,
        label=declared.statement,
        hint=_("A condition of the methodology. Did it hold throughout this period?"),
        when=design_holds.given | is_answered,
        is_declaration=True,
    )
    return Requirement(answer, answer.yes, declared.statement, declared.failure, is_answered)


def in_every_period(asked: Requirement, **changes: Any) -> Revision:
    """Amend a condition from `again_each_period`, so that it is asked without an assessment too."""
    return amend(asked.parameter, when=ALWAYS, if_missing=_SAY_IF_IT_HELD, **changes)


def add_for_every_period(key: str, statement: str, failure: str) -> Requirement:
    asked = again_each_period(must_be_yes(question(key, statement), failure))
    always = replace(asked.parameter, when=ALWAYS, if_missing=_SAY_IF_IT_HELD)
    return asked._replace(parameter=always)


_SAY_IF_IT_HELD = _("Say whether this held in the period.")


def baseline_stage(
    alternatives: Mapping[YesNo, str], unchanged: YesNo, failure: str, intro: str
) -> Stage:
    """`unchanged` must be the one plausible course. The others come with their failures."""
    ruled_out = starmap(
        must_be_no, zip(alternatives, _RULED_OUT, alternatives.values(), strict=True)
    )
    return Stage(
        Section("baseline", _("Baseline scenario"), intro, (unchanged, *alternatives)),
        requirements=(must_be_yes(unchanged, failure), *ruled_out),
    )


_RULED_OUT = (
    _("The plant without credits is ruled out."),
    _("Another alternative fuel is ruled out."),
)


class Source(NamedTuple):
    side: str
    name: str
    gases: str  # blank if it is left out
    reason: str


_HEAD = (_("Side"), _("Source"), _("Gases"), _("Why"))
BASELINE, PROJECT = _("Baseline"), _("Project")

boundary_fits = question(
    "boundary_fits",
    _("The boundary in the table covers this project's sources"),
    _("Name the sites, and say if the project has any source that the table lacks."),
)
BOUNDARY_FITS = must_be_yes(
    boundary_fits, _("The project has sources that the methodology's boundary does not cover.")
)


def boundary_table(*sources: Source) -> Exhibitor:
    def exhibit(_context: object) -> Exhibit:
        rows = ((s.side, s.name, s.gases or _("Excluded"), s.reason) for s in sources)
        head, *cells = (tuple(map(translate, row)) for row in (_HEAD, *rows))
        return Exhibit(translate("Sources and gases"), head, tuple(cells), words=4)

    return exhibit


def renewal_stage(*reviews: Text) -> Stage:
    intro = _("What was looked at afresh for this crediting period.")
    return Stage(Section("renewal", _("Renewal"), intro, reviews), chapter="C", when=is_renewal)


def review(key: str, label: str, hint: str) -> Text:
    return Text(key=key, label=label, hint=hint, when=is_renewal)


baseline_review = review(
    "baseline_review",
    _("Is the baseline still valid?"),
    _("Say which laws, policies and fuel markets you looked at, and what has changed."),
)
