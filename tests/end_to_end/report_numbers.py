"""The report's measures, worked out from exported rows with NumPy and SciPy."""

import numpy as np
from scipy import optimize, stats

MPS_PER_MPH = 0.44704


def where(rows, **wanted):
    return [row for row in rows if all(row[key] == value for key, value in wanted.items())]


def waiting_curve(rows):
    """The product-limit estimate: the times of right answers, and the share left after each."""
    times = np.array([float(r["rt_ms"] or "inf") / 1000 for r in rows])
    events = np.unique(times[[row["outcome"] == "correct" for row in rows]])
    return events, np.cumprod([1 - np.sum(times == t) / np.sum(times >= t) for t in events])


def restricted_mean(rows, of_time=lambda time: time):
    events, waiting = waiting_curve(rows)
    edges = of_time(np.concatenate([[0], events, [float(rows[0]["timeout_s"])]]))
    return np.sum(np.diff(edges) * np.concatenate([[1], waiting]))


def metres_closed(rows):
    speed, ramp = -float(rows[0]["speed_delta_mph"]) * MPS_PER_MPH, float(rows[0]["ramp_s"])
    return restricted_mean(rows, lambda t: speed * np.where(t < ramp, t * t / 2 / max(ramp, 1e-9),
                                                            t - ramp / 2))


def percent(outcome):
    return lambda rows: 100 * len(where(rows, outcome=outcome)) / len(rows)


def log_looming(rows):
    return np.mean([np.log10(1000 * abs(float(row["looming_at_response_rad_s"])))
                    for row in where(rows, outcome="correct")])


def by_subject(rows, measure):
    subjects = sorted({row["subject"] for row in rows})
    return np.array([measure(where(rows, subject=subject)) for subject in subjects])


def interval(mean, error, df):
    return [mean, *stats.t.interval(0.95, df, mean, error)]


def holm(values):
    order = np.argsort(values)
    adjusted = np.maximum.accumulate(np.array(values)[order] * np.arange(len(values), 0, -1))
    return np.minimum(adjusted, 1)[np.argsort(order)]


def effect_size(t, df, per_t):
    """With its interval, from the noncentral t distribution."""
    ends = [optimize.brentq(lambda shift: stats.nct.cdf(t, df, shift) - share, t - reach, t + reach)
            for share in (0.975, 0.025) for reach in [3 + 3 * abs(t) / np.sqrt(2 * df)]]
    return per_t * np.array([t, *ends])
