from django.urls import include, path

from apps.installation import views

handler500 = views.server_error

urlpatterns = [
    path("health/", views.health, name="health"),
    path("ready/", views.ready, name="ready"),
    path("", include("apps.accounts.urls")),
    path("", include("apps.projects.urls")),
    path("", include("apps.notices.urls")),
    path("", include("apps.team.urls")),
    path("", include("apps.monitoring.urls")),
    path("", include("apps.imports.urls")),
    path("", include("apps.verification.urls")),
    path("", include("apps.design.urls")),
    path("", include("apps.reports.urls")),
    path("", include("apps.dashboard.urls")),
    path("", include("apps.manual.urls")),
]
