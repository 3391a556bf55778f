"""Targets, and short- and long-term extreme-value statistics."""
