"""Small tables of cells for the tests of `stats` and `inspect`."""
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
