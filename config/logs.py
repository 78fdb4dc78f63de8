import logging
import re

_SECRETS = (
    re.compile(r"(/(?:setup|confirm|invitation|set-password|new-address)/)\S+"),  # one-time links
    re.compile(r"(://[^\s:/@]*:)[^\s@]+(?=@)"),  # passwords in addresses
)


class WithoutSecrets(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        text = super().format(record)
        for pattern in _SECRETS:
            text = pattern.sub(r"\1***", text)
        return text
