"""The outside solvers, one file each, and the child process in which they run."""
