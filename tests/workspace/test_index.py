from asp_lsp.analysis.values.inputs import input_predicates
from asp_lsp.workspace.candidates import encodings_for, instances_for, missing_instance
from asp_lsp.workspace.outline import DEFINED
from tests.support.indexing import ENCODING, INSTANCE, indexed, names


def program_at(index, path):
    return index.workspace.program_for(index.workspace.sources.read(path))


def test_gitignore_is_honoured_as_git_does(write, tmp_path):
    write(".git/info/exclude", "private.lp")
    write(".gitignore", "\ufeff# generated\r\nout/\r\n*.tmp.lp\r\n!\r\n/work/top.lp\r\n")
    write("work/sub/.gitignore", "!keep.tmp.lp\nlocal.lp")
    kept = ["a.clingo", "local.lp", "sub/keep.tmp.lp", "sub/top.lp"]
    for name in (*kept, "private.lp", "top.lp", "out/a.lp", "b.tmp.lp", "sub/local.lp", ".hidden/a.lp", "c.txt"):
        write(f"work/{name}", "a.")
    assert sorted(names(tmp_path / "work", indexed(tmp_path / "work").files.values())) == kept
    assert len(indexed(tmp_path / "work/out").files) == 1


def test_included_files_and_linked_folders_are_indexed_once(write, tmp_path):
    write("work/main.lp", '#include "a.inc".')
    write("work/a.inc", '#include "../library/b.txt". #include "main.lp".')
    write("library/b.txt", "b.")
    write("disk/large.lp", "c.")
    (tmp_path / "work/data").symlink_to(tmp_path / "disk")
    (tmp_path / "work/loop").symlink_to(tmp_path)
    found = names(tmp_path, indexed(tmp_path / "work").files.values())
    assert sorted(found) == ["library/b.txt", "work/a.inc", "work/data/large.lp", "work/main.lp"]


def test_a_pass_reads_only_what_has_changed(write, tmp_path):
    gone, _, _ = write("a.lp", "p."), write("b.lp", "p."), write("same.lp", "r.")
    index = indexed(tmp_path)
    gone.unlink()
    write("b.lp", "q(1).")
    write("c.lp", "p.")
    indexed(tmp_path, index)
    assert index.scanned == 2 and index.is_complete
    assert [names(tmp_path, index.with_role(name, DEFINED)) for name in ("p/0", "q/1")] == [["c.lp"], ["b.lp"]]


def test_candidates_are_ranked_by_coverage_then_name_then_nearness(write, tmp_path):
    ranked = ["far/away/colouring-1.lp", "src/b.lp", "src/data/z.lp", "src/more/a.lp", "far/a.lp"]
    for name in ranked:
        write(name, INSTANCE)
    write("src/solved.lp", INSTANCE + ENCODING)
    write("src/colouring-nodes.lp", "node(1).")
    write("src/arity.lp", "edge(1,2,3). :- node(1).")
    encoding = write("src/colouring.lp", ENCODING)
    program = program_at(index := indexed(tmp_path), encoding)
    found = instances_for(index, program, input_predicates(program))
    assert names(tmp_path, (each.file for each in found)) == [*ranked, "src/solved.lp", "src/colouring-nodes.lp"]
    program = program_at(index, tmp_path / "src/b.lp")
    found = encodings_for(index, program, program.with_facts)
    assert names(tmp_path, (each.file for each in found)) == ["src/colouring.lp", "src/arity.lp"]


def test_an_instance_beside_the_encoding_comes_before_one_that_only_shares_the_folders_name(write, tmp_path):
    ranked = ["colouring/graph.lp", "old/colouring/graph.lp"]
    for name in ranked:
        write(name, INSTANCE)
    encoding = write("colouring/colouring.lp", ENCODING)
    program = program_at(index := indexed(tmp_path), encoding)
    assert names(tmp_path, (each.file for each in instances_for(index, program, input_predicates(program)))) == ranked


def test_an_encoding_takes_only_what_the_model_of_inputs_calls_an_input(write, tmp_path):
    write("symmetric.lp", "edge(X,Y) :- edge(Y,X). { in(X) } :- edge(X,_).")
    write("external.lp", "#external edge(1,2). a :- edge(1,2).")
    write("shows.lp", "#show edge/2.")
    instance = write("i.lp", "edge(1,2).")
    program = program_at(index := indexed(tmp_path), instance)
    found = encodings_for(index, program, program.with_facts)
    assert names(tmp_path, (each.file for each in found)) == ["symmetric.lp"]


def test_which_predicates_are_inputs(write, tmp_path):
    text = (
        "#include <incmode>. e(X,Y) :- e(Y,X). #defined d/0. #external x. r(X) :- r(X), d. r(1). :- query(1), x, &a{}."
    )
    program = program_at(indexed(tmp_path), write("a.lp", text))
    assert sorted(map(str, input_predicates(program))) == ["d/0", "e/2"]


def test_a_program_with_its_facts_lacks_no_instance(write, tmp_path):
    write("other.lp", INSTANCE)
    for text in (ENCODING + INSTANCE, ENCODING + INSTANCE + ":- optional(1).", "c(1) :- #count { X : c(X) } != 1."):
        path = write("a.lp", text)
        index = indexed(tmp_path)
        assert missing_instance(index, program_at(index, path)) is None


def test_of_the_files_that_include_one_the_nearest_and_smallest_is_its_host(write, tmp_path):
    write("a.lp", '#include "enc.lp".' + INSTANCE * 9)
    write("b.lp", '#include "enc.lp".' + INSTANCE)
    write("c.lp", '% #include "enc.lp".\n%* %* *% #include "enc.lp". *%')
    write("far/d.lp", '#include "../enc.lp".')
    encoding = write("enc.lp", ENCODING)
    index = indexed(tmp_path)
    index.workspace.set_includers(index.includers)
    assert [each.name for each in program_at(index, encoding).documents] == ["b.lp", "enc.lp"]
