"""An in-place edit changes a file's content, and nothing else."""

import errno
import os
import struct

import pytest

from asp_lsp.workspace.files import FileError, Source, write_source

# As `setfacl -m u:1234:rw` writes it: the owner, that user, the group, the mask and the others.
ACL = struct.pack("<I" + "HHi" * 5, 2, 1, 6, -1, 2, 6, 1234, 4, 0, -1, 16, 6, -1, 32, 0, -1)


def set_acl(path, kind):
    try:
        os.setxattr(path, f"system.posix_acl_{kind}", ACL)
    except (AttributeError, OSError):
        pytest.skip("this system has no POSIX ACLs")


def test_a_hard_link_stays(write, tmp_path):
    path = write("a.lp", "a longer text")
    os.link(path, tmp_path / "b.lp")
    write_source(path, Source("a."))
    assert [each.read_text() for each in tmp_path.iterdir()] == ["a.", "a."]


def test_an_acl_stays(write):
    set_acl(path := write("a.lp", "old."), "access")
    write_source(path, Source("a."))
    assert (path.read_text(), os.getxattr(path, "system.posix_acl_access")) == ("a.", ACL)


def test_the_folders_default_acl_is_not_added(write, tmp_path):
    path = write("a.lp", "old.")
    set_acl(tmp_path, "default")
    write_source(path, Source("a."))
    assert path.read_text() == "a." and "system.posix_acl_access" not in os.listxattr(path)


@pytest.mark.parametrize("writes_that_succeed", [0, 1])
def test_a_write_that_fails_leaves_a_linked_file_as_it_was(write, tmp_path, monkeypatch, writes_that_succeed):
    def sync(descriptor):
        done.append(descriptor)
        if len(done) == writes_that_succeed + 1:
            raise OSError(errno.EIO, "The disk failed")

    done, path = [], write("a.lp", "old.")
    os.link(path, tmp_path / "b.lp")
    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(FileError, match="failed"):
        write_source(path, Source("a longer text"))
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old.", "old."]


@pytest.mark.parametrize("command", [["format"], ["check", "--fix"]], ids=" ".join)
def test_only_a_link_that_is_named_is_edited(cli, write, tmp_path, command):
    outside = write("outside.lp", text := "p:- #sum { 1 : p; -1 : q } >= 0.\np :- q.\nq :- p.\n")
    inside = write("project/inside.lp", text)
    (tmp_path / "project/link.lp").symlink_to(outside)
    (tmp_path / "project/folder").symlink_to(tmp_path)
    cli(*command, "project")
    assert outside.read_text() == text != inside.read_text()
    cli(*command, "project/link.lp")
    assert outside.read_text() != text and (tmp_path / "project/link.lp").is_symlink()
