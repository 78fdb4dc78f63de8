"""Steps 0 to 5 of the CDM's test that a project would not happen without its credits."""

from functools import partial

from ....engine.design import Stage
from ....language.catalogue import Section
from ....language.checks import Requirement
from ....language.conditions import ALWAYS, Condition
from ....language.messages import gettext_noop as _
from ....language.parameters import Choice, Parameter
from .investment import Investment
from .questions import must_be_yes, question

started_early = question(
    "started_before_registration",
    _("Step 0. Crediting is to start before the project is registered"),
)
cdm_was_considered = question(
    "cdm_was_considered",
    _("Credits were seriously considered in the decision to go ahead"),
    _("Cite a document from the time of the decision."),
    when=started_early.yes,
)
alternative_is_lawful = question(
    "alternative_is_lawful",
    _("Step 1. An alternative to the project complies with the laws that are enforced"),
)
similar_projects = question(
    "similar_projects", _("Step 4. Similar plants run in the region without credits")
)
project_differs = question(
    "project_differs",
    _("This project differs from them in ways that explain its need for credits"),
    when=similar_projects.yes,
)
registration_helps = question(
    "registration_helps", _("Step 5. Registration lifts the financial hurdle or the barriers")
)

_PRACTICE = Stage(
    Section(
        "practice",
        _("Additionality, steps 4 and 5: common practice and the effect of credits"),
        "",
        (similar_projects, project_differs, registration_helps),
    ),
    requirements=(
        Requirement(
            similar_projects,
            ~similar_projects.yes | project_differs.yes,
            _("The project is not common practice."),
            _("Such plants are common practice, so the project is not additional."),
        ),
        must_be_yes(
            registration_helps, _("Credits make no difference, so the project is not additional.")
        ),
    ),
)


def additionality(*asked_first: Parameter, may_use_barriers: Condition = ALWAYS) -> list[Stage]:
    route = Choice(
        key="additionality_route",
        label=_("How additionality is shown"),
        options={"investment": _("Investment analysis"), "barriers": _("Barrier analysis")},
        when=may_use_barriers,
    )
    by_barriers = may_use_barriers & route.is_("barriers")
    screening = Stage(
        Section(
            "additionality",
            _("Additionality, steps 0 and 1: start and alternatives"),
            "",
            (started_early, cdm_was_considered, alternative_is_lawful, *asked_first, route),
        ),
        requirements=(
            must_be_yes(
                cdm_was_considered,
                _("The project began without regard to credits, so it is not additional."),
            ),
            must_be_yes(
                alternative_is_lawful,
                _("The project is the only lawful course, so it is not additional."),
            ),
        ),
    )
    investment = Investment(~by_barriers)
    practice = _PRACTICE._replace(rules=investment.cautions(registration_helps))
    return [screening, investment.stage, _barriers(by_barriers), practice]


def _barriers(when: Condition) -> Stage:
    ask = partial(question, when=when)
    finance = ask("investment_barrier", _("Capital is hard to raise for such a plant"))
    technology = ask(
        "technology_barrier", _("The technology or the skills are lacking in the country")
    )
    practice = ask(
        "practice_barrier", _("Prevailing practice, or another barrier, stands in the way")
    )
    label = _("The barriers do not prevent at least one of the alternatives")
    spared = ask("barriers_spare_an_alternative", label)
    return Stage(
        Section(
            "barriers",
            _("Additionality, step 3: barrier analysis"),
            _("At least one barrier must keep the project from going ahead without credits."),
            (finance, technology, practice, spared),
        ),
        when=when,
        requirements=(
            Requirement(
                finance,
                finance.yes | technology.yes | practice.yes,
                _("A barrier prevents the project."),
                _("No barrier prevents the project, so it is not additional."),
                when,
            ),
            must_be_yes(
                spared, _("The barriers prevent every alternative too, so they show nothing.")
            ),
        ),
    )
