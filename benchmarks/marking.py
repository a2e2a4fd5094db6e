"""Marking lesson 01: its time beside the lesson's own, and the same class on a busy machine.

    python benchmarks/marking.py [--students 30]

The class is made up. Each answer is the solution, untouched, wrong or endless, at random.
The exit status is 1 if one student takes over a quarter of the lesson's time, or the marks differ.
"""

import argparse
import json
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import pandas as pd

from papercut_lab.course.exercises import solution_source
from papercut_lab.course.handout import lessons_numbered

(LESSON,) = lessons_numbered(["01"])
BODIES = ["raise NotImplementedError", "return 1", "return 1 / 0", "while True: pass"]


def hand_in(file: Path, rng: random.Random, share_right: float) -> None:
    notebook = json.loads(LESSON.read_bytes())
    for cell in notebook["cells"]:
        if "exercise" in cell["metadata"].get("tags", ()):
            source = "".join(cell["source"])
            name = re.findall(r'check_answer\("(\w+)"', source)[0]
            right = f"{solution_source(name)}\n{source.splitlines()[-1]}"
            other = source.replace(BODIES[0], rng.choices(BODIES, [4, 4, 2, 1])[0])
            cell["source"] = right if rng.random() < share_right else other
    file.parent.mkdir(exist_ok=True)
    file.write_text(json.dumps(notebook), encoding="utf-8")


def seconds(*arguments: object) -> float:
    started = time.perf_counter()
    subprocess.run([sys.executable, "-m", *map(str, arguments)], check=True, capture_output=True)
    return time.perf_counter() - started


def marked(folder: Path) -> tuple[float, pd.DataFrame]:
    taken = seconds("papercut_lab", "course", "grade", folder, "--seed=1", "--step-limit=10")
    return taken, pd.read_csv(folder / "feedback/marks.csv")


def main() -> int:
    parser = argparse.ArgumentParser(description="Time the marker, on a quiet and a busy machine.")
    parser.add_argument("--students", type=int, default=30)
    count, rng = parser.parse_args().students, random.Random(0)
    with tempfile.TemporaryDirectory() as name, ExitStack() as load:
        hand_in(one := Path(name, "one", "student.ipynb"), rng, 1)
        for k in range(count):
            hand_in(Path(name, "class", f"{k:03}.ipynb"), rng, 0.7)
        seconds("papercut_lab", "compile")
        untouched, answered = (seconds("jupyter", "execute", file) for file in (LESSON, one))
        alone, _ = marked(one.parent)
        quiet, marks = marked(Path(name, "class"))
        for _ in range(os.cpu_count() or 1):
            load.callback(subprocess.Popen([sys.executable, "-c", "while True: pass"]).kill)
        busy, again = marked(Path(name, "class"))
    print(f"Running the lesson: {untouched:.1f} s untouched, and {answered:.1f} s answered.")
    print(f"Marking one student with every answer right: {alone:.1f} s.")
    print(f"Marking {count}: {quiet:.0f} s, and {busy:.0f} s with every core busy.")
    print(f"The same marks: {marks.equals(again)}. Passed: {marks.total.sum()}.", end=" ")
    print(f"Not marked: {again['not marked'].sum()}. Notes: {again.notes.count()}.")
    return int(alone > untouched / 4 or not marks.equals(again))


if __name__ == "__main__":
    sys.exit(main())
