from django import template

from .. import pages, topics

register = template.Library()


@register.simple_tag(takes_context=True)
def help_url(context: template.Context) -> str:
    # The page for a server error is rendered without a request.
    return topics.help_url(getattr(context.get("request"), "resolver_match", None))


@register.simple_tag
def methodology_manual_url(key: str) -> str:
    return pages.url_of(key if key in pages.sources() else "methodologies")
