"""Wave tanks, real and numerical: paddles, short runs, probes, and results at full scale."""
