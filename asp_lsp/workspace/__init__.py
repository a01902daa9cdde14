"""Files, their encodings, `#include` and configuration: which files form a program."""
