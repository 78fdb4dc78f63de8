from django.urls import path

from apps.monitoring.urls import PERIOD
from apps.projects.urls import PROJECT

from .views import buyers, findings, queue, review, samples, submissions, versions

VERSION = PERIOD + "versions/<int:version>/"

urlpatterns = [
    path("queue/", queue.queue, name="queue"),
    path("confirm/<str:token>/", buyers.confirm, name="confirm"),
    path(PROJECT + "findings/<int:finding_id>/", findings.finding, name="finding"),
    path(PERIOD + "submit/", submissions.submit, name="submit"),
    path(PERIOD + "review/", review.review, name="review"),
    path(PERIOD + "findings/", findings.findings, name="findings"),
    path(PERIOD + "buyers/", buyers.buyers, name="buyers"),
    path(PERIOD + "records/<slug:kind>/sample/", samples.sample, name="sample"),
    path(PERIOD + "versions/", versions.versions, name="versions"),
    path(PERIOD + "versions/compare/", versions.compare, name="compare"),
    path(VERSION, review.version, name="version"),
    path(VERSION + "mark/", review.mark, name="mark"),
    path(VERSION + "finding/", findings.new_finding, name="new_finding"),
    path(VERSION + "buyers/<int:buyer>/ask/", buyers.ask, name="ask_buyer"),
    path(VERSION + "buyers/<int:buyer>/letter/", buyers.letter, name="buyer_letter"),
    path(VERSION + "opinion/", versions.decide, name="decide"),
    path(VERSION + "recall/", submissions.recall, name="recall"),
    path(VERSION + "reopen/", submissions.reopen, name="reopen"),
]
