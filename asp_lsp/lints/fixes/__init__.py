"""Fixes that several lints share, and applying fixes."""
