"""Sets a traced formula as HTML, in symbols or with its numbers."""

from collections.abc import Iterable
from decimal import Decimal

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.calculation.language.numbers import show, show_briefly
from apps.calculation.language.trace import Term
from apps.common.templatetags.figures import symbol

_SIGNS = {"+": " + ", "-": " − ", "*": " × "}


def in_symbols(term: Term) -> str:
    return _Setter(with_numbers=False).set(term)


def with_numbers(term: Term) -> str:
    return _Setter(with_numbers=True).set(term)


def _joined(separator: str, parts: Iterable[str]) -> SafeString:
    return format_html_join(separator, "{}", ((part,) for part in parts))


def _fraction(top: str, bottom: str) -> str:
    return format_html('<span class="fraction"><span>{}</span> <span>{}</span></span>', top, bottom)


class _Setter:
    def __init__(self, *, with_numbers: bool) -> None:
        self.with_numbers = with_numbers

    def set(self, term: Term) -> str:
        match term.op:
            case "+":
                return _joined(_SIGNS["+"], map(self.set, term.args))
            case "-":
                first, *rest = term.args
                return _joined(_SIGNS["-"], (self.set(first), *map(self._enclosed, rest)))
            case "*":
                return _joined(_SIGNS["*"], map(self._enclosed, term.args))
            case "/":
                return _fraction(*map(self.set, term.args))
            case "min" | "max" | "whole":
                name = _("round down") if term.op == "whole" else term.op
                return format_html("{}({})", name, _joined("; ", map(self.set, term.args)))
            case "sum" if self.with_numbers:
                return _joined(_SIGNS["+"], map(self.set, term.args)) or "0"
            case "sum":
                assert term.each
                return format_html('<span class="sum">Σ</span>({})', self.set(term.each))
            case "constant":
                numbers = [show(Decimal(part)) for part in term.symbol.split("/")]
                return _fraction(*numbers) if len(numbers) == 2 else numbers[0]
        if term.op == "nothing" or self.with_numbers:
            return show_briefly(term.value or Decimal(0))
        return symbol(term.symbol)

    def _enclosed(self, term: Term) -> str:
        is_expanded_sum = term.op == "sum" and self.with_numbers and bool(term.args)
        is_negative = self.with_numbers and not term.args and (term.value or 0) < 0
        if term.op in ("+", "-") or is_expanded_sum or is_negative:
            return format_html("({})", self.set(term))
        return self.set(term)
