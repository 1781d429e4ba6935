"""Heuristics that find cheap plans, and prove nothing."""
