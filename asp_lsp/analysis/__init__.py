"""Predicates, the dependency graph, signs and convexity. Nothing here reads a file or runs clingo."""
