"""The draft's source, class and uncertainty level, which many IDs share."""

from ....language.messages import gettext_noop as _
from ....language.parameters import Plan
from ...common import CALCULATED, ESTIMATED, LOW, MEASURED, YEARLY

FACTORY = _("Factory data")
IPCC = _("IPCC")
EXTENSION = _("The extension service")
FARMERS = _("The extension service or each farmer")
MANUFACTURER = _("Manufacturer's data")

_STANDARD = _("Part of the factory's routine records")
_EXTENSION_RECORDS = _("Part of the extension service's routine records")
_RECEIPTS = _("Factory data, cross-checked with receipts")
_RECORDS = _("Factory or extension service records")


def _low(source: str, method: str, quality_control: str) -> Plan:
    return Plan(source, method, YEARLY, LOW, quality_control)


SALES = _low(_("Factory and buyers' records"), MEASURED, _STANDARD)
FACTORY_RECORD = _low(FACTORY, MEASURED, _STANDARD)
FACTORY_RATIO = _low(FACTORY, CALCULATED, _STANDARD)
FARM_INPUT = _low(FARMERS, MEASURED, _EXTENSION_RECORDS)
MANURE_ANALYSIS = _low(EXTENSION, MEASURED, _EXTENSION_RECORDS)
FARM_DIESEL = _low(FARMERS, CALCULATED, _EXTENSION_RECORDS)
BURNING = _low(FARMERS, ESTIMATED, _RECEIPTS)
FACTORY_ENERGY = _low(FACTORY, MEASURED, _RECEIPTS)
FUEL_FACTOR = _low(IPCC, MEASURED, _RECEIPTS)
CAPTIVE_FACTOR = _low(IPCC, CALCULATED, _RECEIPTS)
GRID = Plan(_("National generation data"), CALCULATED, _("Yearly or ex ante"), LOW, _RECORDS)
HAULAGE = _low(EXTENSION, ESTIMATED, _RECORDS)
TRUCK_SIZE = _low(EXTENSION, ESTIMATED, MANUFACTURER)
TRUCK = _low(MANUFACTURER, MEASURED, MANUFACTURER)
VEHICLE_FUEL = _low(IPCC, MEASURED, _RECORDS)
DELIVERY = _low(_("The company's own data"), ESTIMATED, _RECORDS)
TANKER = _low(MANUFACTURER, MEASURED, _RECORDS)
GASOLINE_SUPPLY = _low(_("Review of how gasoline reaches the blender"), CALCULATED, _RECORDS)
FUEL_TESTS = Plan(_("Vehicle tests in the host country"), MEASURED, YEARLY)
STATISTICS = Plan(_("Reputable statistics"), MEASURED, YEARLY)
