from django.urls import path

from apps.monitoring.urls import PERIOD

from . import views

VERSION = PERIOD + "versions/<int:version>/"

urlpatterns = [
    path(PERIOD + "submit/", views.submit, name="submit"),
    path(PERIOD + "review/", views.review, name="review"),
    path(VERSION, views.version, name="version"),
]
