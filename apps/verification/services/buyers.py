"""The verifier obtains each buyer's confirmation. Staff have no part in it."""

import secrets
from datetime import timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scope, scopes_disabled

from apps.audit import log
from apps.calculation.analysis.what_if import context_of, edition_of
from apps.calculation.engine.sales import Buyer
from apps.calculation.language.units import convert
from apps.calculation.statement.schema import Statement
from apps.common.digests import token_hash
from apps.monitoring.services.evidence import keep_file
from apps.notices.services import notify, send
from apps.projects.access import lock_project
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..models import BuyerLink, Confirmation, Version, versions_of
from .reviews import act, reviewing

LINK_DAYS = 14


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
    return _under_review(list(versions_of(request.period)), request)


def _under_review(versions: list[Version], request: BuyerLink | Confirmation) -> Version:
    asked_at = (getattr(request, "link", None) or request).at
    return max((each for each in versions if each.at <= asked_at), key=lambda each: each.number)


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
        earlier = versions_of(version.period).filter(number__lt=version.number)
        versions += earlier.select_related("snapshot").defer("snapshot__project_file_gzip")

    def holds(request: BuyerLink | Confirmation) -> bool:
        then = _under_review(versions, request).snapshot.statement
        return (then.span, then.project.country_code) == (
            statement.span,
            statement.project.country_code,
        )

    latest = {each.buyer.casefold(): each for each in answers if holds(each)}
    lapsed = {each.buyer.casefold(): each for each in answers if not holds(each)}
    links = {each.buyer.casefold(): each for each in asked if holds(each)}
    return [
        Standing(buyer, latest.get(name), links.get(name), lapsed.get(name))
        for buyer in statement.buyers
        for name in [buyer.name.casefold()]
    ]


def denied_litres(version: Version) -> Decimal:
    """Return the litres that a buyer would not confirm, and that the version still claims.

    Where confirmations are optional, taking that buyer off the list must not settle the matter.
    """
    statement = version.snapshot.statement
    answers = Confirmation.objects.filter(period=version.period).select_related("link")
    if statement.buyers_must_confirm or not answers:
        return Decimal(0)
    versions, used = list(versions_of(version.period)), _litres_used(statement)
    most_to_claim: dict[int, Decimal] = {}  # by the version that was asked about
    for answer in {each.buyer.casefold(): each for each in answers}.values():
        asked = _under_review(versions, answer)
        then = asked.snapshot.statement
        for buyer in (each for each in then.buyers if each.name == answer.buyer):
            if short := Standing(buyer, answer, None, None).unconfirmed:
                most_to_claim[asked.pk] = most_to_claim.get(asked.pk, _litres_used(then)) - short
    confirmed = sum(each.buyer.transport - each.unconfirmed for each in standings(version))
    return max(used - max(min(most_to_claim.values(), default=used), confirmed), Decimal(0))


def _litres_used(statement: Statement) -> Decimal:
    volume = edition_of(statement).sales.volume
    return convert(volume.amount(context_of(statement)), volume.unit, "l")


def _withdraw_links(by: Member, version: Version, buyer: Buyer) -> None:
    for link in BuyerLink.objects.filter(period=version.period, expires_at__gt=timezone.now()):
        if link.buyer.casefold() == buyer.name.casefold():
            link.expires_at = timezone.now()
            log.save(by.user, link)


def ask_buyer(
    *, by: Member, version: Version, buyer: Buyer, email: str, site: str
) -> tuple[str, bool]:
    """Returns the link, and whether it is being mailed. An earlier link stops working."""
    with reviewing(by, version):
        _withdraw_links(by, version, buyer)
        token = secrets.token_urlsafe(32)
        link = BuyerLink(
            **act(by, version.period),
            buyer=buyer.name,
            litres=buyer.transport,
            email=email,
            token_hash=token_hash(token),
            expires_at=timezone.now() + timedelta(days=LINK_DAYS),
        )
        log.save(by.user, link)
        url = site + reverse("confirm", args=[token])
        body = render_to_string("verification/buyer_mail.txt", {"link": link, "url": url})
        subject = _("Please confirm your ethanol purchases")
        return url, send(by.project, filter(None, [email]), subject, body, by=by.user)


def live_link(token: str) -> BuyerLink | None:
    with scopes_disabled():
        links = BuyerLink.objects.select_related("project", "period", "by")
        link = links.filter(token_hash=token_hash(token), expires_at__gt=timezone.now()).first()
        verifiers = Member.objects.filter(role__in=Permission.VERIFY.roles)
        # A link is worth only as much as its sender's independence.
        return (
            link if link and verifiers.filter(project=link.project, user=link.by).exists() else None
        )


def confirm(*, link: BuyerLink, **answer: Any) -> Confirmation:
    with scope(project=link.project_id), transaction.atomic():
        lock_project()
        link = BuyerLink.objects.get(pk=link.pk)
        if not link.is_live or link.period.has_opinion:
            raise ValidationError(_("This link has been used, or is no longer needed."))
        confirmation = Confirmation(
            project=link.project,
            period=link.period,
            by=link.by,
            buyer=link.buyer,
            link=link,
            **answer,
        )
        actor = f"{confirmation.signatory}, for {link.buyer}"
        link.expires_at = timezone.now()
        log.save(actor, link)
        log.save(actor, confirmation)
        text = _("%s has answered.") % link.buyer
        notify(
            link.project, Permission.VERIFY, text, link.period.url("buyers"), by=link.by, echo=True
        )
        return confirmation


def file_letter(
    *, by: Member, version: Version, buyer: Buyer, file: "File[Any]", **answer: Any
) -> Confirmation:
    with reviewing(by, version):
        _withdraw_links(by, version, buyer)
        letter = keep_file(by=by, file=file)
        confirmation = Confirmation(
            **act(by, version.period), buyer=buyer.name, letter=letter, **answer
        )
        return log.save(by.user, confirmation)
