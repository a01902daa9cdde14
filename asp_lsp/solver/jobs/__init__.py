"""The work that clingo is asked to do. Each job has its other half in the module of the same name in `child`."""
