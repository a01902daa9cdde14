"""What stops a command before it has a result."""


class UsageError(Exception):
    """A wrong call, or a file that cannot be read or written."""
