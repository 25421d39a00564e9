"""Tables of simulated cells."""
import numpy as np

from program import ROOT

SHIPMENT = ROOT / "data/examples/simulated-shipment.csv"


def table(columns):
    """CSV text from {heading: values}, with ids C1, C2, ...; None is a blank."""
    rows = [["cell_id", *columns]]
    rows += [[f"C{i}", *row] for i, row in enumerate(zip(*columns.values()), 1)]
    return "".join(",".join("" if value is None else str(value) for value in row) + "\n" for row in rows)


def even(low, high, count):
    """Evenly spread values: a lot with neither outliers nor clusters."""
    return list(np.linspace(low, high, count).round(4))


def words(done):
    """Standard output without its line wrapping."""
    return " ".join(done.stdout.split())


def salvaged(count, seed=1):
    """Simulated cells as far apart as those from old packs."""
    chance = np.random.default_rng(seed)
    return {"capacity_mah": chance.normal(2200, 250, count).round().astype(int),
            "resistance_mohm": chance.lognormal(np.log(55), 0.25, count).round(1)}
