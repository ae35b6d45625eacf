"""The installed man page and bash completion agree with the program's --help."""

import os
import re
import subprocess

import pytest
from harness import PROGRAM, ROOT
from harness.program import SUBCOMMANDS
from premises import output_of

pytestmark = pytest.mark.xdist_group("help")

COMPLETE = """
source /usr/share/bash-completion/bash_completion
source "$0"
COMP_LINE=$1 COMP_POINT=${#1}
read -ra COMP_WORDS <<<"$1"
[[ $1 != *' ' ]] || COMP_WORDS+=('')
COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
$(complete -p sicp2mqtt | awk '{ print $3 }')
echo "${COMPREPLY[@]}"
"""


@pytest.fixture(scope="module")
def share(make, tmp_path_factory):
    prefix = tmp_path_factory.mktemp("prefix")
    make("install", f"PREFIX={prefix}")
    return prefix / "share"


@pytest.fixture(scope="module")
def manual(share):
    done = subprocess.run(
        ["man", "--warnings=w", "--local-file", share / "man/man1/sicp2mqtt.1"],
        env={"PATH": os.defpath, "LC_ALL": "C.UTF-8", "MANWIDTH": "100"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.fixture
def complete(share, tmp_path):
    script = share / "bash-completion/completions/sicp2mqtt"
    options = {"env": {"PATH": f"{PROGRAM.parent}:{os.defpath}"}, "cwd": tmp_path}
    return lambda line: set(output_of("bash", "-c", COMPLETE, script, line, **options).split())


def help_of(command):
    return output_of(PROGRAM, command, "--help")


def test_every_subcommand_is_known(manual, complete):
    assert set(re.findall(r"(?m)^  ([a-z]+) ", output_of(PROGRAM, "--help"))) == set(SUBCOMMANDS)
    assert set(re.findall(r"(?m)^   ([a-z]+)$", manual)) == set(SUBCOMMANDS)
    assert complete("sicp2mqtt ") == {"--help", "--version", *SUBCOMMANDS}


@pytest.mark.parametrize("command", SUBCOMMANDS)
def test_the_man_page_has_every_line_of_the_help(manual, command):
    section = re.search(rf"(?ms)^   {command}$(.*?)^ {{0,3}}\w", manual)[1]
    for line in help_of(command).replace("Usage:", "").replace("Options:", "").splitlines():
        assert " ".join(line.lower().split()) in " ".join(section.lower().split())


def test_the_man_page_has_every_environment_variable(manual):
    variables = r"SICP2MQTT_[A-Z_]*[A-Z]\b"
    documented = set(re.findall(variables, (ROOT / "docs/configuration.md").read_text()))
    assert "SICP2MQTT_HOST" in documented
    assert set(re.findall(variables, manual)) == documented


@pytest.mark.parametrize("command", SUBCOMMANDS)
def test_every_option_is_completed(complete, command):
    options = set(re.findall(r"(?m)^  (?:-\w,|   ) (--[a-z-]+)", help_of(command)))
    assert "--verbose" in options
    assert complete(f"sicp2mqtt {command} --") == options


def test_settings_are_completed_after_the_port_or_the_model(complete):
    assert "volume" in complete("sicp2mqtt get /dev/ttyS0 vol")
    assert "volume" not in complete("sicp2mqtt get --id 2 vol")
    assert complete("sicp2mqtt set --model agneovo /dev/ttyS0 tiling_c") == {"tiling_columns"}
    assert complete("sicp2mqtt models iiyama-tfxx39 tiling") == set()
    assert "factory_reset" in complete("sicp2mqtt models iiyama-tfxx39 fac")
    assert complete("sicp2mqtt scan --framing a") == {"a6"}


def test_values_are_completed(complete, tmp_path):
    (tmp_path / "site.yaml").touch()
    (tmp_path / "sites").mkdir()
    assert complete("sicp2mqtt run -c si") == {"site.yaml", "sites"}
    assert complete("sicp2mqtt check --config si") == {"site.yaml", "sites"}
    assert complete("sicp2mqtt models --mappings-dir si") == {"sites"}
    assert complete("sicp2mqtt simulate --seed ") == set()

    iiyama = {"iiyama-lh", "iiyama-lhxx54", "iiyama-tfxx39"}
    assert complete("sicp2mqtt simulate --off ii") == iiyama
    assert complete("sicp2mqtt get --model ii") == iiyama
    tables = {path.stem for path in (ROOT / "mappings").glob("*.yaml")} - {"vocabulary"}
    assert complete("sicp2mqtt models ") == tables
