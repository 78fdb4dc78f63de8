"""Changing an e-mail address. Roles, the log and independence go by the account, so they stay."""

import logging
from smtplib import SMTPException

from allauth.account.models import EmailAddress
from django.conf import settings
from django.core import signing
from django.core.exceptions import ValidationError
from django.core.mail import send_mail
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError

from .models import FormerAddress, User

logger = logging.getLogger(__name__)
LINK_HOURS = 24


def require_not_given_up(email: str, *, user: User | None = None, field: str = "") -> None:
    """Refuse the former address of any account but `user`'s."""
    former = FormerAddress.objects.filter(email=email).first()
    if former and former.user != user:
        message = _("This was the address of an account that now has another. Use that one.")
        raise RefusedError("former_address", message, field)


def free_address(email: str, user: User | None = None) -> str:
    """Return the address as it is stored, if `user` or else a new account can have it."""
    email = email.strip().lower()
    try:
        User._meta.get_field("email").clean(email, None)
    except ValidationError as error:
        raise ValidationError({"email": error}) from None
    if holder := User.objects.filter(email=email).first():
        own, other = _("That is the present address."), _("Another account has this address.")
        raise RefusedError("duplicate", own if holder == user else other, "email")
    require_not_given_up(email, user=user, field="email")
    return email


@transaction.atomic
def move(user: User, email: str) -> None:
    """Give the account a new address, and tell the old one. The caller vouches for the new one."""
    user = User.objects.select_for_update().get(pk=user.pk)
    old, user.email = user.email, free_address(email, user)
    user.save(update_fields=["email"])
    user.former_addresses.filter(email=user.email).delete()
    EmailAddress.objects.filter(user=user).delete()  # allauth would sign in by these too
    # An account that was never used leaves no trace: its address may be a slip, and another's.
    if user.last_login:
        user.former_addresses.create(email=old)
        if user.is_active and settings.HAS_MAIL_SERVER:
            text = _(
                "Your account now signs in as %s. If that is a surprise, tell your administrator."
            )
            transaction.on_commit(lambda: _mail(old, text % user.email))


def ask_to_move(*, user: User, email: str) -> None:
    """Mail a link to the new address. Managers add people by address, so it must be proved."""
    if not settings.HAS_MAIL_SERVER:
        raise RefusedError("no_mail", _("This site sends no mail. Ask an administrator."))
    email = free_address(email, user)
    link = reverse("confirm_address", args=[signing.dumps(email, salt=_salt(user))])
    text = _("Open this link within %d hours to sign in to Stillbook with this address.")
    if not _mail(email, f"{text % LINK_HOURS}\n\n{settings.SITE_URL}{link}"):
        raise RefusedError("no_mail", _("The mail server did not take the mail. Try again later."))


def asked_for(user: User, token: str) -> str | None:
    """Return the address in a link, if the link is this user's and still good."""
    try:
        return str(signing.loads(token, salt=_salt(user), max_age=LINK_HOURS * 3600))
    except signing.BadSignature:
        return None


def confirm_move(*, user: User, token: str) -> None:
    if (email := asked_for(user, token)) is None:
        raise RefusedError("expired", _("This link has been used or has run out."))
    move(user, email)
    logger.info("Account %d changed its address", user.pk)


def _salt(user: User) -> str:
    """A link dies when the address or the password changes."""
    return f"new-address:{user.pk}:{user.email}:{user.password}"


def _mail(recipient: str, text: str) -> bool:
    try:
        send_mail(_("Your Stillbook address"), f"{text}\n", None, [recipient])
    except (SMTPException, OSError) as error:
        logger.warning("Mail about an address was not taken: %s", type(error).__name__)
        return False
    return True
