"""The plant's own records, from which a period's values are derived."""
