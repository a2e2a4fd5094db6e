"""The conda environment, and a JupyterHub that runs from it for two real accounts.

These need the internet, micromamba, Linux and root, so only `.ci/run` asks for them.
"""

import os
import secrets
import shutil
import subprocess
import tempfile
from pathlib import Path

import nbformat
import pytest
from lesson_page import LessonPage, chart_changes, printed, sentence, tags
from playwright.sync_api import expect
from servers import free_port, serving, write_settings

pytestmark = [pytest.mark.installed, pytest.mark.xdist_group("conda")]
ROOT, LESSON = Path(__file__).parents[2], "01-column-generation.ipynb"


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), text=True, capture_output=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def conda():
    """A folder that all can read, with the project, its environment, and lesson 01 run."""
    with tempfile.TemporaryDirectory() as name:
        (folder := Path(name)).chmod(0o755)
        unwanted = shutil.ignore_patterns(".*", "__pycache__", "papercut-course", "site", "tests")
        shutil.copytree(ROOT, folder / "project", ignore=unwanted)
        create = ["micromamba", "create", "-y", "-p", folder / "env", "-f", "environment.yml"]
        run(*create, cwd=folder / "project")
        inside = ["micromamba", "run", "-p", folder / "env"]
        run(*inside, "papercut", "lab", folder / "course", "--copy-only")
        run(*inside, "jupyter", "execute", "--inplace", folder / "course" / LESSON)
        yield folder


def test_a_lesson_gives_the_same_figures_under_conda(conda):
    ran, saved = (
        nbformat.read(f / LESSON, 4).cells for f in (conda / "course", ROOT / "notebooks")
    )
    pairs = zip(ran, saved, strict=True)
    checked = [(a, b) for a, b in pairs if "nbval-check-output" in tags(b)]
    for ours, theirs in checked:
        assert "iopub.execute_input" in ours.metadata.execution
        assert printed(ours.outputs) == printed(theirs.outputs)
    assert checked and list((conda / "project").rglob("*.nbc"))


@pytest.fixture
def students(conda):
    """Two accounts with their passwords, which are removed afterwards with their group."""
    group, accounts = f"papercut-{secrets.token_hex(3)}", {}
    run("groupadd", group)
    try:
        for name in f"{group}-a", f"{group}-b":
            write_settings(conda / "skeleton/.jupyter/lab/user-settings")
            run("useradd", "-m", "-k", conda / "skeleton", "-d", conda / name, "-G", group, name)
            accounts[name] = secrets.token_hex()
            run("chpasswd", input=f"{name}:{accounts[name]}")
        yield group, accounts
    finally:
        for name in accounts:
            run("userdel", "--force", name)
        run("groupdel", group)


def test_two_students_work_a_lab_on_a_hub_that_they_cannot_change(
    conda, students, new_page, tmp_path
):
    (group, accounts), programs, port = students, conda / "env/bin", free_port()
    run("micromamba", "install", "-y", "-p", conda / "env", "-c", "conda-forge", "jupyterhub")
    config = (ROOT / "docs/examples/jupyterhub_config.py").read_text()
    config = config.replace('"papercut"', f'"{group}"').replace(":8000", f":{port}")
    config += f'c.JupyterHub.hub_bind_url = "http://127.0.0.1:{free_port()}"\n'
    config += f'c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{free_port()}"\n'
    config += 'c.Spawner.args = ["--LabApp.expose_app_in_browser=True"]\n'
    config += 'c.Spawner.args += ["--LabApp.extension_manager=readonly"]\n'
    (tmp_path / "jupyterhub_config.py").write_text(config)
    path = os.pathsep.join([str(programs), "/usr/bin", "/bin"])

    with serving([programs / "jupyterhub"], port, tmp_path, PATH=path) as address:
        labs = []
        for name, password in accounts.items():
            (page := new_page()).goto(address)
            page.get_by_label("Username").fill(name)
            page.get_by_label("Password").fill(password)
            page.get_by_label("Password").press("Enter")
            expect(page.locator(".jp-DirListing-item", has_text="01-column")).to_be_visible()
            lesson = LessonPage(page, f"{address}/user/{name}/lab/tree/papercut-course/{{}}", "01")
            lesson.run_all()
            labs.append(lesson.lab(1))
        for clicks, lab in enumerate(labs, 1):
            for _ in range(clicks):
                with chart_changes(lab):
                    lab.get_by_role("button", name="Next").click()
        for clicks, lab in enumerate(labs, 1):
            expect(sentence(lab)).to_contain_text(f"Round {1 + clicks} of")

    compiled = {file.read_bytes() for file in (conda / "project").rglob("*.nbc")}
    for name in accounts:
        own = {file.read_bytes() for file in (conda / name).rglob("*.nbc")}
        assert own and own <= compiled  # nobody had to compile anything
        writable = ["find", conda / "env", conda / "project", "-writable", "-not", "-type", "l"]
        assert run(*writable, user=name, group=name, extra_groups=[], cwd=conda) == ""
