"""All that pages and documents show of a period, as plain data."""
