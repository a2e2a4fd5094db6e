"""Large made-up orders, from a workbook to a cut list.

    python benchmarks/orders.py [--seeds 3]

Each runs in a process of its own. The exit status is 1 if a target is missed.
"""

import argparse
import random
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from pathlib import Path

from measuring import peak_megabytes

import papercut_lab as pl
from papercut_lab.files.spreadsheets import as_xlsx

# Lengths, pieces, steps in a millimetre, the bar, and the time limit.
ORDERS = {
    "200 lengths, 5,000 pieces": (200, 5000, 1, 6000, 3),
    "2,000 lengths, 50,000 pieces": (2000, 50_000, 1, 6000, 20),
    "200 lengths in hundredths, 12 m bar": (200, 5000, 100, 12_000, 10),
    "20 lengths, 20 million pieces": (20, 20_000_000, 1, 6000, 10),
}


def run(name: str, seed: int) -> tuple[float, ...]:
    """The gap, the seconds to read, solve and write, those of the whole command, and megabytes."""
    size, pieces, steps, bar, limit = ORDERS[name]
    rng = random.Random(seed)
    lengths = rng.sample(range(200 * steps, 3000 * steps), size)
    ends = [0, *sorted(rng.sample(range(1, pieces), size - 1)), pieces]
    rows = [[f"part {k}", n / steps, ends[k + 1] - ends[k]] for k, n in enumerate(lengths)]
    with tempfile.TemporaryDirectory() as folder:
        order, out = Path(folder, "order.xlsx"), Path(folder, "list.html")
        order.write_bytes(as_xlsx({"order": [["name", "length (mm)", "quantity"], *rows]}))
        pl.write(pl.solve(pl.example("cutting")), out)  # imports are not what grows
        times = [time.perf_counter()]
        problem = pl.read_order(order, [bar], kerf=3).problem
        times.append(time.perf_counter())
        result = pl.solve(problem, time_limit=limit)
        times.append(time.perf_counter())
        pl.write(result, out)
        pl.write(result, out.with_suffix(".xlsx"))
        times.append(time.perf_counter())
        if size == 200 and steps == 1:
            command = f"-m papercut_lab cut --stock {bar} --kerf 3 --out".split()
            subprocess.run([sys.executable, *command, out, order], capture_output=True, check=True)
        times.append(time.perf_counter())
    assert result.gap is not None
    return (
        100 * result.gap,
        *(b - a for a, b in pairwise(times)),
        peak_megabytes(),
    )


def main() -> int:
    parser = argparse.ArgumentParser(description="Cut large orders.")
    parser.add_argument("--seeds", type=int, default=3)
    seeds, missed = range(parser.parse_args().seeds), False
    print("| Order | Limit, s | Worst gap, % | Read, s | Solve, s | Write, s | Command, s | MB |")
    print("|---" + "|--:" * 7 + "|")
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for name, (*_, limit) in ORDERS.items():
            gaps, *parts, commands, memory = zip(
                *pool.map(run, [name] * len(seeds), seeds), strict=True
            )
            means = " | ".join(f"{statistics.mean(part):.2f}" for part in parts)
            command = f"{max(commands):.1f}" if max(commands) > 0.1 else ""
            print(
                f"| {name} | {limit} | {max(gaps):.2f} | {means} | {command} | {max(memory):.0f} |",
                flush=True,
            )
            missed |= max(memory) > 2000 or max(parts[1]) > limit + max(1, limit / 10)
            missed |= bool(command) and (max(commands) > 5 or max(gaps) > 0.5)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
