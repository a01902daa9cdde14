"""What the command line, the Python functions and the server share. Nothing here prints or parses arguments."""
