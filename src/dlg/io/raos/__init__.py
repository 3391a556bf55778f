"""Readers of transfer functions, one module for each format."""
