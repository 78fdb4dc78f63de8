"""The values by which a verifier can trace what was sold to those who bought it."""

from functools import partial

from ...engine.checks.calibrations import has_meter
from ...language.conditions import ALWAYS, Question
from ...language.messages import gettext_noop as _
from ...language.parameters import Number, Table, Text, name_column
from ...records.deliveries import SalesUnit


def buyers_table(unit: SalesUnit) -> Table:
    volume = partial(Number, unit=unit.symbol, other_units=unit.others)
    return Table(
        key="buyers",
        label=_("Buyers"),
        hint=_("Each is asked to confirm its volume. List them, or import the deliveries."),
        columns=(
            name_column(_("Buyer")),
            volume(key="transport", label=_("For transport in the host country")),
            volume(key="exported", label=_("Exported"), optional=ALWAYS),
            volume(key="non_fuel", label=_("For other uses"), optional=ALWAYS),
        ),
        optional=ALWAYS,
        add_label=_("Add a buyer"),
        none_label=_("Nothing was sold"),
    )


def unmetered_sales(volume: Number) -> Text:
    return Text(
        key="unmetered_sales",
        label=_("How the ethanol sold was measured"),
        hint=_("Needed while no meter for it is listed under Instruments."),
        if_missing=_("List its meter under Instruments, or say here how it was measured."),
        when=Question(
            lambda context: not has_meter(volume, context), f"no meter measures {volume.key}"
        ),
        is_declaration=True,
    )
