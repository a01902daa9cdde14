"""Edits that make a program tell more about itself, and the one text in which clingo gets them."""
