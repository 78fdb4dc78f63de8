"""Makes one project of a form that arrives twice, as after a double click on a slow link."""

import secrets
from collections.abc import Callable

from django import forms
from django.db import transaction
from django_scopes import scopes_disabled

from apps.accounts.models import User
from apps.common.digests import digest, token_hash

from .models import Creation, Member


class CreationForm(forms.Form):
    ticket = forms.CharField(
        widget=forms.HiddenInput, initial=lambda: secrets.token_hex(16), required=False
    )


@transaction.atomic
def create_once(
    *, user: User, ticket: str, content: object, create: Callable[[], Member]
) -> Member:
    """Call `create`, unless the user has sent the same content with the same ticket before.

    The content counts because the Back button brings a ticket back, to be used for another project.
    """
    if not ticket:
        return create()
    key = token_hash(f"{user.pk}:{digest(ticket, content)}")
    User.objects.select_for_update(no_key=True).get(pk=user.pk)  # the second request waits here
    with scopes_disabled():
        earlier = Member.objects.select_related("project").filter(creation__key=key).first()
    if earlier:
        return earlier
    member = create()
    Creation(member=member, key=key).save()
    return member
