import re


def is_percentage(format_code: str) -> bool:
    """A % sign multiplies by 100, unless it is quoted, escaped or only there for spacing."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", format_code)
