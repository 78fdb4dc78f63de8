"""Lets the pages about accounts, which know nothing of projects, name those at risk."""

from django import template

from .. import succession

register = template.Library()
register.simple_tag(succession.stranded_projects)
register.simple_tag(succession.managed_only_by)
