"""A language server and linter for clingo's language. The public interface is the command line and the protocol."""

__version__ = "0.1.0"
