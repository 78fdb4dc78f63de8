"""What is owed before submitting: sources, and statements that no number can make."""

from collections.abc import Iterator

from ....engine.checks.values import rule_that
from ....engine.editions import amend, insert_after
from ....language.checks import Check, Level, Rule
from ....language.conditions import ALWAYS, Condition
from ....language.context import Context
from ....language.messages import gettext as translate
from ....language.messages import gettext_noop as _
from ....language.parameters import Text, YesNo
from ....schemes.credits.design import questions as q
from .. import design
from ..parameters import farms, fixed, national


def _declaration(key: str, label: str, hint: str, when: Condition) -> YesNo:
    return YesNo(
        key=key,
        label=label,
        hint=hint,
        when=when,
        is_declaration=True,
        if_missing=_("Answer this before submitting."),
    )


_FOR_TESTS = _("The methodology accepts no other tests.")
in_host_country = _declaration(
    "tests_in_host_country",
    _("The tests were made in the host country"),
    _FOR_TESTS,
    fixed.uses_fuel_tests,
)
representative = _declaration(
    "tests_are_representative",
    _("The vehicles tested represent the country's fleet"),
    _FOR_TESTS,
    fixed.uses_fuel_tests,
)
commissioned = _declaration(
    "tests_were_commissioned",
    _("The participants commissioned the tests"),
    _("No, if the results were there already."),
    fixed.uses_fuel_tests,
)
independent = _declaration(
    "tests_are_independent",
    _("An independent body made them"),
    _("Name it as the source."),
    fixed.uses_fuel_tests & commissioned.yes,
)
no_tests_exist = _declaration(
    "no_tests_exist",
    _("The host country has no such vehicle tests"),
    _("Energy content may be used only then. Say in the comment where you looked."),
    ~fixed.uses_fuel_tests,
)


def _must_be_yes(answer: YesNo, remedy: str) -> Rule:
    return rule_that(Level.TO_SUBMIT, answer, answer.when & ~answer.yes, remedy, "method")


_OTHER_TESTS = _("Such tests cannot be used. Give others, or choose energy content.")

_YEARLY_LOOK = (
    national.gasohol_use,
    national.gasoline_use,
    national.new_studies,
    national.registered_projects,
)
nothing_new = Text(
    key="nothing_new",
    label=_("Nothing new this year"),
    hint=_("If you found no new tests, studies or projects, say where you looked."),
    optional=ALWAYS,
    is_declaration=True,
)


def _yearly_look_is_taken(context: Context) -> Iterator[Check]:
    if not nothing_new.is_given(context):
        message = translate(
            "Enter the latest tests, studies and projects, or fill in “Nothing new this year”."
        )
        for parameter in _YEARLY_LOOK:
            if not parameter.is_given(context):
                yield Check(Level.TO_SUBMIT, parameter.address(context), message, "nothing-new")


CONDITIONS = (
    q.add_for_every_period(
        "no_other_fuel_is_feasible",
        _("The proponent has no way to invest in LPG, LNG, CNG or biodiesel instead"),
        design.NO_OTHER_FUEL.failure,
    ),
    q.add_for_every_period(
        "baseline_holds",
        _("Without credits there would be no plant, and gasoline would be used"),
        _("The baseline is not “no investment, and gasoline”."),
    ),
)

RULES = (
    *(
        _must_be_yes(answer, _OTHER_TESTS)
        for answer in (in_host_country, representative, independent)
    ),
    _must_be_yes(no_tests_exist, _("Then the methodology asks for those tests. Choose them.")),
    _yearly_look_is_taken,
)
REVISIONS = (
    *(amend(number, needs_source=ALWAYS) for number in fixed.DISPLACEMENT[1:]),
    amend(farms.fertiliser_factor, needs_source=ALWAYS),
    amend(
        fixed.factor_set, needs_source=~fixed.factor_set.is_("ipcc-1996"), interpretations=("R18",)
    ),
    amend(fixed.gwp_set, needs_source=~fixed.gwp_set.is_("SAR"), interpretations=("R18",)),
    insert_after(
        fixed.displacement_method,
        in_host_country,
        representative,
        commissioned,
        independent,
        no_tests_exist,
    ),
    insert_after(national.registered_projects, nothing_new),
    *map(q.in_every_period, design.EACH_PERIOD),
    insert_after(
        design.EACH_PERIOD[-1].parameter, *(condition.parameter for condition in CONDITIONS)
    ),
    insert_after(design.EACH_PERIOD[-1], *CONDITIONS),
)
