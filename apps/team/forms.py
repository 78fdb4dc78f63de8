from typing import Any, cast

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.projects.models import Member


class SuccessorForm(forms.Form):
    """Offers the active accounts, those in the project in scope first."""

    user = forms.TypedChoiceField(label=_("New manager"), coerce=lambda pk: User.objects.get(pk=pk))

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        roles = {member.user_id: member.get_role_display() for member in Member.objects.all()}
        active = User.objects.filter(is_active=True).order_by("name")
        names = {user.pk: f"{user} <{user.email}>" for user in active}
        inside = [(pk, f"{name}, {roles[pk].lower()}") for pk, name in names.items() if pk in roles]
        outside = [(pk, name) for pk, name in names.items() if pk not in roles]
        groups = [(_("In the project"), inside), (_("Others"), outside)]
        field = cast(forms.ChoiceField, self.fields["user"])
        field.choices = [("", ""), *(group for group in groups if group[1])]
