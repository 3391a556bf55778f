"""The units, other than SI, in which users give lengths and times."""

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
"""In one of each unit."""

YEAR = 365.25 * 86400
"""In seconds."""
