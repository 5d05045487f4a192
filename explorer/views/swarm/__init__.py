"""The released starts."""
