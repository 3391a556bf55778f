"""Readers of sea states: spectra, scatter diagrams and elevation records."""
