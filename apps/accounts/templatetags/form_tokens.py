from django import template
from django.middleware.csrf import get_token
from django.utils.html import format_html_join

from .. import kept_forms

register = template.Library()


@register.simple_tag(takes_context=True)
def form_tokens(context: template.RequestContext) -> str:
    """Replace `csrf_token` in a form worth keeping if the sign-in ends. Never for passwords."""
    request = context["request"]
    author = kept_forms.author_token(request.user)
    fields = {"csrfmiddlewaretoken": get_token(request), kept_forms.AUTHOR_FIELD: author}
    return format_html_join("", '<input type="hidden" name="{}" value="{}">', fields.items())
