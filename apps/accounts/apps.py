from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.utils.translation import gettext

from apps.calculation.language import messages


class AccountsConfig(AppConfig):
    name = "apps.accounts"

    def ready(self) -> None:
        from . import browser_defaults

        messages.install(gettext)
        user_logged_in.connect(browser_defaults.adopt)
