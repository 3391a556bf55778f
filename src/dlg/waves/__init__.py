"""Design waves: phase laws, samplers and the Ensemble that they all return."""
