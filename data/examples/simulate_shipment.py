#!/usr/bin/env python3
"""Prints simulated-shipment.csv. No cell in it was ever measured.

A doctoral thesis of Riga Technical University reports on four lots of 83 cells, without the readings. Each
lot here is a normal core with a few stragglers, stretched to the published range and moved to the published
tightest window. Of DRAWS such lots, the one nearest to the published window width and chance is kept.

Assumed, not published: the test current and cut-off, the tester's channels and scatter, the level and spread
of impedance, the sign of its correlation with capacity, and every voltage.
"""
import csv
import math
import random
import sys
from bisect import bisect_right
from statistics import NormalDist, fmean, pstdev
from typing import List, NamedTuple, Tuple

SEED = 18650
DRAWS = 4000
CELLS = 83
PACK_CELLS = 28
RETESTED = 12
STRAGGLER_SHARE = 0.08
CHANNEL_OFFSETS_MAH = (4, -3, -4, 3)
REPEATABILITY_MAH = 3
FREQUENCIES = {"1 Hz": 1.55, "10 Hz": 1.4, "100 Hz": 1.15, "1 kHz": 1.0}  # Impedance over that at 1 kHz.
CHARGE_LEVELS = {100: 1.01, 70: 1.0, 30: 1.04}
REST_DATES = ("2026-01-05", "2026-01-19")
LEAKY_CELLS = {"SIM-MJ1-017": 0.031, "SIM-35E-058": 0.044}  # Volts lost beyond the others.


class Lot(NamedTuple):
    name: str
    model: str
    range_pct: float
    window_middle_mah: float
    window_half_mah: float
    within_pct: float
    chance: float
    correlation: float  # The thesis gives 1 %, 11 % and, twice, "above 20 %".
    ac_mohm: float


LOTS = (
    Lot("SIM-VTC6", "US18650VTC6", 2.03, 2955, 4, 2, 0.662, -0.24, 13.0),
    Lot("SIM-MJ1", "INR18650MJ1", 5.0, 3210, 6, 3, 0.019, -0.11, 29.0),
    Lot("SIM-35E", "INR18650-35E", 2.31, 3243, 7, 2, 0.185, -0.22, 22.0),
    Lot("SIM-GA", "NCR18650GA", 2.74, 3323, 6, 2, 0.076, -0.01, 24.0),
)

generator = random.Random(SEED)


def normal(sd: float = 1) -> float:
    """From random() alone, whose sequence every Python version keeps."""
    return sd * NormalDist().inv_cdf(generator.random())


def tightest_window(ascending: List[int]) -> Tuple[int, int]:
    return min(zip(ascending, ascending[PACK_CELLS - 1:]), key=lambda ends: (ends[1] - ends[0], -ends[0]))


def chance_within(ascending: List[int], width_mah: float) -> float:
    reaches = (bisect_right(ascending, first + width_mah) - i - 1 for i, first in enumerate(ascending))
    return sum(math.comb(reach, PACK_CELLS - 1) for reach in reaches) / math.comb(CELLS, PACK_CELLS)


def channel_of(index: int) -> int:
    return index % len(CHANNEL_OFFSETS_MAH)


def draw_capacities(lot: Lot) -> List[int]:
    range_mah = lot.range_pct / 100 * lot.window_middle_mah
    core_sd_mah = 2.7 * lot.window_half_mah  # The densest third of a normal lot spans about 0.75 sd.
    drawn = [normal(core_sd_mah) + CHANNEL_OFFSETS_MAH[channel_of(i)]
             - (generator.random() * range_mah * 0.7 if generator.random() < STRAGGLER_SHARE else 0)
             for i in range(CELLS)]
    stretch = range_mah / (max(drawn) - min(drawn))
    whole = [round(value * stretch) for value in drawn]
    shift = round(lot.window_middle_mah - fmean(tightest_window(sorted(whole))))
    return [value + shift for value in whole]


def misfit(lot: Lot, capacities: List[int]) -> float:
    ascending = sorted(capacities)
    low, high = tightest_window(ascending)
    chance = chance_within(ascending, lot.within_pct / 100 * fmean(capacities))
    return abs((high - low) / 2 / lot.window_half_mah - 1) + abs(chance / lot.chance - 1)


def standardised(values: List[float]) -> List[float]:
    mean, sd = fmean(values), pstdev(values)
    return [(value - mean) / sd for value in values]


def correlated_with(capacities: List[int], correlation: float) -> List[float]:
    """Standard scores whose correlation with the capacities is exactly the one given."""
    scores = standardised([float(capacity) for capacity in capacities])
    noise = [normal() for _ in scores]
    shared = fmean(a * b for a, b in zip(scores, noise))
    apart = standardised([b - shared * a for a, b in zip(scores, noise)])
    return [correlation * a + math.sqrt(1 - correlation ** 2) * b for a, b in zip(scores, apart)]


def rows_of(lot: Lot, tray: str) -> List[List[object]]:
    capacities = min((draw_capacities(lot) for _ in range(DRAWS)), key=lambda drawn: misfit(lot, drawn))
    rows = []
    for i, (capacity, score) in enumerate(zip(capacities, correlated_with(capacities, lot.correlation))):
        cell_id = f"{lot.name}-{i + 1:03}"
        retest = round(capacity + normal(REPEATABILITY_MAH * math.sqrt(2))) if i < RETESTED else ""
        impedances = [f"{lot.ac_mohm * by_frequency * by_charge * (1 + 0.02 * score + normal(0.002)):.2f}"
                      for by_frequency in FREQUENCIES.values() for by_charge in CHARGE_LEVELS.values()]
        arrival_v = 3.52 + normal(0.002)
        rested_v = arrival_v - 0.0014 + normal(0.0003) - LEAKY_CELLS.get(cell_id, 0)
        rows.append([cell_id, lot.name, lot.model, f"{tray}{i + 1:02}", channel_of(i) + 1, capacity, retest,
                     *impedances, f"{arrival_v:.4f}", f"{rested_v:.4f}", 1, 2.8, "yes"])
    return rows


def main() -> None:
    print("Simulated shipment: made from published summary figures; no cell here was measured")
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow([
        "cell_id", "lot", "model", "location", "channel", "capacity_mah", "Retest capacity (mAh)",
        *(f"AC {frequency} {level}% SoC (mΩ)" for frequency in FREQUENCIES for level in CHARGE_LEVELS),
        *(f"OCV {date} (V)" for date in REST_DATES), "test_current_a", "test_cutoff_v", "simulated"])
    for lot, tray in zip(LOTS, "ABCD"):
        writer.writerows(rows_of(lot, tray))


if __name__ == "__main__":
    main()
