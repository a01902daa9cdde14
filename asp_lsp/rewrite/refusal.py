"""Why there is no edit."""


class RefusalError(Exception):
    """The rewrite cannot promise the same answer sets. The message is a clause that completes "Not rewritten: "."""


class NothingToDoError(RefusalError):
    """The aggregate is in monotone form already."""
