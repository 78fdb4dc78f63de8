from django.urls import path

from . import views

urlpatterns = [
    path("manual/", views.page, name="manual"),
    path("manual/<slug:page>/", views.page, name="manual_page"),
    path("manual/<slug:picture>.png", views.picture, name="manual_picture"),
]
