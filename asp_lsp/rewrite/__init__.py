"""Aggregates to their monotone form. A rewrite gives statements and edits, or a refusal with its reason."""
