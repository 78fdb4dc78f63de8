"""Where each of a version's buyers stands: what it was asked, and what it confirmed."""

from decimal import Decimal
from typing import NamedTuple

from django.utils import timezone

from apps.calculation.analysis.what_if import WhatIf
from apps.calculation.engine.sales import Buyer
from apps.calculation.language.units import convert

from .models import BuyerLink, Confirmation, Version


class Standing(NamedTuple):
    buyer: Buyer
    confirmation: Confirmation | None
    link: BuyerLink | None
    lapsed: Confirmation | None  # an answer about other days, or another country

    @property
    def unconfirmed(self) -> Decimal:
        answer = self.confirmation
        confirmed = answer.litres if answer and answer.claims_no_credits else None
        return max(self.buyer.transport - (confirmed or 0), Decimal(0))


def version_asked_about(request: BuyerLink | Confirmation) -> Version:
    """Return the version that was under review when the buyer was asked."""
    return _under_review(list(request.period.versions.all()), request)


def _under_review(versions: list[Version], request: BuyerLink | Confirmation) -> Version:
    asked_at = (getattr(request, "link", None) or request).at
    earlier = (version for version in versions if version.at <= asked_at)
    return max(earlier, key=lambda version: version.number)


def standings(version: Version) -> list[Standing]:
    """A buyer's latest answer holds for the volume that it names and the days asked about."""
    statement = version.snapshot.statement
    if not statement.buyers:
        return []
    answers = Confirmation.objects.filter(period=version.period).select_related("letter", "link")
    asked = BuyerLink.objects.filter(period=version.period, expires_at__gt=timezone.now())
    if decision := getattr(version, "decision", None):
        answers, asked = answers.filter(at__lte=decision.at), asked.none()
    versions = [version]
    if version.number > 1:
        earlier = version.period.versions.filter(number__lt=version.number)
        versions += earlier.select_related("snapshot").defer("snapshot__project_file_gzip")

    def holds(request: BuyerLink | Confirmation) -> bool:
        then = _under_review(versions, request).snapshot.statement
        is_same_country = then.project.country_code == statement.project.country_code
        return is_same_country and then.span == statement.span

    latest = {answer.buyer.casefold(): answer for answer in answers if holds(answer)}
    lapsed = {answer.buyer.casefold(): answer for answer in answers if not holds(answer)}
    links = {link.buyer.casefold(): link for link in asked if holds(link)}
    buyers = ((buyer, buyer.name.casefold()) for buyer in statement.buyers)
    return [Standing(buyer, latest.get(at), links.get(at), lapsed.get(at)) for buyer, at in buyers]


def denied_amount(version: Version) -> Decimal:
    """Return the amount that a buyer would not confirm, and that the version still claims.

    Where confirmations are optional, taking that buyer off the list must not settle the matter.
    """
    statement = version.snapshot.statement
    answers = Confirmation.objects.filter(period=version.period).select_related("link")
    if statement.buyers_must_confirm or not answers:
        return Decimal(0)
    versions, used = list(version.period.versions.all()), _amount_used(version)
    most_to_claim: dict[int, Decimal] = {}  # by the version that was asked about
    for answer in {given.buyer.casefold(): given for given in answers}.values():
        asked = _under_review(versions, answer)
        then = asked.snapshot.statement
        for buyer in (listed for listed in then.buyers if listed.name == answer.buyer):
            if short := Standing(buyer, answer, None, None).unconfirmed:
                most_to_claim[asked.pk] = most_to_claim.get(asked.pk, _amount_used(asked)) - short
    confirmed = sum(now.buyer.transport - now.unconfirmed for now in standings(version))
    return max(used - max(min(most_to_claim.values(), default=used), confirmed), Decimal(0))


def _amount_used(version: Version) -> Decimal:
    stated = WhatIf(version.snapshot.statement, version.project.methodology)
    sales = stated.methodology.sales
    assert sales
    return convert(sales.volume.amount(stated.context), sales.volume.unit, sales.unit.symbol)
