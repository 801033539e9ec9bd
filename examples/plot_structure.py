"""Plots g(r) of liquid and solid helium-4, from the command's JSON.

    python3 examples/plot_structure.py [SWEEPS]

It needs matplotlib, and shadow-vmc on the PATH. It writes structure.png.
"""

import json
import subprocess
import sys

import matplotlib.pyplot as plt


def run(**settings):
    """One calculation. Its settings go in as JSON, and its warnings come out on standard error."""
    command = ["shadow-vmc", "run", "-", "--json"]
    done = subprocess.run(command, input=json.dumps(settings), stdout=subprocess.PIPE, encoding="utf-8")
    if done.returncode != 0:
        sys.exit(done.returncode)
    return json.loads(done.stdout)


sweeps = float(sys.argv[1]) if len(sys.argv) > 1 else 2e5
common = {"wavefunction": "swf", "correlations": "optimized", "observables": "gr", "atoms": 108, "sweeps": sweeps}
phases = {"liquid": {"density": 0.02186}, "solid": {"density": 0.0329, "start": "fcc"}}

for name, phase in phases.items():
    result = run(**common, **phase)
    gr, energy = result["gr"], result["energy"]
    label = f"{name}: {energy['mean']:.2f} ± {energy['error']:.2f} K per atom"
    plt.errorbar(gr["r"], gr["mean"], gr["error"], label=label)

plt.xlabel("r (Å)")
plt.ylabel("g(r)")
plt.legend()
plt.savefig("structure.png", dpi=150)
print("Written to structure.png")
