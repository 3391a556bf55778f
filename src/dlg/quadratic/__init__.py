"""Second-order kernels, QTFs and quadratic responses."""
