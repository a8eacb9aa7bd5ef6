"""Draw time against students: plot.py SERIES.json OUT.svg. Each series is a list of [students, seconds, finished]."""

import json
import sys
from pathlib import Path

import matplotlib.pyplot as plt

COLORS = ["#0072b2", "#e69f00", "#cc79a7", "#009e73", "#555555"]
#: In 8 cities, where students² × cities passes 20,000.
PAPER_REFUSED_FROM = 51


def main(source: str, target: str) -> None:
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "allot"})
    figure, axes = plt.subplots(figsize=(8, 5), layout="constrained")
    for (name, points), color in zip(json.loads(Path(source).read_text()).items(), COLORS, strict=False):
        axes.plot([p[0] for p in points], [p[1] for p in points], color=color, label=name)
        for students, seconds, finished in points:
            axes.plot(students, seconds, "o" if finished else "X", color=color, markersize=4 if finished else 9)
    axes.axvline(PAPER_REFUSED_FROM, color=COLORS[-1], linestyle=":", label='model "paper" is refused from here')
    axes.plot([], [], "X", color="black", markersize=9, label="no proof within the limit")
    axes.set(xscale="log", yscale="log", xlabel="Students", ylabel="Seconds")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside lower center", ncols=3, fontsize=9, frameon=False)
    figure.savefig(target, metadata={"Date": None, "Creator": None} if target.endswith(".svg") else None)


if __name__ == "__main__":
    main(*sys.argv[1:])
