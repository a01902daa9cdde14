"""From tokens to the tree of one statement, or to the reason why there is none."""
