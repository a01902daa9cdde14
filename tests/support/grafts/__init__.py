"""The second generator: real programs with aggregates grafted in, held against clingo before and after each edit."""
