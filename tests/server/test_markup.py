import random

import pytest
from markdown_it import MarkdownIt

from asp_lsp.server.features.markup import Markup

MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])
MARKDOWN.validateLink = lambda uri: True
PIECES = [*'ab1_*`~[]()<>&;#!\\|-+=:."  ', "**", "<b>", "&amp;", "](x)", "1.", "```", "---", "<a@b.c>"]


def written(method, *arguments, **options):
    markup = Markup(["markdown"])
    getattr(markup, method)(*arguments, **options)
    return markup.content().value


def words_read(source):
    """What a reader sees. Anything but paragraphs of text and code is a failure."""
    blocks = MARKDOWN.parse(source)
    assert {each.type for each in blocks} <= {"paragraph_open", "inline", "paragraph_close"}, source
    inline = [child for each in blocks for child in [*(each.children or ()), None]]
    assert {each.type for each in inline if each} <= {"text", "code_inline", "hardbreak"}, source
    return "".join(each.content if each and each.type != "hardbreak" else " " for each in inline).split()


@pytest.mark.parametrize(
    "text", ["#count is not monotone under !=.", "node_os needs X > 0, Y < 2 * Z & more!", "50% | a-b (c) $5 X\\2"]
)
def test_what_is_no_markup_is_left_alone(text):
    assert written("text", text) == written("quoted", text) == text


def test_markup_is_set_as_code_and_never_escaped():
    assert written("quoted", "The *towns* of p(_,X), see http://a.b") == "The `*towns*` of `p(_,X),` see `http://a.b`"
    assert (
        written("text", 'Through `p("`")`, and `q/1`.', title="#sum.") == '**#sum.** Through `` p("`") ``, and `q/1`.'
    )


def test_any_text_reads_as_it_was_written():
    rng = random.Random(0)
    for _ in range(1500):
        text = "".join(rng.choices([*PIECES, "\n"], k=rng.randint(1, 12)))
        assert words_read(written("quoted", text)) == text.split(), text
        term = 'p("{}")'.format(text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n"))
        read = words_read(written("text", f"With {term}, or `{term}`."))
        assert read == f"With {term}, or {term}.".split(), text


def test_a_file_name_cannot_end_its_link():
    source = written("links", "At ", [("a](b) *c*.lp:2", "file:///a](b) *c*.lp#L2")], ".")
    tokens = MARKDOWN.parse(source)[1].children
    assert [each.attrs["href"] for each in tokens if each.type == "link_open"] == [
        "file:///a%5D%28b%29%20%2Ac%2A.lp#L2"
    ]
    assert "".join(each.content for each in tokens) == "At a](b) *c*.lp:2."
