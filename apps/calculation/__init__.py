"""From a project's inputs to its creditable tonnes. Only `management` imports Django."""
