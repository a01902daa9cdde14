"""The literals that give the variables of a new rule their values."""
