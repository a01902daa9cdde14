"""Everything that runs clingo. Only `child` and its helpers import it, and they run in a process of their own."""
