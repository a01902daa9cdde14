"""What the tests and the benchmarks share. Both call the package's inner parts in their own process."""

from asp_lsp.limits import allow_deep_terms

allow_deep_terms()
