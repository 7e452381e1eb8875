"""Time of ``tsbook sheet`` and ``tsbook mark`` for a class, as whole commands.

Run as ``python benchmarks/sheets.py [STUDENTS]``. Every template of chapters 4 and 5 is set. A third of the
answers are wrong, so their working is typeset into the feedback.
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def run(words: str, folder: Path, result: str) -> None:
    before, start = os.times(), time.perf_counter()
    command = [sys.executable, "-m", "tsbook_tools", *words.split()]
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    clock, after = time.perf_counter() - start, os.times()
    processor = after.children_user + after.children_system - before.children_user - before.children_system
    size = sum(file.stat().st_size for file in (folder / result).rglob("*") if file.is_file())
    print(f"{clock:5.1f} s, {processor:5.1f} s of processor, {size / 1e6:4.0f} MB  tsbook {words}")


def main(students: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "class.csv").write_text("\n".join(["student", *(f"s{n}" for n in range(students))]))
        run("sheet --chapters 4 5 --students class.csv --out week", folder, "week")
        heading, *key = csv.reader(next(folder.rglob("key.csv")).read_text("utf-8-sig").splitlines())
        for row in random.Random(0).sample(key, len(key) // 3):
            row[2] = "-1234"
        with (folder / "in.csv").open("w", newline="") as file:
            csv.writer(file).writerows([heading, *key])
        run("mark week in.csv", folder, "week/marked")
        print(f"{students} students, {len(key) // students} answers each")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 300)
