"""The first administrator is made through a link that only the server's operator can see."""

from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from .models import User


def is_pending() -> bool:
    return not User.objects.filter(is_administrator=True).exists()


def _token() -> str:
    return salted_hmac("first-administrator", "", algorithm="sha256").hexdigest()[:40]


def path() -> str:
    return reverse("setup", args=[_token()])


def accepts(token: str) -> bool:
    return constant_time_compare(token, _token()) and is_pending()
