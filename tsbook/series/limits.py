"""Sizes past which input is refused at once. docs/limits.md lists them."""

MAX_LENGTH = 5_000_000  # values in a series
MAX_MAGNITUDE = 1e100  # of a value, so that sums of squares cannot overflow
MAX_HORIZON = 10_000  # steps in a forecast
MAX_SIMULATED = 20_000_000  # steps times paths
MAX_ORDER = 100  # each of p, q, P and Q
MAX_DIFFERENCES = 5  # each of d and D
MAX_PERIOD = 1_000  # observations in a season
MAX_LAG = 2_000  # the longest lag of a model, p + sP or q + sQ
MAX_REGRESSORS = 200
MAX_REGRESSOR_CELLS = 50_000_000  # rows times columns, in a table that the library builds
MAX_SMOOTHED = 10_000  # values in a series for Holt-Winters, whose recursion is a Python loop
MAX_GARCH_ORDER = 20  # alphas, and betas
FEW_GAPS = 12  # skipped times that any series may have; past this, no more than it has rows
