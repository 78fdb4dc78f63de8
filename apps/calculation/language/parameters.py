"""The kinds of parameter that a catalogue declares. Forms, files and reports are made from them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property, partial
from typing import ClassVar, NamedTuple

from msgspec import structs

from .conditions import ALWAYS, NEVER, Condition, Question
from .context import Context, MissingError
from .entries import BLANK, NO_ROWS, Address, Entry
from .expressions import Expression, Sum
from .messages import gettext as _
from .messages import gettext_noop
from .numbers import BadValueError, NumberFormat, read_typed, show_briefly
from .ranges import PERCENTAGE, ZERO_OR_MORE, Range
from .text import clean_name, clean_text
from .trace import Term
from .units import convert, read_unit, same_kind, show_unit, with_unit

MAX_ROWS = 50


_UNCORRECTED = gettext_noop("The amounts enter as measured, with no correction for calibration.")


class ConservativeDirection(Enum):
    """Which way a measurement moves when its instrument cannot be trusted."""

    LOWER = auto()
    HIGHER = auto()


class Plan(NamedTuple):
    """What the methodology's monitoring tables say about a parameter."""

    source: str
    method: str  # measured, calculated or estimated
    frequency: str
    uncertainty: str = ""
    quality_control: str = ""


class Reference(NamedTuple):
    """A published value that a form offers and never fills in by itself."""

    label: str
    number: Decimal
    unit: str
    source: str


class Conversion(NamedTuple):
    """Another kind of unit for an amount, such as a volume for a mass, and what converts it."""

    units: tuple[str, ...]  # the formula takes the first
    name: str  # "by volume"
    symbol: str
    factor: "Number"  # in the same row as the amount
    divides: bool = False

    def applied_to(self, amount: Expression) -> Expression:
        return amount / self.factor if self.divides else amount * self.factor


class Default(NamedTuple):
    value: Decimal | str
    source: str


@dataclass(kw_only=True, eq=False)
class Parameter:
    kind: ClassVar[str]

    key: str
    label: str
    help: str = ""  # what it is, in forms and reports
    hint: str = ""  # how to fill it in, in forms only
    fold: str = ""  # a heading under which forms fold it away while it is empty
    id: str = ""
    symbol: str = ""
    plan: Plan | None = None
    when: Condition = ALWAYS  # applies to the period at all
    optional: Condition = NEVER
    default: "Default | DefaultsBy | None" = None
    carries_over: bool = False  # a factor or equipment, so a new period may start from it
    is_owed: bool = False  # before submitting, though a result does not wait for it
    is_declaration: bool = False  # owed, and no part of an estimate or a what-if
    if_missing: str = ""  # what to tell someone who has left it out
    needs_source: Condition = NEVER  # before submitting
    needs_justification: bool = False
    interpretations: tuple[str, ...] = ()
    table: str = field(default="", init=False)

    def __post_init__(self) -> None:
        self._address = Address(self.key)
        self.is_owed |= self.is_declaration

    def address(self, context: Context) -> Address:
        return Address(self.table, context.row, self.key) if self.table else self._address

    def is_given(self, context: Context) -> bool:
        context.consulted.append(self.table or self.key)
        address = self.address(context) if self.table else self._address
        return context.entries.get(address, BLANK).value is not None

    def is_started(self, context: Context) -> bool:
        """Say if it has a value, or anything towards one. A column has, if any row has."""
        places = [self._address]
        if self.table:
            places = [Address(self.table, row, self.key) for row in context.rows(self.table)]
        for entry in map(context.entries.get, places):
            if entry and (entry.value is not None or entry.months):
                return True
        return False

    @property
    def given(self) -> Condition:
        return Question(self.is_given, f"{self.key} is given")

    def default_in(self, context: Context) -> Default | None:
        default = self.default and context.in_force(self.key, self).default
        if isinstance(default, DefaultsBy):
            return default.defaults[default.choice.chosen(context)]
        return default

    def may_apply(self, context: Context) -> bool:
        """Say if the parameter applies, or the answer to that is still open."""
        return self.when.answer(context) is not False

    def is_required(self, context: Context) -> bool:
        if self.default or self.optional is ALWAYS:
            return False
        return self.when.answer(context) is True and self.optional.answer(context) is False

    def read(self, context: Context) -> Decimal | bool | str:
        context.consulted.append(self.table or self.key)
        address = self.address(context) if self.table else self._address
        value = context.entries.get(address, BLANK).value
        if value is not None:
            return value
        if default := self.default_in(context):
            return default.value
        raise MissingError(address)

    def show(self, value: Decimal | bool | str) -> str:
        return str(value)

    def accepts(self, value: object) -> bool:
        raise NotImplementedError


