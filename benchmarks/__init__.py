"""Measurements and long runs. Run each from the project's root, as in `python -m benchmarks.speed`."""

from asp_lsp.limits import allow_deep_terms

allow_deep_terms()
