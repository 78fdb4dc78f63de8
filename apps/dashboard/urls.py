from django.urls import path

from apps.projects.urls import PROJECT

from . import views

urlpatterns = [path("", views.home, name="home"), path(PROJECT, views.project, name="project")]
