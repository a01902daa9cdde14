"""The commands. `check` imports neither pygls nor clingo."""
