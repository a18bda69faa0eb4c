"""The README's chart: a panel for each group, all on one scale."""
import subprocess
from pathlib import Path
from typing import NamedTuple


class Bar(NamedTuple):
    name: str
    median: float
    least: float
    most: float
    best_peer: float  # 0 if none has run


START = """
set terminal svg size 900,360 font "sans-serif,13" background "white"
set output "speed.svg"
set multiplot layout 1,{panels}
set border 3; set tics nomirror; set ytics scale 0; set grid xtics linecolor "#dddddd"
set style fill solid noborder; set key bottom right samplen 1.5; set bars 0.5
set xlabel "times as fast as {baseline}"; set xrange [0:{limit}]; set lmargin 13
"""
PANEL = """
set title "{title}"; set yrange [{rows} - 0.4:-0.6]
plot "{data}" using (0):0:(0):2:($0 - 0.38):($0 + 0.12):ytic(1) with boxxyerror linecolor "#0072b2" title "{ours}", \\
     "" using (0):0:(0):5:($0 + 0.15):($0 + 0.38) with boxxyerror linecolor "#e69f00" title "{theirs}", \\
     "" using 2:($0 - 0.13):3:4 with xerrorbars pointtype 0 linecolor "black" notitle, \\
     "" using 4:($0 - 0.13):(sprintf("%.0f", $2)) with labels left offset 0.7, 0 notitle
"""


def draw(folder: Path, baseline: str, groups: dict[str, list[Bar]]) -> None:
    everything = [bar for bars in groups.values() for bar in bars]
    script = START.format(panels=len(groups), baseline=baseline, limit=1.12 * max(bar.most for bar in everything))
    for i, (title, bars) in enumerate(groups.items()):
        data = folder / f"speed-{i}.dat"
        data.write_text("".join(" ".join(map(str, bar)) + "\n" for bar in bars))
        has_peers = i == 0 and any(bar.best_peer for bar in everything)
        script += PANEL.format(title=title, rows=len(bars), data=data.name, ours="qxsort" * (i == 0),
                               theirs="best other peer" * has_peers)
    subprocess.run(["gnuplot"], input=script, text=True, cwd=folder, check=True)
