"""The verifier obtains each buyer's confirmation. Staff have no part in it."""

import secrets
from datetime import timedelta
from decimal import Decimal
from typing import Any, NotRequired, TypedDict, Unpack

from django.core.files import File
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scope, scopes_disabled

from apps.audit import log
from apps.calculation.engine.sales import Buyer
from apps.common.digests import token_hash
from apps.common.errors import RefusedError
from apps.monitoring.services.evidence import keep_file
from apps.notices.services import notify, send
from apps.projects.access import lock_project
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..models import BuyerLink, Confirmation, Version
from .reviews import reviewing

LINK_DAYS = 14


class Answer(TypedDict):
    litres: Decimal  # in the sales unit
    claims_no_credits: bool
    signatory: str
    comment: NotRequired[str]


def _withdraw_links(by: Member, version: Version, buyer: Buyer) -> None:
    if buyer not in version.snapshot.statement.buyers:
        raise RefusedError("unknown_buyer", _("This version has no such buyer."))
    if buyer.transport < 0:
        raise RefusedError("unknown_buyer", _("This buyer only returned ethanol in the period."))
    for link in version.period.buyerlinks.filter(expires_at__gt=timezone.now()):
        if link.buyer.casefold() == buyer.name.casefold():
            link.expires_at = timezone.now()
            log.save(by.user, link)


def ask_buyer(
    *, by: Member, version: Version, buyer: Buyer, email: str, site: str
) -> tuple[str, bool]:
    """Return the link, and whether it is being mailed. An earlier link stops working."""
    with reviewing(by, version):
        _withdraw_links(by, version, buyer)
        token = secrets.token_urlsafe(32)
        link = BuyerLink.make(by, period=version.period, buyer=buyer.name, litres=buyer.transport)
        link.email, link.token_hash = email, token_hash(token)
        link.expires_at = timezone.now() + timedelta(days=LINK_DAYS)
        log.save(by.user, link)
        url = site + reverse("confirm", args=[token])
        body = render_to_string("verification/buyer_mail.txt", {"link": link, "url": url})
        subject = _("Please confirm your ethanol purchases")
        return url, send(by.project, filter(None, [email]), subject, body, by=by.user)


def live_link(token: str) -> BuyerLink | None:
    with scopes_disabled():
        links = BuyerLink.objects.select_related("project", "period", "by")
        link = links.filter(token_hash=token_hash(token), expires_at__gt=timezone.now()).first()
        verifiers = Member.objects.filter(role__in=Permission.VERIFY.roles, user__is_active=True)
        verifiers = verifiers.filter(project__is_archived=False)
        # A link is worth only as much as its sender's independence.
        is_good = link and verifiers.filter(project=link.project, user=link.by).exists()
        return link if is_good else None


def confirm(*, link: BuyerLink, **answer: Unpack[Answer]) -> Confirmation:
    with scope(project=link.project_id), transaction.atomic():
        project = lock_project()
        link = BuyerLink.objects.get(pk=link.pk)
        if not link.is_live or link.period.has_opinion or project.is_archived:
            raise RefusedError("expired", _("This link has been used, or is no longer needed."))
        whose = {"project": link.project, "period": link.period, "by": link.by}
        confirmation = Confirmation(**whose, buyer=link.buyer, link=link, **answer)
        actor = f"{confirmation.signatory}, for {link.buyer}"
        link.expires_at = timezone.now()
        log.save(actor, link)
        log.save(actor, confirmation)
        text = _("%s has answered.") % link.buyer
        url = link.period.url("buyers")
        notify(link.project, Permission.VERIFY, text, url, by=link.by, echo=True)
        return confirmation


def file_letter(
    *, by: Member, version: Version, buyer: Buyer, file: "File[Any]", **answer: Unpack[Answer]
) -> Confirmation:
    with reviewing(by, version):
        _withdraw_links(by, version, buyer)
        letter = keep_file(by=by, file=file)
        about = {"period": version.period, "buyer": buyer.name, "letter": letter}
        confirmation = Confirmation.make(by, **about, **answer)
        return log.save(by.user, confirmation)
