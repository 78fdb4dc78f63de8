"""What the correct values that findings state would do to the tonnes."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from apps.calculation.analysis.what_if import Changes, WhatIf, values_of
from apps.calculation.engine.figures import Balances
from apps.calculation.engine.scheme import Threshold
from apps.calculation.language.entries import Address
from apps.calculation.language.numbers import show_briefly
from apps.calculation.statement.schema import Statement
from apps.monitoring.models import MonitoringPeriod

from .models import Finding, Response, Version


def _correction(finding: Finding, statement: Statement) -> Changes:
    """Return the changes that would make a version say what the finding says. None if it does."""
    if finding.correct is None:
        return {}
    at, named = Address.parse(finding.address), statement.named_values()
    # A row that was removed and entered again has another id.
    same_name = (a for a, (name, _value) in named.items() if name == finding.about)
    address = finding.address if finding.address in named else next(same_name, None)
    if address is None:
        row = values_of(finding.on.snapshot.statement)
        cells = {cell: entry.value for cell, entry in row.items() if cell[:2] == at[:2]}
        return cells | {at: finding.correct}
    value = named[address][1]
    if isinstance(finding.correct, Decimal) and value.number is not None:
        is_correct = show_briefly(value.number) == show_briefly(finding.correct)
    else:
        is_correct = value.answer == finding.correct
    return {} if is_correct else {Address.parse(address): finding.correct}


def _is_set_aside(finding: Finding, statement: Statement) -> bool:
    """Say if the number no longer enters the result, as when it is now given in another way.

    Nobody can tell whether that corrected it, so it keeps the effect that it had.
    """
    at, now = Address.parse(finding.address), statement.operands
    is_gone = finding.address not in statement.named_values()
    was_used = finding.address in finding.on.snapshot.statement.operands
    return was_used and (at.key if is_gone else finding.address) not in now


def effect_of(finding: Finding, statement: Statement) -> Decimal | None:
    if finding.correct is None:
        return None
    if _is_set_aside(finding, statement):
        statement = finding.on.snapshot.statement
    correction = _correction(finding, statement)
    if not correction:
        return Decimal(0)
    return WhatIf(statement, finding.project.methodology).effect(correction)


class Materiality(NamedTuple):
    threshold: Threshold
    uncorrected: dict[Finding, Decimal | None]  # each with its effect
    withdrawn: list[Finding]  # that stated a correct value
    net: Decimal | None  # with all corrections made together

    @property
    def gross(self) -> Decimal | None:
        """The misstatements' sizes added up, so that none hides another."""
        sizes = [abs(size) for size in self.uncorrected.values() if size is not None]
        return sum(sizes, Decimal(0)) if len(sizes) == len(self.uncorrected) else None

    @property
    def is_material(self) -> bool:
        """Whether the misstatements are material. In doubt, they are."""
        if self.net is None or self.gross is None:
            return True
        return max(abs(self.net), self.gross) > self.threshold.amount


def materiality(version: Version) -> Materiality:
    """Weigh the correct values that the version does not have, whether open or closed.

    Those of earlier periods count too, where they concern a fixed value or what was handed on.
    """
    statement, until = version.snapshot.statement, version.as_of
    findings = Finding.objects.filter(period__number__lte=statement.number, at__lte=until)
    stating = [found for found in findings.select_related("period") if found.correct is not None]
    withdrawn = withdrawn_among(stating, until)
    standing = [finding for finding in stating if finding not in withdrawn]
    # The latest finding on a value speaks for it.
    direct = [*{found.address: found for found in standing if _concerns(found, version)}.values()]
    aside = [found for found in direct if _is_set_aside(found, statement)]
    direct = [found for found in direct if found not in aside]
    corrections = {found: changes for found in direct if (changes := _correction(found, statement))}
    together = {at: value for changes in corrections.values() for at, value in changes.items()}
    together |= {Address.parse(f.address): f.correct for f, c in corrections.items() if len(c) > 1}
    what_if = WhatIf(statement, version.project.methodology)
    effects = {finding: what_if.effect(changes) for finding, changes in corrections.items()}
    net = what_if.effect(together) if together else Decimal(0)
    for finding in aside:
        effects[finding] = effect_of(finding, statement)
        net = _plus(net, effects[finding])
    earlier = {(f.period_id, f.address): f for f in standing if f.period_id != version.period_id}
    for finding in earlier.values():
        if (handed_on := _through_balances(finding, what_if)) != 0:
            effects[finding] = _plus(effects.get(finding, Decimal(0)), handed_on)
            net = _plus(net, handed_on)
    assert statement.result
    scheme = what_if.methodology.scheme
    threshold = scheme.threshold(statement.result.value, statement.span, statement.project.scale)
    withdrawn = [finding for finding in withdrawn if _concerns(finding, version)]
    return Materiality(threshold, effects, withdrawn, net)


def _plus(one: Decimal | None, other: Decimal | None) -> Decimal | None:
    return None if one is None or other is None else one + other


def _concerns(finding: Finding, version: Version) -> bool:
    """Say if a finding is about one of the version's own values, which a fixed one can be."""
    assert finding.period
    if finding.period_id == version.period_id:
        return True
    tiers = {parameter.key: parameter.tier for parameter in version.snapshot.statement.parameters}
    is_same_crediting = finding.period.crediting_period_id == version.period.crediting_period_id
    tier = tiers.get(finding.address)
    return tier == "project" or (tier == "crediting" and is_same_crediting)


def _through_balances(finding: Finding, what_if: WhatIf) -> Decimal | None:
    """Return what an earlier period's finding does here, through the balances handed on."""
    statement, scheme = what_if.statement, what_if.methodology.scheme
    assert finding.period
    numbers = range(finding.period.number, statement.number)
    drift: Balances = {}
    for period in MonitoringPeriod.objects.filter(number__in=numbers):
        if period.snapshot is None:
            return Decimal(0)  # it is being corrected, and this version has to wait for that
        stated = period.snapshot.statement
        changes = _correction(finding, stated) if period == finding.period else {}
        if not (changes or any(drift.values())):
            return Decimal(0)
        tried = WhatIf(stated, finding.project.methodology).result(changes, _moved(stated, drift))
        if not tried.is_complete:
            return None
        before = scheme.handed_on(stated.figures, is_rejected=period.is_rejected)
        after = scheme.handed_on(tried.figures, is_rejected=period.is_rejected)
        drift = {key: after[key] - before[key] for key in before}
    if not any(drift.values()):
        return Decimal(0)
    owed = sum((drift[headline.step] for headline in scheme.brought_forward), Decimal(0))
    return _plus(what_if.effect({}, _moved(statement, drift)), -owed)


def _moved(statement: Statement, drift: Balances) -> Balances:
    opening = statement.figures.brought_forward
    return {key: amount + drift.get(key, 0) for key, amount in opening.items()}


def withdrawn_among(findings: Iterable[Finding], until: datetime) -> list[Finding]:
    findings = list(findings)
    responses = Response.objects.filter(finding__in=findings, at__lte=until)
    last = dict(responses.exclude(action=Response.Action.REPLY).values_list("finding", "action"))
    return [finding for finding in findings if last.get(finding.pk) == Response.Action.WITHDRAW]
