from django.urls import include, path

urlpatterns = [
    path("", include("apps.accounts.urls")),
    path("", include("apps.projects.urls")),
    path("", include("apps.notices.urls")),
    path("", include("apps.monitoring.urls")),
    path("", include("apps.imports.urls")),
    path("", include("apps.verification.urls")),
    path("", include("apps.design.urls")),
    path("", include("apps.reports.urls")),
]
