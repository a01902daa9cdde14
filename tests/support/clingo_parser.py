"""Reads a JSON list of texts and prints whether clingo parses each. A process of its own, as clingo can abort."""

import json
import sys

import clingo.ast


def accepts(text):
    try:
        clingo.ast.parse_string(text, lambda statement: None, logger=lambda code, message: None)
    except RuntimeError:
        return False
    return True


if __name__ == "__main__":
    print(json.dumps([accepts(text) for text in json.load(sys.stdin)]))
