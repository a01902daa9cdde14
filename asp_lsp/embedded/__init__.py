"""ASP in the cells of notebooks and in the strings of Python files."""
