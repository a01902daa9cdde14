"""Which atoms can a predicate have, and which must come from an instance?"""
