"""What every design document says about a project, whatever its methodology."""

from ....engine.design import Stage
from ....language.catalogue import Section
from ....language.messages import gettext_noop as _
from ....language.parameters import Number, Text
from ....language.ranges import Range
from .questions import must_be_yes, question

public_funding = question(
    "public_funding",
    _("The project receives public funding from an Annex I country"),
    _("Name each source, or say how the project is financed without any."),
)
aid_is_not_diverted = question(
    "aid_is_not_diverted",
    _("That funding diverts no development aid"),
    _("Cite the funding country's own statement."),
    when=public_funding.yes,
)
impacts_are_significant = question(
    "impacts_are_significant",
    _("The participants or the host country consider the impacts significant"),
)

PROJECT = Stage(
    Section(
        "project",
        _("The project"),
        _("Its purpose, participants and location come from the project's details."),
        (
            Text(key="technology", label=_("Technology"), hint=_("The plant and its process.")),
            Number(
                key="lifetime",
                label=_("Expected life of the plant"),
                unit="",
                counts=_("years"),
                range=Range("1", "100"),
            ),
            public_funding,
            aid_is_not_diverted,
        ),
    ),
    chapter="A",
    requirements=(
        must_be_yes(aid_is_not_diverted, _("The project's funding diverts development aid.")),
    ),
)
ENVIRONMENT = Stage(
    Section(
        "environment",
        _("Environmental impacts"),
        "",
        (
            Text(
                key="environmental_impacts",
                label=_("Impacts and how they are handled"),
                hint=_("Waste water, air, land, and anything that crosses a border."),
            ),
            impacts_are_significant,
            Text(
                key="impact_assessment",
                label=_("Conclusions of the environmental impact assessment"),
                when=impacts_are_significant.yes,
            ),
        ),
    ),
    chapter="F",
)
_COMMENTS = (
    Text(key="stakeholders_invited", label=_("Who was invited to comment, and how")),
    Text(key="stakeholder_comments", label=_("What they said")),
    Text(key="comments_addressed", label=_("What was done about it")),
)
STAKEHOLDERS = Stage(Section("stakeholders", _("Stakeholders' comments"), "", _COMMENTS), "G")
