"""Each shell is asked what it would offer for a half-typed line."""
import os
import pty
import re
import select
import shutil
import subprocess
from pathlib import Path

import pytest
from program import run


def ask_bash(line):
    Path("script").write_text(run("completions", "bash").stdout)
    words = re.findall(r"[=:]|[^ =:]+", line) + [""] * line.endswith(" ")
    program = 'source ./script; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _cellkit; echo "${COMPREPLY[@]}"'
    return subprocess.check_output(["bash", "-c", program, "bash", *words], text=True).split()


def ask_fish(line):
    Path("script").write_text(run("completions", "fish").stdout)
    offered = subprocess.check_output(["fish", "-N", "-c", "source ./script; complete -C $argv[1]", line], text=True)
    return [entry.split("\t")[0] for entry in offered.splitlines()]


def ask_zsh(line):
    """zsh completes only at a terminal. The key inserts every match, and the line is then printed."""
    Path("_cellkit").write_text(run("completions", "zsh").stdout)
    Path(".zshrc").write_text("""
        fpath=($PWD $fpath); autoload -U compinit; compinit -u -D
        every() { _main_complete; compstate[insert]=all }; zle -C every complete-word every
        offer() { zle every; print -r -- "<<$BUFFER>>" }; zle -N offer; bindkey '^I' offer
        PS1=ready""")
    terminal, other_end = pty.openpty()
    with subprocess.Popen(["zsh", "-di"], stdin=other_end, stdout=other_end, stderr=other_end, start_new_session=True,
                          env={**os.environ, "ZDOTDIR": os.getcwd(), "TERM": "dumb"}) as shell:
        def read_until(pattern):
            seen = b""
            while not (found := re.search(pattern, seen)):
                assert select.select([terminal], [], [], 120)[0], seen
                seen += os.read(terminal, 4096)
            return found
        try:
            read_until(b"ready")
            os.write(terminal, line.encode() + b"\t")
            return read_until(rb"<<(.*)>>")[1].decode().replace("\\", "").split()[line.count(" "):]
        finally:
            shell.kill()
            os.close(terminal)
            os.close(other_end)


@pytest.mark.parametrize("shell, ask", [("bash", ask_bash), ("zsh", ask_zsh), ("fish", ask_fish)])
@pytest.mark.parametrize("line, offered, left_out", [
    ("cellkit ma", "match", "stats"),
    ("cellkit balance ", "passive", "match"),
    ("cellkit match --pic", "--pick", "--preset"),
    ("cellkit stats --format ", "json", "tray.csv"),
    ("cellkit configure --preset ", "wheelchair", "json"),
    ("cellkit inspect --model ", "INR18650-35E", "tray.csv"),
    ("cellkit measure capacity --device z", "zketech-ebc:", "tray.csv"),
    ("cellkit stats tr", "tray.csv", "json"),
])
def test_the_shell_offers(shell, ask, line, offered, left_out):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    Path("tray.csv").touch()
    offers = [word.rstrip("=") for word in ask(line)]
    assert offered in offers and left_out not in offers
