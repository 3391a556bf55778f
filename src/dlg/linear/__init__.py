"""Spectra, dispersion, transfer functions and wave components."""
