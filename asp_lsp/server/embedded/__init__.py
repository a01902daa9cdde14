"""Keeps the cells of notebooks and the strings of Python files open as documents of their own."""
