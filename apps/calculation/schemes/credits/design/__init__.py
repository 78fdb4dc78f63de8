"""A project's design: whether it qualifies, and what it expects."""
