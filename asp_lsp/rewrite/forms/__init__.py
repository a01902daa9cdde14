"""The monotone forms themselves: the paper's constructions, lifted to rules with variables."""
