"""The best consistency of a log in doubles, uncertified: Polars reads, and NumPy prunes and sorts.

Usage: polars_peer.py decimals|clock|spans|weights|lines|censored FILE
"""

import sys
from typing import Any

import numpy as np
import polars as pl  # type: ignore

BUCKET_BITS = 16


def product_limit(log: Any) -> Any:
    """Kaplan and Meier's weights. What outlives the log goes to its last time."""
    times = log.group_by("time").agg(rows=pl.len(), ended=pl.col("ended").sum()).sort("time")
    at_risk = pl.col("rows").cum_sum(reverse=True)
    reaching = (1 - pl.col("ended") / at_risk).cum_prod().shift(fill_value=1)
    return times.select("time", weight=reaching - reaching.shift(-1, fill_value=0))


def read(form: str, path: str) -> Any:
    """A frame of `time` and perhaps `weight`, with no type left to be inferred."""
    if form == "decimals":
        return pl.read_csv(path, has_header=False, schema={"time": pl.Float64})
    if form == "weights":
        return pl.read_csv(path, schema={"time": pl.Float64, "weight": pl.Float64})
    if form == "censored":
        return product_limit(
            pl.read_csv(path, has_header=False, schema={"time": pl.Float64, "ended": pl.Int8}))
    if form == "lines":
        return pl.read_ndjson(path, schema={"time": pl.Float64})
    if form == "clock":
        time = pl.col("elapsed").str.to_time("%T").cast(pl.Int64) / 10**9
    else:
        began, ended = (pl.col(name).str.to_datetime("%Y-%m-%dT%H:%M:%SZ", cache=False)
                        for name in ("start", "end"))
        time = (ended - began).dt.total_seconds().cast(pl.Float64)
    return pl.scan_csv(path, infer_schema=False).select(time=time).collect(engine="streaming")


def consistency(times: Any, weights: Any) -> float:
    """A time is phase·octave. A schedule of phase p earns p/2 of each octave whose phase is at
    least p, and p/4 of the others. Only the buckets that could hold the best p are sorted."""
    bits = times.view(np.int64)
    octaves = (bits & (0x7FF << 52)).view(np.float64)
    masses = octaves if weights is None else octaves * weights
    buckets = (bits >> (52 - BUCKET_BITS)) & (2**BUCKET_BITS - 1)
    sums = np.bincount(buckets, masses, 2**BUCKET_BITS)
    earned = sums.sum() + np.cumsum(sums[::-1])[::-1]
    edges = 1 + np.arange(2**BUCKET_BITS + 1) / 2**BUCKET_BITS
    may_win = edges[1:] * earned >= (edges[:-1] * earned).max()
    rows = np.flatnonzero(may_win[buckets])
    rows = rows[np.argsort(times[rows] / octaves[rows])]
    closed_below = np.cumsum(sums * ~may_win)[buckets[rows]]
    below = closed_below + np.cumsum(masses[rows]) - masses[rows]
    profit = (times[rows] / octaves[rows] * (2 * sums.sum() - below)).max() / 4
    return float((times if weights is None else times * weights).sum() / profit)


if __name__ == "__main__":
    frame = read(*sys.argv[1:])
    print(consistency(frame["time"].to_numpy(),
                      frame["weight"].to_numpy() if "weight" in frame.columns else None))
