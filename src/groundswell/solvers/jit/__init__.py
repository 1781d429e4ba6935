"""What compiled kernels are made of: bundles of arrays, vector lanes and bit sets."""
