"""`calculate --set`: every period again, with some monitored values changed."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from difflib import get_close_matches

from ..analysis.what_if import WhatIf
from ..engine.evaluation import PeriodResult, opening_balances
from ..engine.methodology import Methodology
from ..language.checks import Level
from ..language.entries import NO_ROWS, Address
from ..language.numbers import BadValueError
from ..language.parameters import Choice, Number, Table, YesNo
from ..language.text import clean_text
from ..project_file.problems import key_of
from ..project_file.syntax import one_of
from ..project_file.values import read_quantity
from ..statement.build import build_statement
from .file_command import bad_input

_ANSWERS = {"true": True, "yes": True, "false": False, "no": False}


def what_if(
    methodology: Methodology, recorded: Sequence[PeriodResult], settings: Sequence[str]
) -> list[PeriodResult]:
    changes = {}
    for setting in settings:
        try:
            address, value = _read(methodology, setting)
        except BadValueError as error:
            raise bad_input(f"--set {setting}: {error}") from None
        changes[address] = value
    balances, results = opening_balances(methodology), []
    for original in recorded:
        for address in changes:
            if address.row and address.row not in original.context.rows(address.key):
                message = f"Period {original.number} has no row {address.row} in {address.key}."
                raise bad_input(message)
        # A balance that the period before does not keep, in its edition, stays as on record.
        opening = {**original.figures.brought_forward, **balances}
        result = WhatIf(build_statement(original), methodology).result(changes, opening)
        checks = [check for check in result.checks if check.level is not Level.TO_SUBMIT]
        result = replace(result, checks=(*checks, *original.at(Level.TO_SUBMIT)))
        if result.problems:
            lines = "".join(f"\n  {key_of(c.address)}: {c.message}" for c in result.problems)
            raise bad_input(f"With these values, period {original.number} has no result:{lines}")
        results.append(result)
        balances = result.figures.carried_forward
    return results


def _read(methodology: Methodology, setting: str) -> tuple[Address, Decimal | bool | str]:
    key, _sign, text = (part.strip() for part in setting.partition("="))
    if not text:
        raise BadValueError("Write KEY=VALUE.")
    address = Address.parse(key.replace("[", ".").replace("]", ""))
    monitored = methodology.monitored_parameters
    parameter = methodology.find(address) if address.key in monitored else None
    match parameter:
        case None:
            hint = "".join(f" Did you mean {k}?" for k in get_close_matches(key, monitored, 1))
            raise BadValueError(f"{key} is not a monitored value of {methodology.key}.{hint}")
        case Number():
            value = read_quantity(parameter.unconverted, text).value
            assert value is not None
            return address, value
        case YesNo() if text.lower() in _ANSWERS:
            return address, _ANSWERS[text.lower()]
        case YesNo():
            raise BadValueError("Must be true or false.")
        case Choice() if text.lower() not in parameter.options:
            raise BadValueError(one_of(text, parameter.options))
        case Choice():
            return address, text.lower()
        case Table() if text.lower() in ("[]", NO_ROWS):
            return address, NO_ROWS
        case Table():
            cell = f"{key}[1].{parameter.columns[1].key}"
            raise BadValueError(f"Give [] for no rows, or set one cell, such as {cell}.")
    return address, clean_text(text)
