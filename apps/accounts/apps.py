from django.apps import AppConfig
from django.utils.translation import gettext

from apps.calculation import i18n


class AccountsConfig(AppConfig):
    name = "apps.accounts"

    def ready(self) -> None:
        i18n.install(gettext)
