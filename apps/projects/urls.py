from django.urls import path

from . import views

PROJECT = "projects/<int:project_id>/"

urlpatterns = [
    path("projects/new/", views.new_project, name="new_project"),
    path(PROJECT + "edit/", views.edit_project, name="edit_project"),
    path(PROJECT + "archive/", views.archive_project, name="archive_project"),
    path(PROJECT + "delete/", views.delete_project, name="delete_project"),
    path(PROJECT + "log/", views.history, name="history"),
]
