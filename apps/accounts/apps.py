from django.apps import AppConfig
from django.utils.translation import gettext

from apps.calculation.language import messages


class AccountsConfig(AppConfig):
    name = "apps.accounts"

    def ready(self) -> None:
        messages.install(gettext)
