"""Every example runs as it stands, its own assertions included, and shows something without a warning."""

import io
from pathlib import Path

import pytest

from skeldsl.language.interpreter import run
from skeldsl.language.program import load
from skeldsl.language.session import Session
from skeldsl.language.source import read_file

EXAMPLES = sorted((Path(__file__).parent.parent / "examples").glob("*.skel"))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_example(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    out, err = io.StringIO(), io.StringIO()
    run(load(read_file(path)), Session(out, err))
    assert out.getvalue().strip()
    assert err.getvalue() == ""
