"""Follows rules from their heads to their bodies, with values, among the atoms that clingo has found."""