@dataclass(kw_only=True, eq=False)
class Number(Parameter, Expression):
    kind = "number"

    unit: str
    other_units: tuple[str, ...] = ()
    conversions: tuple[Conversion, ...] = ()
    counts: str = ""  # what a plain number counts, such as days
    currency_key: str = ""  # of the text that names its currency, if it is money
    equation_unit: str | None = None  # where the equations take another unit than the tables
    range: Range = ZERO_OR_MORE
    usual: Range | None = None
    references: tuple[Reference, ...] = ()
    is_cumulative: bool = False  # an amount that grows with the length of the period
    needs_readings: bool = False  # month by month, before the period is submitted
    conservative_direction: ConservativeDirection | None = None  # if an instrument can measure it
    stands_for: tuple[str, ...] = ()  # the same amount given another way, whose instruments it has
    override_needs_source: bool = False
    keeps_larger: bool = False  # if it is both typed and surveyed
    stand_in: Decimal | None = None  # conservative, for a file from before the value was needed

    @property
    def units(self) -> tuple[str, ...]:
        converted = (unit for conversion in self.conversions for unit in conversion.units)
        return (self.unit, *self.other_units, *converted)

    @cached_property
    def unconverted(self) -> "Number":
        """The same number for a lone box, which has no row to take a density from."""
        return replace(self, conversions=()) if self.conversions else self

    def conversion_for(self, unit: str) -> Conversion | None:
        return next((way for way in self.conversions if same_kind(unit, way.units[0])), None)

    def conversions_in(self, entry: Entry) -> list[Conversion]:
        """Return the conversions that an entry's number and its readings need."""
        if not entry.months and (entry.given is None or entry.unit == self.unit):
            return []
        units = {month.unit for month in entry.months if month.reading is not None}
        units.update([] if entry.given is None else [entry.unit])
        found = [self.conversion_for(unit) for unit in units]
        return [conversion for conversion in self.conversions if conversion in found]

    def lacks_factor(self, context: Context) -> bool:
        needed = self.conversions and self.conversions_in(context.entry(self.address(context)))
        return not all(conversion.factor.is_given(context) for conversion in needed)

    def standard_unit(self, unit: str) -> str:
        """Return the unit of the same kind in which a formula takes an amount."""
        conversion = self.conversion_for(unit)
        return conversion.units[0] if conversion else self.unit

    def in_own_unit(self, amount: Expression, standard_unit: str) -> Expression:
        conversion = self.conversion_for(standard_unit)
        return conversion.applied_to(amount) if conversion else amount

    def count_noun(self, context: Context) -> str:
        if self.currency_key:
            return str(context.entry(Address(self.currency_key)).value or _("currency"))
        return _(self.counts)

    @cached_property
    def working_unit(self) -> str:
        return "" if self.unit == "%" else self.equation_unit or self.unit

    def entry(self, number: Decimal, unit_text: str = "") -> Entry:
        """Make an entry of a number, or refuse an impossible one. All numbers come this way.

        One that needs a conversion has no value yet: the calculation derives it.
        """
        unit = read_unit(unit_text) if unit_text else self.unit
        if not any(same_kind(unit, offered) for offered in self.units):
            units = ", ".join(show_unit(offered) or _("a plain number") for offered in self.units)
            message = _("%(unit)s is the wrong kind of unit here. Use %(units)s.")
            raise BadValueError(message % {"unit": show_unit(unit), "units": units})
        if self.conversion_for(unit):
            as_given = replace(self, unit=unit, conversions=()).entry(number)
            return replace(as_given, value=None)
        value = convert(number, unit, self.unit)
        if value not in self.range:
            raise BadValueError(self._out_of_range(value))
        return Entry(value, given=number, unit=unit)

    def parse(self, text: str, number_format: NumberFormat, unit: str = "") -> Entry:
        """Read what a person typed. A unit in the text takes the place of `unit`."""
        number, own_unit = read_typed(text, number_format)
        entry = self.entry(number, own_unit or unit)
        return replace(entry, typed=clean_name(text if own_unit else f"{text} {entry.unit}"))

    def accepts(self, value: object) -> bool:
        return isinstance(value, Decimal) and value.is_finite() and value in self.range

    def converted(self, number: Decimal, unit_text: str = "") -> Decimal:
        """Return a number in the `standard_unit` of its kind."""
        entry = self.entry(number, unit_text)
        return convert(number, entry.unit, self.standard_unit(entry.unit))

    def _out_of_range(self, value: Decimal) -> str:
        values = {"range": self.range.describe(self.unit), "value": self.show(value)}
        message = _("Must be %(range)s, not %(value)s.") % values
        if self.unit == "%" and 0 < value < 1 and value * 100 in self.range:
            message += " " + self.fraction_hint(value)
        return message

    @staticmethod
    def fraction_hint(value: Decimal) -> str:
        return _("For %(percent)s%%, enter %(percent)s.") % {"percent": show_briefly(value * 100)}

    def amount(self, context: Context) -> Decimal:
        """Return the number in the catalogue's unit. `value` gives it in the equations' unit."""
        value = self.read(context)
        assert isinstance(value, Decimal)
        return value

    @cached_property
    def _scale(self) -> Decimal:
        return convert(Decimal(1), self.unit, self.working_unit)

    def value(self, context: Context) -> Decimal:
        return self.read(context) * self._scale  # type: ignore[operator]

    def evaluate(self, context: Context) -> Term:
        key = f"{self.table}.{context.row}.{self.key}" if self.table else self.key
        value = self.read(context) * self._scale  # type: ignore[operator]
        return Term("input", value, (), key, self.symbol, self.working_unit)

    def outline(self) -> Term:
        return Term("input", key=self.key, symbol=self.symbol, unit=self.working_unit)

    def show(self, value: Decimal | bool | str) -> str:
        return with_unit(show_briefly(Decimal(value)), self.unit)


