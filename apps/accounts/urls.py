from allauth.account import views as allauth
from django.contrib.auth.views import PasswordResetConfirmView
from django.urls import path, reverse_lazy

from . import views

set_password = PasswordResetConfirmView.as_view(
    template_name="accounts/set_password.html",
    post_reset_login=True,
    success_url=reverse_lazy("home"),
)

urlpatterns = [
    path("setup/<str:token>/", views.first_administrator, name="setup"),
    path("sign-in/", views.sign_in, name="account_login"),
    path("sign-out/", allauth.logout, name="account_logout"),
    path("resume/", views.resume, name="resume"),
    path("account/", views.account, name="account"),
    path("account/password/", allauth.password_change, name="account_change_password"),
    path("accounts/", views.accounts, name="accounts"),
    path("accounts/<int:user_id>/link/", views.password_link, name="password_link"),
    path("set-password/<str:uidb64>/<str:token>/", set_password, name="set_password"),
]
