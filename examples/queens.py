"""ASP in a Python string. `asp-lsp check queens.py` finds a constraint that could ground smaller."""

import clingo


def queens(size):
    control = clingo.Control()
    control.add(f"""
        {{ queen(R,1..{size}) }} = 1 :- R = 1..{size}.
        :- queen(R,C), queen(S,C), R < S.
        :- queen(R,C), queen(S,D), R < S, S-R = |C-D|.
        #show queen/2.
    """)
    control.ground([("base", [])])
    control.solve(on_model=print)


if __name__ == "__main__":
    queens(8)