@dataclass(frozen=True)
class AsMeasured(Expression):
    """A number without its correction for calibration."""

    number: Number

    def evaluate(self, context: Context) -> Term:
        term = self.number.evaluate(context)
        measured = context.entry(self.number.address(context)).measured
        if measured is None:
            return term
        if _UNCORRECTED not in context.notes:
            context.notes.append(_UNCORRECTED)
        value = convert(measured, self.number.unit, self.number.working_unit)
        return structs.replace(term, value=value)

    def outline(self) -> Term:
        return self.number.outline()


@dataclass(kw_only=True, eq=False)
class Choice(Parameter):
    kind = "choice"

    options: Mapping[str, str]

    def accepts(self, value: object) -> bool:
        return value in self.options

    def chosen(self, context: Context) -> str:
        return str(self.read(context))

    def is_(self, *options: str) -> Condition:
        text = f"{self.key} is {' or '.join(options)}"
        return Question(lambda context: self.read(context) in options, text)

    def show(self, value: Decimal | bool | str) -> str:
        return _(self.options[str(value)])


class DefaultsBy(NamedTuple):
    choice: Choice
    defaults: Mapping[str, Default]


@dataclass(kw_only=True, eq=False)
class YesNo(Parameter):
    kind = "yes-no"

    def accepts(self, value: object) -> bool:
        return isinstance(value, bool)

    @property
    def yes(self) -> Condition:
        return IsYes(self)

    def show(self, value: Decimal | bool | str) -> str:
        return _("Yes") if value else _("No")


@dataclass(frozen=True)
class IsYes(Condition):
    parameter: YesNo

    def holds(self, context: Context) -> bool:
        return self.parameter.read(context) is True

    def __str__(self) -> str:
        return self.parameter.key


@dataclass(kw_only=True, eq=False)
class Text(Parameter):
    kind = "text"

    one_line: bool = False

    def accepts(self, value: object) -> bool:
        return isinstance(value, str) and clean_text(value, one_line=self.one_line) == value


@dataclass(kw_only=True, eq=False)
class Table(Parameter):
    """Rows of columns. The first column names the row."""

    kind = "table"

    columns: tuple[Parameter, ...]
    add_label: str
    none_label: str

    def __post_init__(self) -> None:
        super().__post_init__()
        for column in self.columns:
            column.table = self.key

    def is_given(self, context: Context) -> bool:
        return super().is_given(context) or bool(context.rows(self.key))

    def accepts(self, value: object) -> bool:
        return value == NO_ROWS

    def rows(self, context: Context) -> list[str]:
        if not self.is_given(context):
            raise MissingError(Address(self.key))
        return context.rows(self.key)

    def column(self, key: str) -> Parameter:
        return next(column for column in self.columns if column.key == key)

    def row_name(self, context: Context) -> str:
        name = context.entry(self.columns[0].address(context)).value
        if name is not None:
            return str(name)
        return _("Row %d") % (context.rows(self.key).index(context.row) + 1)

    def cells(self, context: Context) -> Iterator[tuple[Parameter, Context]]:
        for row in map(context.in_row, context.rows(self.key)):
            for column in self.columns:
                yield column, row

    def sum(self, term: Expression, where: Condition = ALWAYS) -> Expression:
        return Sum(self.key, self.rows, term, where)

    def show(self, value: Decimal | bool | str) -> str:
        return _(self.none_label) if value == NO_ROWS else ""


def name_column(label: str, id: str = "") -> Text:
    return Text(key="name", id=id, label=label, one_line=True, carries_over=True)


Percentage = partial(Number, unit="%", range=PERCENTAGE)
