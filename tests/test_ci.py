"""What passes in CI passes for someone who follows the README."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_ci_installs_only_what_the_readme_names():
    script = (ROOT / ".ci/run").read_text("utf-8").replace("\\\n", " ")
    packages = {word for line in re.findall(r"apt-get install(.*)", script) for word in line.split()}
    named = set(re.findall(r"[\w-]+", (ROOT / "README.md").read_text("utf-8")))
    assert "chromium" in packages
    assert {word for word in packages - named if not word.startswith("-")} == set()
