"""A scheme gives a result its shape: the headline figures, and what an opinion certifies."""
