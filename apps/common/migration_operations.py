"""Operations that migrations import, and that therefore keep their names."""

from django.db import migrations
from django.db.migrations.state import ProjectState


class NameReverseRelations(migrations.SeparateDatabaseAndState):
    """Sets the `related_name` of a model's fields, which changes nothing in the database."""

    def __init__(self, model: str, **related_names: str) -> None:
        super().__init__()
        self.model, self.related_names = model, related_names

    def state_forwards(self, app_label: str, state: ProjectState) -> None:
        for name, related_name in self.related_names.items():
            field = state.models[app_label, self.model].fields[name]
            options = {**field.deconstruct()[3], "related_name": related_name}
            state.alter_field(app_label, self.model, name, type(field)(**options), True)
