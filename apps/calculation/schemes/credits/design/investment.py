"""Step 2 of additionality: a yearly cash flow against a benchmark, and how firm the answer is."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal

from ....engine.design import Exhibit, Stage
from ....engine.inputs import CreditingKind, setting_of
from ....language.catalogue import Section
from ....language.checks import Check, Level, Requirement, Rule
from ....language.conditions import Condition, Question
from ....language.context import Context, MissingError
from ....language.entries import Address
from ....language.messages import gettext as translate
from ....language.messages import gettext_noop as _
from ....language.numbers import show, show_briefly
from ....language.parameters import Number, Parameter, Table, Text, name_column
from ....language.ranges import POSITIVE_PERCENTAGE, Range
from ..calendar import MAX_RENEWABLE
from .finance import net_present_value, rates_of_return
from .questions import question

MAX_YEARS = 60
SWINGS = (-20, -10, 10, 20)  # percent
REASONABLE_SWING = 10

Factors = Mapping[Number, Decimal]


def _money(key: str, label: str) -> Number:
    return Number(key=key, label=label, unit="", currency_key="currency")


years = Number(
    key="years",
    label=_("Years with these amounts"),
    unit="",
    counts=_("years"),
    range=Range("1", str(MAX_YEARS)),
)
ethanol_revenue = _money("ethanol_revenue", _("Ethanol sales, each year"))
credit_revenue = _money("credit_revenue", _("Sales of credits, each year"))
feedstock_cost = _money("feedstock_cost", _("Feedstock, each year"))
fuel_cost = _money("fuel_cost", _("Fuel and power, each year"))
_SIGNS = {
    _money("investment", _("Investment, each year")): -1,
    ethanol_revenue: 1,
    _money("other_revenue", _("Other income and residual value, each year")): 1,
    feedstock_cost: -1,
    fuel_cost: -1,
    _money("other_costs", _("Other costs and tax, each year")): -1,
    credit_revenue: 1,
}


class Investment:
    def __init__(self, when: Condition) -> None:
        self.currency = Text(key="currency", label=_("Currency"), one_line=True, when=when)
        self.benchmark = Number(
            key="benchmark",
            label=_("Benchmark return"),
            hint=_("What an investor in the host country asks of a project with this risk."),
            unit="%",
            range=POSITIVE_PERCENTAGE,
            when=when,
            needs_justification=True,
        )
        self.cash_flow = Table(
            key="cash_flow",
            label=_("Cash flow"),
            hint=_("In order from year 0, which is not discounted. Like years can share a row."),
            columns=(name_column(_("Phase, such as building or full operation")), years, *_SIGNS),
            add_label=_("Add a phase"),
            none_label=_("There is no cash flow yet"),
            when=when,
        )
        label = _("The ethanol price follows the gasoline price")
        self.is_tied = question("ethanol_price_is_tied", label, when=when)
        self.tie = Number(
            key="ethanol_price_tie",
            label=_("How far it follows"),
            hint=_("100 if gasoline at 10% more means ethanol at 10% more; 50 if at 5% more."),
            unit="%",
            range=Range("0", "300", above_low=True),
            when=when & self.is_tied.yes,
        )
        self.when = when
        falls_short = Question(lambda context: self._value(context, {}) < 0, "NPV < 0")
        can_tip = when & falls_short & Question(self._can_tip, "a swing of 10% lifts NPV to 0")
        argument = Text(
            key="sensitivity_argument",
            label=_("Why the favourable cases are unlikely"),
            hint=_(
                "A change of 10% lifts the project to its benchmark, so this needs an argument."
            ),
            when=can_tip,
        )
        numbers = (self.benchmark, self.cash_flow, self.is_tied, self.tie)
        self.stage = Stage(
            Section(
                "investment",
                _("Additionality, step 2: investment analysis"),
                _("Enter 0 where an amount does not arise."),
                (self.currency, *numbers, argument),
            ),
            when=when,
            requirements=(
                Requirement(
                    self.benchmark,
                    falls_short,
                    _("Without credits, the project falls short of its benchmark."),
                    _("Without credits the project meets its benchmark, so it is not additional."),
                    when,
                ),
            ),
            rules=(self._years_fit,),
            exhibits=(self._returns, self._sensitivity, self._yearly),
        )

    def _phases(self, context: Context) -> list[tuple[Context, int]]:
        rows = [context.in_row(row) for row in self.cash_flow.rows(context)]
        lengths = [years.value(row) for row in rows]
        if any(length % 1 for length in lengths) or not 2 <= sum(lengths) <= MAX_YEARS:
            raise MissingError(Address(self.cash_flow.key))
        return list(zip(rows, map(int, lengths), strict=True))

    def _years_fit(self, context: Context) -> Iterator[Check]:
        address = Address(self.cash_flow.key)
        try:
            self._phases(context)
        except MissingError as error:
            if error.address == address and self.cash_flow.is_given(context):
                message = translate("Give whole years, from 2 to %d in all.") % MAX_YEARS
                yield Check(Level.ERROR, address, message)

    def _credits_fall_short(self, address: Address, context: Context) -> Iterator[Check]:
        value = self._value(context, {credit_revenue: Decimal(1)})
        if value < 0:
            message = translate(
                "Even with credits the NPV is %s, so the project still misses its benchmark. "
                "Say why credits make it go ahead."
            )
            amount = f"{show(value, 0)} {self.currency.read(context)}"
            yield Check.warning("npv-with-credits", address, message % amount, value)

    def _credits_outlast_crediting(self, address: Address, context: Context) -> Iterator[Check]:
        sold = sum(length for row, length in self._phases(context) if credit_revenue.value(row))
        setting = setting_of(context)
        creditings = setting.project.crediting_periods  # a design sees none after its own
        credited = sum(crediting.years for crediting in creditings)
        if sold > credited:
            message = translate(
                "The cash flow sells credits for %(sold)d years, but crediting lasts %(credited)d."
            ) % {"sold": sold, "credited": credited}
            is_renewable = setting.crediting.kind is CreditingKind.RENEWABLE
            if is_renewable and len(creditings) < MAX_RENEWABLE:
                message += " " + translate("Later years need a renewal, which is not assured.")
            yield Check.warning("credits-outlast", address, message, sold, credited)

    def cautions(self, parameter: Parameter) -> tuple[Rule, ...]:
        """Make the rules that hold the cash flow against the claim that credits help."""

        def where_it_applies(check: Callable[[Address, Context], Iterator[Check]]) -> Rule:
            address = Address(parameter.key)
            return lambda context: check(address, context) if self.when.holds(context) else ()

        return tuple(
            map(where_it_applies, (self._credits_fall_short, self._credits_outlast_crediting))
        )

    def flows(self, context: Context, changed: Factors) -> list[Decimal]:
        """Credits are left out unless `changed` gives them a factor."""
        factors = {credit_revenue: Decimal(0), **changed}
        flows = []
        for row, length in self._phases(context):
            parts = (sign * n.value(row) * factors.get(n, 1) for n, sign in _SIGNS.items())
            flows += [sum(parts, Decimal(0))] * length
        return flows

    def _value(self, context: Context, changed: Factors) -> Decimal:
        return net_present_value(self.flows(context, changed), self.benchmark.value(context))

    def _drivers(self, context: Context) -> Iterator[tuple[str, dict[int, Factors]]]:
        price = (translate("Ethanol price"), ethanol_revenue, Decimal(1))
        if self.is_tied.yes.holds(context):
            name = translate("Gasoline price, which ethanol follows")
            price = (name, ethanol_revenue, self.tie.value(context))
        feedstock = (translate("Feedstock cost"), feedstock_cost, Decimal(1))
        for name, amount, share in (
            feedstock,
            (translate("Fuel cost"), fuel_cost, Decimal(1)),
            price,
        ):
            yield name, {swing: {amount: 1 + share * swing / 100} for swing in SWINGS}

    def _can_tip(self, context: Context) -> bool:
        swings = (-REASONABLE_SWING, REASONABLE_SWING)
        tried = (cases[swing] for _name, cases in self._drivers(context) for swing in swings)
        return any(self._value(context, changed) >= 0 for changed in tried)

    def _outcome(self, context: Context, changed: Factors) -> tuple[str, str]:
        rates = [f"{show(100 * r, 2)}%" for r in rates_of_return(self.flows(context, changed))]
        if len(rates) > 1:
            rates = [translate("No single IRR: %s") % " / ".join(rates)]
        return show(self._value(context, changed), 0), rates[0] if rates else translate("No IRR")

    def _returns(self, context: Context) -> Exhibit:
        return Exhibit(
            translate("Return against the benchmark of %s%%")
            % show_briefly(self.benchmark.amount(context)),
            ("", translate("NPV, %s") % self.currency.read(context), translate("IRR")),
            (
                (translate("Without credits"), *self._outcome(context, {})),
                (translate("With credits"), *self._outcome(context, {credit_revenue: Decimal(1)})),
            ),
            note=translate("The NPV decides, since a cash flow may have no IRR or several."),
        )

    def _sensitivity(self, context: Context) -> Exhibit:
        rows = []
        for name, cases in self._drivers(context):
            values, rates = zip(*(self._outcome(context, c) for c in cases.values()), strict=True)
            rows += [(translate("%s: NPV") % name, *values), (translate("%s: IRR") % name, *rates)]
        head = ("", *(f"{swing:+}%".replace("-", "−") for swing in SWINGS))
        return Exhibit(translate("Sensitivity, without credits"), head, tuple(rows))

    def _yearly(self, context: Context) -> Exhibit:
        both = self.flows(context, {}), self.flows(context, {credit_revenue: Decimal(1)})
        years = enumerate(zip(*both, strict=True))
        rows = tuple((str(year), *(show(flow, 0) for flow in flows)) for year, flows in years)
        head = (translate("Year"), translate("Without credits"), translate("With credits"))
        return Exhibit(translate("Net cash flow, %s") % self.currency.read(context), head, rows)
