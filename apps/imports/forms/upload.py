from django import forms
from django.utils.translation import gettext_lazy as _

from apps.common.uploads import UploadField

from ..formats.sheets import MAX_FILE_MB


class UploadForm(forms.Form):
    file = UploadField(
        label=_("Your file"),
        help_text=_("CSV, TSV, XLSX, XLSB, XLS or ODS, of up to %(limit)s MB and 500,000 rows.")
        % {"limit": MAX_FILE_MB},
        max_mb=MAX_FILE_MB,
    )
