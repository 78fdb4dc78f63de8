from django.http import HttpRequest

from .models import User


class SignedInRequest(HttpRequest):
    """A type for annotations: the middleware lets no other kind of request reach a private view."""

    user: User
