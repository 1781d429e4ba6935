"""The trajectory tree: an exact search through all the ways in which diffusion can go."""
