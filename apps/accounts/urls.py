from allauth.account import views as allauth
from allauth.mfa.base import views as mfa
from allauth.mfa.recovery_codes import views as codes
from allauth.mfa.totp import views as totp
from django.urls import path
from django.views.generic import RedirectView

from . import administration, passwords, views

TWO_FACTOR = "account/two-factor/"

urlpatterns = [
    path("setup/<str:token>/", views.first_administrator, name="setup"),
    path("sign-in/", views.sign_in, name="account_login"),
    path("sign-out/", allauth.logout, name="account_logout"),
    path("resume/", views.resume, name="resume"),
    path("account/", views.account, name="account"),
    path("account/password/", allauth.password_change, name="account_change_password"),
    path("account/address/", views.change_address, name="change_address"),
    path("new-address/<str:token>/", views.confirm_address, name="confirm_address"),
    path("accounts/", administration.accounts, name="accounts"),
    path("accounts/<int:user_id>/", administration.edit_account, name="edit_account"),
    path("accounts/<int:user_id>/link/", administration.password_link, name="password_link"),
    path(
        "set-password/<str:uidb64>/<str:token>/",
        passwords.SetPassword.as_view(),
        name="set_password",
    ),
    path("forgotten-password/", passwords.AskForLink.as_view(), name="account_reset_password"),
    # allauth finds the rest by these names.
    path("sign-in/code/", mfa.authenticate, name="mfa_authenticate"),
    path("account/prove/", allauth.reauthenticate, name="account_reauthenticate"),
    path("account/prove/code/", mfa.reauthenticate, name="mfa_reauthenticate"),
    path(TWO_FACTOR, RedirectView.as_view(pattern_name="account"), name="mfa_index"),
    path(TWO_FACTOR + "on/", totp.activate_totp, name="mfa_activate_totp"),
    path(TWO_FACTOR + "off/", totp.deactivate_totp, name="mfa_deactivate_totp"),
    path(TWO_FACTOR + "codes/", codes.view_recovery_codes, name="mfa_view_recovery_codes"),
    path(
        TWO_FACTOR + "codes/new/", codes.generate_recovery_codes, name="mfa_generate_recovery_codes"
    ),
]
