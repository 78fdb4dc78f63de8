"""What administrators do to accounts."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError

from . import addresses
from .models import User

logger = logging.getLogger(__name__)


@contextmanager
def administering(by: User) -> Iterator[None]:
    """Lock the administrators for one transaction, so that two cannot remove each other."""
    administrators = User.objects.filter(is_administrator=True, is_active=True)
    with transaction.atomic():
        if by not in administrators.select_for_update(no_key=True).order_by("pk"):
            raise PermissionDenied
        yield
        if not administrators.exists():
            message = _("Stillbook needs an administrator. Appoint another one first.")
            raise RefusedError("last_administrator", message)


def require_active(user: User) -> None:
    if not User.objects.filter(pk=user.pk, is_active=True).exists():
        message = _("The account of %s is deactivated. An administrator can reactivate it.")
        raise RefusedError("deactivated", message % user)


def create_account(*, by: User, name: str, email: str, is_administrator: bool = False) -> User:
    with administering(by):
        email = addresses.free_address(email)
        user = User(name=name, email=email, is_administrator=is_administrator)
        user.awaits_number_format = True
        user.set_unusable_password()
        user.full_clean()
        user.save()
    logger.info("Account %d created account %d", by.pk, user.pk)
    return user


def set_administrator(*, by: User, user: User, is_administrator: bool) -> None:
    with administering(by):
        if is_administrator:
            require_active(user)
        User.objects.filter(pk=user.pk).update(is_administrator=is_administrator)
    done = "appointed" if is_administrator else "dismissed"
    logger.info("Account %d %s account %d as administrator", by.pk, done, user.pk)


def deactivate(*, by: User, user: User) -> None:
    """Bar an account and end its sign-ins. Its roles and what it did stay on record."""
    with administering(by):
        if user == by:
            message = _("You cannot deactivate your own account. Ask another administrator.")
            raise RefusedError("own_account", message)
        User.objects.filter(pk=user.pk).update(is_active=False)
        _end_sign_ins(user)
    logger.info("Account %d deactivated account %d", by.pk, user.pk)


def reactivate(*, by: User, user: User) -> None:
    with administering(by):
        User.objects.filter(pk=user.pk).update(is_active=True)
    logger.info("Account %d reactivated account %d", by.pk, user.pk)


def _end_sign_ins(user: User) -> None:
    """Django ignores the sessions of an inactive account, but reactivating would revive them."""
    sessions = Session.objects.filter(expire_date__gt=timezone.now())
    own = [one.pk for one in sessions if one.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=own).delete()


def change_address(*, by: User, user: User, email: str) -> None:
    with administering(by):
        addresses.move(user, email)
    logger.info("Account %d changed the address of account %d", by.pk, user.pk)
