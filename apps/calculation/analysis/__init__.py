"""Questions put to a statement: what if, how sensitive, and why it changed."""
