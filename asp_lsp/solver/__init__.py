"""Everything that runs clingo. Only `child` imports it, and runs in a process of its own."""
