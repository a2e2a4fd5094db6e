"""How soon each lab answers each of its controls, in JupyterLab in Chromium.

    python -m pytest benchmarks/labs.py -s -q

A lab must show its answer within half a second, or else progress and a Stop button that works.
"""

import sys
from pathlib import Path
from typing import Any

import pytest

from papercut_lab.course.handout import lessons

sys.path.insert(0, str(Path(__file__).parents[1] / "tests/browser"))
from conftest import browser, new_page, open_lesson, server  # type: ignore  # noqa: F401

TARGETS = '.table .piece, [role=button]:is([aria-label^="arc"], [aria-label^="p"])'

# Seconds from a move to the first change on show, and from pressing Stop, if shown, to its going.
WATCH = """(lab, event) => {
  const stop = [...lab.querySelectorAll("button")].find(b => b.textContent.trim() === "Stop");
  const shown = () => [...lab.querySelectorAll(".papercut-sentence, svg.marks")]
    .map(part => part.outerHTML).join();
  const until = async (done, most) => {
    const start = performance.now();
    while (!done() && performance.now() < start + most) await new Promise(r => setTimeout(r, 10));
    return done() ? (performance.now() - start) / 1000 : null;
  };
  const before = shown();
  window.timing = new Promise(r => lab.addEventListener(event, r, {once: true, capture: true}))
    .then(async () => {
      const first = await until(() => shown() !== before, 3000);
      if (await until(() => stop.offsetParent, 60) === null) return [first, null];
      stop.click();
      return [first, await until(() => !stop.offsetParent, 20000) ?? 20];
    });
}"""


@pytest.mark.parametrize("number", [lesson.name[:2] for lesson in lessons()])
def test_each_control(open_lesson: Any, number: str) -> None:  # noqa: F811
    page, slowest = open_lesson(number).page, 0.0
    for k, lab in enumerate(page.locator(".papercut-lab").all(), 1):
        answers, stops = [], []
        for control in lab.locator(".noUi-handle:visible, select:visible").all():
            menu = control.evaluate("control => control.tagName") == "SELECT"
            for key, step in ("ArrowRight", 1), ("ArrowLeft", -1):
                control.focus()
                if menu and control.evaluate("menu => menu.length") < 2:
                    break
                lab.evaluate(WATCH, "change" if menu else "keydown")
                if menu:
                    now, count = control.evaluate("menu => [menu.selectedIndex, menu.length]")
                    control.select_option(index=(now + step) % count)
                else:
                    page.keyboard.press(key)
                first, stopped = page.evaluate("window.timing")
                answers += [first] * (first is not None)  # a control may be at its end already
                stops += [stopped] * (stopped is not None)
                page.wait_for_timeout(250)
        for box in lab.locator("input[type=checkbox]").all():
            lab.evaluate(WATCH, "click")
            box.click()
            first, _ = page.evaluate("window.timing")
            answers += [first] * (first is not None)
        for _ in range(3):
            if (targets := lab.locator(TARGETS)).count():
                targets.last.focus()
                lab.evaluate(WATCH, "keydown")
                page.keyboard.press("Enter")
                first, _ = page.evaluate("window.timing")
                answers += [first] * (first is not None)
        if answers:
            stop = f"{len(stops)} | {max(stops):.2f}" if stops else "0 | "
            print(f"\n| {number}, lab {k} | {len(answers)} | {max(answers):.2f} | {stop} |")
            slowest = max(slowest, *answers, *(seconds / 2 for seconds in stops))
    assert 0 < slowest <= 0.5
