import pytest


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    """Each test runs in an empty folder, away from the user's database and catalogues."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CELLKIT_DB", raising=False)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    # A sanitizer's own exit status, 1, would pass for "the answer is no".
    monkeypatch.setenv("ASAN_OPTIONS", "exitcode=99:verify_asan_link_order=0")
    monkeypatch.setenv("UBSAN_OPTIONS", "exitcode=99")
