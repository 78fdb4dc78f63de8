from django.utils.crypto import salted_hmac

from apps.accounts.models import User
from apps.projects.roles import Role


def email(role: Role) -> str:
    return f"{role.value}@demo.example"


def password(role: Role) -> str:
    """Derive the demo's password from the secret key, so that it is the same at every start."""
    digits = salted_hmac("demo-password", role.value, algorithm="sha256").hexdigest()
    return "-".join(digits[start : start + 5] for start in (0, 5, 10))


def exist() -> bool:
    return User.objects.filter(email__in=map(email, Role)).exists()


def create() -> dict[Role, User]:
    create = User.objects.create_user
    return {role: create(email(role), f"Demo {role.value}", password(role)) for role in Role}


def sign_ins() -> str:
    lines = [f"  {role.value:<9} {email(role):<22} {password(role)}" for role in Role]
    return "\n".join(["Demo sign-ins, until someone changes their passwords:", *lines])
