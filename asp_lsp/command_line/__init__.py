"""clingo's command line, wherever people write one."""
