"""How text and pictures leave the command line."""
