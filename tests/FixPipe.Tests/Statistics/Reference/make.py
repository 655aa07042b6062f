"""Simulates the curves of reference.yaml and writes the results of MNE and SciPy to from-python.csv. Run it in this folder, after make.R."""

import itertools

import mne
import numpy as np
import pandas as pd
from scipy import ndimage, stats

mne.set_log_level("ERROR")
random = np.random.default_rng(2)
time = np.arange(20) / 10
bump = np.exp(-((time - 0.5) ** 2) / 0.05) - 0.8 * np.exp(-((time - 1.5) ** 2) / 0.05)
a, b = (np.round(ndimage.gaussian_filter1d(random.normal(size=(9, 20)), 1) + size * bump, 2) for size in (1, 0))
curves = [(s + 1, name, t, x[s, i]) for name, x in (("a", a), ("b", b)) for s in range(9) for i, t in enumerate(time)]
pd.DataFrame(curves, columns=["subject", "condition", "time", "y"]).to_csv("curves.csv", index=False)
rows = []


def note(name, t, clusters, p):
    for (points,), chance in zip(clusters, p, strict=True):
        values = {"end": time[points[-1]], "mass": t[points].sum(), "p": chance}
        rows.extend((f"{name}.clusters", f"start={time[points[0]]:g}", column, value) for column, value in values.items())


for name, x, threshold in (("cluster_paired", a - b, 0.05), ("cluster_one", a - 0.1, 0.1)):
    limit = stats.t.ppf(1 - threshold / 2, len(x) - 1)
    t, clusters, p, _ = mne.stats.permutation_cluster_1samp_test(x, limit, n_permutations=10000, out_type="indices")
    note(name, t, clusters, p)

# MNE never enumerates two samples, so its statistic and clusters are taken for each arrangement in turn.
both, limit = np.vstack([a[:4], b[4:]]), stats.t.ppf(0.975, 7)


def split(first):
    samples = [both[list(first)], np.delete(both, first, axis=0)]
    return mne.stats.permutation_cluster_test(samples, limit, 1, stat_fun=mne.stats.ttest_ind_no_p, out_type="indices")[:2]


largest = np.array([max((abs(t[c].sum()) for c in cs), default=0) for t, cs in map(split, itertools.combinations(range(9), 4))])
t, clusters = split(range(4))
note("cluster_groups", t, clusters, [np.mean(largest >= abs(t[c].sum())) for c in clusters])

tied = pd.read_csv("samples.csv").query("subject <= 7 and condition == 'p'")
exact = stats.permutation_test((tied.a,), lambda x: stats.spearmanr(x, tied.rating)[0], permutation_type="pairings", n_resamples=np.inf)
rows.append(("spearman_ties", "", "p", exact.pvalue))
pd.DataFrame(rows, columns=["table", "where", "column", "value"]).to_csv("from-python.csv", index=False, float_format="%.10g")
print("MNE", mne.__version__)
