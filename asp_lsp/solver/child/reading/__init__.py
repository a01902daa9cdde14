"""What is read from clingo: symbols, atoms, and the findings that take a closer look at them."""
