import pytest
from commands import all_commands, unknown_words
from program import run


def test_every_help_has_an_example_made_of_real_options():
    assert len(all_commands()) > 15
    for path, command in all_commands().items():
        lines = [line for line in command["examples"] if "cellkit " in line]
        assert lines, path
        for line in lines:
            assert not unknown_words(line), line


def test_the_check_on_examples_can_fail():
    assert unknown_words("cellkit stats cells.csv --colour red") == ["--colour"]
    assert unknown_words("cellkit mach cells.csv") == ["mach"]


@pytest.mark.parametrize("typed, hint", [
    ("mach", "did you mean match?"),
    ("cells shwo A1", "did you mean show?"),
    ("capacity", "did you mean measure capacity?"),
    ("measure capcity", "did you mean capacity?"),
    ("match --pakc 7S4P", "did you mean --pack?"),
    ("stats --format jsn", "did you mean json?"),
    ("stats --format", "--format needs a value"),
    ("stats --db a --db b", "--db is given twice"),
    ("stats a.csv b.csv", 'did not expect "b.csv"'),
    ("stats missing.csv", "cannot open missing.csv"),
    ("stats -o report.pdf", "must end in .xlsx, .csv or .json"),
])
def test_a_slip_gets_a_hint(typed, hint):
    done = run(*typed.split(), exits=2)
    assert hint in done.stderr and not done.stdout


def test_options_may_be_joined_or_stand_first():
    cells = "2400\n2500\n2450\n"
    usual = run("stats", "-", "--format", "json", stdin=cells).stdout
    assert run("stats", "--format=json", "-", stdin=cells).stdout == usual
    assert run("--format", "json", "stats", "-", stdin=cells).stdout == usual


def test_no_command_shows_the_help_as_an_error():
    done = run(exits=2)
    assert "Usage: cellkit COMMAND" in done.stderr
    assert run("help", "match").stdout == run("match", "-h").stdout
