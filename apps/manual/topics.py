"""Which part of the manual explains which page."""

from django.urls import ResolverMatch

from .pages import FRONT, url_of

# A topic, as page#heading, and the names of the URLs that it explains.
_TOPICS = {
    "staff#roles": "members edit_member invitation",
    "staff#setting-up": "new_project edit_project fixed new_period",
    "staff#the-year-so-far": "year",
    "staff#entering-values": "section resume",
    "staff#evidence": "evidence files value remove_file preview",
    "staff#instruments": (
        "instruments instrument new_instrument edit_instrument delete_instrument "
        "edit_calibration delete_calibration"
    ),
    "staff#submitting": "submit recall notices",
    "staff#reports": "report notes",
    "verifiers#what-changed": "compare versions",
    "verifiers#checking-values": "review version sample",
    "verifiers#findings": "findings finding new_finding new_design_finding",
    "verifiers#buyers": "buyers ask_buyer buyer_letter confirm",
    "verifiers#deciding": "decide reopen",
    "design#the-assessment": "design_page design_value",
    "design#the-estimate": "estimate",
    "design#validation": "validation design_version design_summary",
    "design#what-if": "what_if",
    "design#renewal": "new_crediting",
    "imports#what-records-give": "records browse spread add_record correct_record remove_records",
    "imports#monthly-readings": "readings",
    "imports#importing": "import_records import_columns import_preview import_rows",
    "methodologies#periods": "edit_period delete_period edit_crediting delete_crediting",
    "methodologies#from-reductions-to-credits": "results version_results step version_step",
    "files-and-commands#the-project-file": "import_project",
    "record": "history",
    "administration#installing": "setup",
    "administration#accounts": "accounts password_link invitation_link",
    "administration#when-someone-leaves": "edit_account appoint_manager",
    "administration#changing-an-address": "change_address confirm_address",
    "administration#your-own-account": "account",
    "administration#archiving-and-deleting-a-project": "delete_project",
}
BY_URL_NAME = {name: topic for topic, names in _TOPICS.items() for name in names.split()}
# For every other page, by the package of its view.
BY_APP = {
    "allauth": "administration#signing-in",
    "apps.accounts": "administration#signing-in",
    "apps.dashboard": "staff",
    "apps.design": "design",
    "apps.imports": "imports",
    "apps.monitoring": "staff",
    "apps.notices": "staff",
    "apps.projects": "staff#setting-up",
    "apps.reports": "staff#reports",
    "apps.team": "staff#roles",
    "apps.verification": "verifiers",
}


def topic_of(url_name: str | None, module: str) -> str:
    of_app = (topic for app, topic in BY_APP.items() if module.startswith(f"{app}."))
    return BY_URL_NAME.get(url_name or "") or next(of_app, FRONT)


def help_url(match: ResolverMatch | None) -> str:
    topic = topic_of(match.url_name, match.func.__module__) if match else FRONT
    name, _mark, anchor = topic.partition("#")
    return url_of(name, anchor)
