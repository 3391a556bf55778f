"""Readers of quadratic transfer functions (QTFs) and mean drift forces."""
