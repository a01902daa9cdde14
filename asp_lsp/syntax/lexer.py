"""Tokens of one statement.

clingo's lexer has modes that its parser switches, for theory atoms, theory definitions and scripts. Here the lexer
follows them itself, from the tokens that it has seen.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from asp_lsp.limits import MAX_TOKENS
from asp_lsp.syntax import characters
from asp_lsp.syntax.problems import Problem, ProblemKind, UnreadError
from asp_lsp.syntax.trivia import BLANK, block_comment_end, skip_trivia

IDENTIFIER = r"[_']*+[a-z][A-Za-z0-9_']*+"
STRING = r'"(?>[^"\\\n]++|\\["\\n])*+"'
_NUMBER = r"0x[0-9A-Fa-f]+|0o[1-7]+|0b[01]+|0|[1-9][0-9]*"
_SIGNATURE_AHEAD = rf"\s*+-?\s*+{IDENTIFIER}\s*+/\s*+(?:{_NUMBER})\s*+\."
_WORDS = (
    rf"(?P<ID>{IDENTIFIER})(?![^\x00-\xbf])|(?P<VARIABLE>[_']*+[A-Z][A-Za-z0-9_']*+)(?![^\x00-\xbf])"
    rf"|(?P<NUMBER>{_NUMBER})|(?P<STRING>{STRING})|(?P<SHOW_SIGNATURE>#show(?={_SIGNATURE_AHEAD}))"
    rf"|(?P<FIXED>#sum\+|#[A-Za-z0-9_]*|_(?![\w'])|[(){{}}\[\],])"
)
_NORMAL = re.compile(BLANK + rf"(?:{_WORDS}|(?P<SIGN>:[-~]|\.\.|\*\*|[<>=!]=|<>|[-+*/\\^?&~@|;:.<>=])|(?P<OTHER>))")
_THEORY = re.compile(BLANK + rf"(?:{_WORDS}|(?P<THEORY_OPERATOR>[-+*/\\^?&~@|;:.<>=!]+)|(?P<OTHER>))")
_LEAF = rf" *+(?:[A-Z][A-Za-z0-9_']*+|(?!not\b)[a-z][A-Za-z0-9_']*+|0|[1-9][0-9]{{0,8}}+|_|{STRING}) *+"
_FLAT_ARGUMENTS = re.compile(rf"\({_LEAF}(?>,{_LEAF})*+\)")
_ANY_NAME = re.compile(r"(?:[_']*+[^\W\d_][\w'\u0300-\u036f]*+)")
_WORD = re.compile(r"[\w']+")
_LOOSE_STRING = re.compile(r'"(?>[^"\\\n]|\\[^\n])*+("|\\?)')
_STARTS_LITERAL = re.compile(r"\s++[-_a-z]")
_LINE_END = re.compile(r"[ \t\r]*+(?:[%\n]|\Z)")


def _types(table: dict[str, str]) -> dict[str, str]:
    return {text: kind for kind, texts in table.items() for text in texts.split()}


_PUNCTUATION = _types({"SEMICOLON": ";", "COLON": ":", "DOT": ".", "IF": ":-"})
_FIXED = _PUNCTUATION | _types(
    {
        "LPAREN": "(", "RPAREN": ")", "LBRACE": "{", "RBRACE": "}", "LBRACKET": "[", "RBRACKET": "]",
        "COMMA": ",", "WEAK_IF": ":~", "ANONYMOUS": "_", "MINUS": "-", "SLASH": "/", "TILDE": "~", "AT": "@",
        "BAR": "|", "OPERATOR": ".. ** + * \\ ^ ? &",
        "EQUALS": "= ==", "LESS": "<", "GREATER": ">", "RELATION": "<= >= != <>",
        "EXTREME": "#inf #infimum #sup #supremum", "BOOLEAN": "#true #false",
        "FUNCTION": "#sum #sum+ #count #min #max #avg #even #odd",
        "OPTIMIZE": "#minimize #minimise #maximize #maximise",
        "SHOW": "#show", "DEFINED": "#defined", "PROJECT": "#project", "EXTERNAL": "#external", "EDGE": "#edge",
        "HEURISTIC": "#heuristic", "CONST": "#const", "SCRIPT": "#script", "INCLUDE": "#include",
        "PROGRAM": "#program", "THEORY": "#theory",
    }
)  # fmt: skip
KEYWORDS = sorted(text for text in _FIXED if text.startswith("#"))
OPENING = {"LPAREN": "RPAREN", "LBRACE": "RBRACE", "LBRACKET": "RBRACKET"}
CLOSING = frozenset(OPENING.values())
ENDS_TERM = frozenset({"ID", "FLAT_TERM", "VARIABLE", "ANONYMOUS", "NUMBER", "STRING", "EXTREME", "RPAREN", "BAR"})
_WATCHED = frozenset({"v", "not", "&", "?"})


class Token:
    """A token with a span relative to the start of its statement. `type` names a terminal of the grammar."""

    __slots__ = ("end", "start", "text", "type")
    # lark reads these when it builds an error.
    line = column = end_line = end_column = start_pos = end_pos = 0

    def __init__(self, kind: str, text: str, start: int, end: int) -> None:
        self.type = kind
        self.text = text
        self.start = start
        self.end = end


class Lexer:
    """Reads tokens from `origin` on, one at a time, and remembers how far it had to look."""

    def __init__(self, text: str, origin: int, *, flat_terms: bool = False) -> None:
        """With `flat_terms`, `p(X,1)` is one token. Most atoms are like that, and it halves the parser's work."""
        self._flat_terms = flat_terms
        self.text = text
        self.origin = origin
        self.position = origin
        self.horizon = origin
        self.tokens: list[Token] = []
        self.open_brackets: list[Token] = []
        self.problems: list[Problem] = []
        self._pattern = _NORMAL
        self._in_head = True
        self._in_definition = False
        self._theory_level = 0
        self._mode = ""
        self._open_bars = 0

    @property
    def reach(self) -> int:
        """The offset of the first character that cannot have influenced the tokens so far."""
        # Deciding where a token ends can take two characters more: `0x1` against `0` and `x`.
        return max(self.horizon, self.position + (1 if self.tokens and self.tokens[-1].type == "DOT" else 2))

    def statement(self) -> Iterator[Token]:
        """Tokens up to the end of a statement that is well formed."""
        while True:
            token = self.next()
            yield token
            if token.type == "QUERY":
                return
            if token.type == "DOT":
                break
        first = self.tokens[0].type
        if first in ("WEAK_IF", "HEURISTIC") or (first in ("EXTERNAL", "CONST") and self.follows("[")):
            while token.type != "RBRACKET":
                token = self.next()
                yield token

    def follows(self, sign: str) -> bool:
        following = skip_trivia(self.text, self.position)
        self.look_to(len(self.text) + 1 if self.text.startswith("%*", following) else following + 2)
        return self.text.startswith(sign, following)

    def next(self) -> Token:
        """The next token. At the end of the text it has the type END."""
        match = self._pattern.match(self.text, self.position)
        assert match is not None
        if self._mode == "code":
            token = self._code()
        else:
            token = self._irregular(match.end()) if match.lastgroup == "OTHER" else self._regular(match)
        self._track(token)
        return token

    def look_to(self, offset: int) -> None:
        """Note that the text before `offset` bears on this statement."""
        self.horizon = max(self.horizon, offset)

    def _take(self, kind: str, start: int, end: int) -> Token:
        self.position = end
        return Token(kind, self.text[start:end], start - self.origin, end - self.origin)

    def _code(self) -> Token:
        end = self.text.find("#end", self.position)
        if end < 0:
            return self._take("UNCLOSED_SCRIPT", self.position, len(self.text))
        return self._take("CODE", self.position, end + len("#end"))

    def _irregular(self, start: int) -> Token:
        text = self.text
        while True:
            if text.startswith("%*", start):
                if (end := block_comment_end(text, start)) is None:
                    return self._take("UNCLOSED_COMMENT", start, len(text))
            elif found := characters.INVISIBLE.match(text, start):
                self.problems.append(self._invisible(start, found.group()))
                end = found.end()
            else:
                return self._unusual(start)
            match = self._pattern.match(text, end)
            assert match is not None
            if match.lastgroup != "OTHER":
                return self._regular(match)
            start = match.end()

    def _invisible(self, start: int, found: str) -> Problem:
        problem = characters.invisible(start - self.origin, found)
        before = self.tokens[-1].text if self.tokens and self.position == start else ""
        after = _WORD.match(self.text, start + len(found))
        if problem.replacement or not after:
            return problem
        # Removing it would join two words. `not` may be a negation or the start of a name, so that gets no fix.
        if before == "not":
            return problem._replace(replacement=None)
        ends_keyword = before in KEYWORDS and before + after.group() not in KEYWORDS
        return problem._replace(replacement=" ") if ends_keyword else problem

    def _regular(self, match: re.Match[str]) -> Token:
        kind = match.lastgroup or ""
        word = match.group(kind)
        if kind == "FIXED" or kind == "SIGN":
            kind = _FIXED.get(word, "UNKNOWN_KEYWORD")
        elif kind == "THEORY_OPERATOR":
            kind = _PUNCTUATION.get(word, kind)
        self.position = match.end()
        flat = kind == "ID" and self._flat_terms and _FLAT_ARGUMENTS.match(self.text, self.position)
        if flat and word not in _WATCHED and not self._mode:
            kind, word, self.position = "FLAT_TERM", word + flat.group(), flat.end()
        end = self.position - self.origin
        token = Token(kind, word, end - len(word), end)
        if word in _WATCHED:
            self._reconsider(token)
        return token

    def _unusual(self, start: int) -> Token:
        text, offset = self.text, start - self.origin
        if start == len(text):
            return self._take("END", start, start)
        if found := _LOOSE_STRING.match(text, start):
            return self._take("BAD_ESCAPE" if found.group(1) == '"' else "UNCLOSED_STRING", start, found.end())
        if found := characters.TYPOGRAPHIC_STRING.match(text, start):
            if not found.group(1):
                return self._take("UNCLOSED_STRING", start, found.end())
            self.problems.append(characters.typographic_string(offset, found.group()))
            return self._take("STRING", start, found.end())
        if text[start] in characters.DASHES:
            self.problems.append(characters.dash(offset, text[start]))
            return self._take("MINUS", start, start + 1)
        if found := _ANY_NAME.match(text, start):
            name = found.group()
            if not name.isascii():
                self.problems.append(characters.accented_name(offset, name))
            kind = "NOT" if name == "not" else "VARIABLE" if name.lstrip("_'")[0].isupper() else "ID"
            return self._take(kind, start, found.end())
        end = start + 1
        while text[start] in "_'" and text[end : end + 1] in ("_", "'"):
            end += 1
        return self._take("UNKNOWN", start, end)

    def _reconsider(self, token: Token) -> None:
        """Settle a token whose type depends on what stands around it."""
        previous = self.tokens[-1].type if self.tokens else ""
        if token.text == "not":
            token.type = "NOT"
        elif token.text == "&":
            if token.type == "OPERATOR" and previous not in ENDS_TERM:
                token.type = "THEORY_START"
        elif self._in_head and not self.open_brackets and previous in ("ID", "RPAREN") and not self._mode:
            self._other_dialect(token)

    def _other_dialect(self, token: Token) -> None:
        if self.tokens[0].type not in ("ID", "MINUS"):
            return
        self.look_to(skip_trivia(self.text, self.position) + 2)
        if token.text == "v" and _STARTS_LITERAL.match(self.text, self.position):
            token.type = "BAR"
            message = "`v` is DLV's disjunction; clingo writes `|`."
            self.problems.append(Problem(ProblemKind.DIALECT, token.start, token.end, message, "|"))
        elif token.text == "?" and _LINE_END.match(self.text, self.position):
            token.type = "QUERY"

    def _track(self, token: Token) -> None:
        kind = token.type
        self.tokens.append(token)
        if len(self.tokens) > MAX_TOKENS:
            raise UnreadError(f"one of its statements has more than {MAX_TOKENS:,} tokens")
        if kind in OPENING:
            self.open_brackets.append(token)
        elif kind in CLOSING:
            if self.open_brackets and OPENING[self.open_brackets[-1].type] == kind:
                self.open_brackets.pop()
        elif kind == "IF" or kind == "EQUALS":
            self._in_head = False
        elif kind == "THEORY":
            self._in_definition = True
        elif kind == "SCRIPT":
            self._mode = "script"
        elif kind == "THEORY_START" and not self._in_definition:
            self._mode, self._theory_level = "name", len(self.open_brackets)
            return
        if self._in_definition:
            wants_operator = len(self.open_brackets) == 2 and kind in ("LBRACE", "SEMICOLON", "COMMA")
            self._pattern = _THEORY if wants_operator else _NORMAL
        elif self._mode:
            self._mode = self._next_mode(kind)
            self._pattern = _THEORY if self._mode in ("terms", "guard") else _NORMAL

    def _next_mode(self, kind: str) -> str:
        mode = self._mode
        if mode in ("script", "code"):
            return "" if mode == "code" else "code" if kind == "RPAREN" else mode
        level = len(self.open_brackets) - self._theory_level
        if mode == "name":
            if kind == "LBRACE":
                return "terms"
            return mode if level > 0 or kind in ("ID", "RPAREN") else ""
        if mode == "guard":
            return "" if level <= 0 and kind in ("DOT", "COMMA", "SEMICOLON", "IF") else mode
        if level <= 0:
            return "guard"
        if kind == "BAR":
            # The `;` in `|a;b|` does not end the element.
            self._open_bars += -1 if self._open_bars and self.tokens[-2].type in ENDS_TERM else 1
        if level == 1 and kind in ("COLON", "SEMICOLON") and not self._open_bars:
            return "condition" if kind == "COLON" else "terms"
        return mode
