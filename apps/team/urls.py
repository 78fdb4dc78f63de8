from django.urls import path

from apps.projects.urls import PROJECT

from . import views

PEOPLE = PROJECT + "people/"

urlpatterns = [
    path(PEOPLE, views.members, name="members"),
    path(PEOPLE + "<int:member_id>/", views.edit_member, name="edit_member"),
    path(PEOPLE + "two-factor/", views.two_factor, name="require_two_factor"),
    path(PEOPLE + "invited/<int:invitation_id>/withdraw/", views.withdraw, name="withdraw"),
    path(PEOPLE + "invited/<int:invitation_id>/", views.invitation_link, name="invitation_link"),
    path("accounts/manager-for/<int:stranded>/", views.appoint_manager, name="appoint_manager"),
    path("invitation/<str:token>/", views.invitation, name="invitation"),
]
