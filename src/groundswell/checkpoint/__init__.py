"""Checkpoints: what they hold, the problem that they belong to, and their files."""
