import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

from papercut_lab.course.handout import lessons


def test_the_site_builds_and_refers_to_nothing_outside_or_missing(tmp_path):
    script = Path(__file__).parents[1] / "tools/build_site.py"
    subprocess.run([sys.executable, script, tmp_path], check=True)
    for page in tmp_path.rglob("*.html"):
        text = "" if "_static" in page.parts else page.read_text(encoding="utf-8")
        for tag, link in re.findall(r'<(\w+) [^>]*?(?:href|src)="([^"]+)"', text):
            file, _, anchor = unquote(link).partition("#")
            if "://" in link:
                assert tag == "a", (page, link)
            else:
                target = page.parent / file.partition("?")[0] if file else page
                assert target.exists(), (page, link)
                assert not anchor or f'id="{anchor}"' in target.read_text("utf-8"), (page, link)
    for lesson in lessons():
        assert "tag_lab" in (tmp_path / f"notebooks/{lesson.stem}.html").read_text(encoding="utf-8")
    assert "papercut_lab.sweep" in (tmp_path / "api.html").read_text(encoding="utf-8")
