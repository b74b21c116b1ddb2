"""forest.py numbers|classes TREES MTRY NODE_SIZE"""

import sys

import numpy as np
from sklearn.ensemble import RandomForestClassifier, RandomForestRegressor

from exchange import CORES, SKLEARN, mcr, measure, rmse, single_split

kind, error = (RandomForestClassifier, mcr) if sys.argv[1] == "classes" else (RandomForestRegressor, rmse)
trees, mtry, node_size = map(int, sys.argv[2:])
x, y, later_x, later_y = single_split()
columns = np.asfortranarray(x, dtype=np.float32)  # the form that its trees read fastest

measure(
    lambda seed: kind(trees, max_features=mtry, min_samples_split=max(2, node_size), n_jobs=CORES, random_state=seed).fit(columns, y),
    lambda model: error(model.predict(later_x), later_y),
).report(SKLEARN)
