"""The key to each number that a coding exercise asks for, under the name that the student must set."""

from tsbook.practice.answers import Key

TOO_LATE = "Your origins run on into 1960. The chapter's stop while a whole year is left to forecast."
PEEKED = "Your indices have seen the future. Estimate them afresh at each origin."
ROOT = "That is the root mean square error."
SQUARED = "That is the mean square. Take its root."
INSIDE = "That is the share inside the band."

EXERCISES = {
    "1.6": {
        "r1_of_pound": Key(0.414, 0.01, {0.964: "That is $r_1$ of the rate itself. Take its differences."}),
        "r1_of_averages": Key(
            0.245,
            0.03,
            {0.0: "Those differences are white noise. Average each month's days, and then difference."},
        ),
    },
    "1.7": {
        "usual_coverage": Key(
            0.471, 0.045, {0.95: "That is what the interval claims. Are your series dependent?"}
        ),
        "corrected_coverage": Key(
            0.889,
            0.03,
            {0.995: "The factor multiplies the variance. Take its square root for the standard error."},
        ),
    },
    "2.7": {
        "ar9_modulus": Key(
            0.975, 0.008, {1.025: "That is a root. Take its reciprocal.", 0.83: "That is the AR(2)'s."}
        ),
        "ar9_period": Key(10.53, 0.1, {10.88: "That is the AR(2)'s.", 0.095: "That is the frequency."}),
    },
    "3.7": {
        "first_slope": Key(
            0.5, 0.015, {0.4: "That is the slope on one past value alone. Use all ten together."}
        ),
        "second_slope": Key(
            -0.25, 0.015, {0.25: "Check its sign.", 0.0: "Use all ten past values together."}
        ),
        "residual_variance": Key(
            4.0,
            0.08,
            {1.0: "That is the variance of nature's shocks.", 2.0: "That is the standard deviation."},
        ),
    },
    "4.7": {
        "share_in_year_20": Key(
            0.95,
            0.01,
            {0.05: "That is the share outside.", 0.702: "You used the one-step standard error."},
        ),
        "share_in_every_year": Key(
            0.571,
            0.02,
            {
                0.358: "Your years are independent, but each error carries on through the psi weights.",
                0.429: "That is the share of paths that leave the fan.",
                0.95: "That is the share of single values. Ask of each path whether all twenty are inside.",
            },
        ),
    },
    "5.6": {
        "rmse_drift": Key(
            0.262, 0.002, {0.272: "That model has no drift.", 0.046: "That is for one month ahead."}
        ),
        "rmse_no_drift": Key(0.272, 0.002, {0.262: "That model has a drift. Pass `mean=False`."}),
        "rmse_naive": Key(0.278, 0.002, {0.05: "That is for one month ahead."}),
    },
    "5.7": {
        "sum_of_medians": Key(14.8, 0.1, {19.6: "That is the sum of the means."}),
        "sum_of_means": Key(19.6, 0.15, {14.8: "Those are medians. Use (5.10), or `bias_adjust=True`."}),
    },
    "5.9": {
        "mean_alpha": Key(
            0.3, 0.03, {0.7: r"That is the discount, $1 - \alpha$.", -0.7: r"That is $\theta$."}
        ),
        "sd_alpha": Key(0.054, 0.02, {0.003: "That is the variance, or the standard error of the mean."}),
    },
    "6.6": {
        "yule_walker_mean": Key(1.57, 0.07, {1.77: "That is near the truth, as Burg's estimates are."}),
        "burg_mean": Key(1.77, 0.04, {1.57: "That is the mean of the Yule-Walker estimates."}),
        "large_sample_se": Key(0.0442, 0.001, {0.00195: "That is the variance. Take its square root."}),
    },
    "6.7": {
        "innovations_theta": Key(
            -0.736, 0.006, {-0.504: "That is the first step's coefficient. Run ten steps."}
        ),
        "failure_share": Key(0.4, 0.065, {0.6: "That is the share for which the method works."}),
    },
    "7.6": {"boundary_share": Key(0.335, 0.06, {0.665: "That is the share that lies inside the circle."})},
    "7.7": {
        "constant_2022": Key(9.06, 0.06, {9.73: "That is the forecast for 1973."}),
        "trend_2022": Key(6.96, 0.02, {9.38: "That is the forecast for 1973."}),
        "trend_se_2022": Key(1.13, 0.02, {1.3: "That belongs to the model with a constant mean."}),
    },
    "8.6": {
        "ar1_p_value": Key(0.016, 0.003, {0.041: "These are residuals, so give up a degree of freedom."}),
        "ar2_p_value": Key(0.36, 0.03, {0.84: "These are residuals, so give up two degrees of freedom."}),
        "residual_order": Key(2),
    },
    "8.7": {
        "size_at_any_lag": Key(
            0.191, 0.05, {0.642: "That would be right if the twenty tests were independent."}
        ),
        "size_at_20": Key(0.073, 0.033),
    },
    "8.9": {"plug_in_score": Key(3.79, 0.06), "chance_of_passing": Key(0.134, 0.044)},
    "9.5": {
        "rejected_share": Key(0.34, 0.135, {0.66: "That is the share in which the unit root stands."}),
        "most_lags": Key(2, 0, {3: "That is the first number of lags with which it is not rejected."}),
    },
    "9.6": {
        "spurious_count": Key(11, 0, {29: "That many are white noise, as they should be."}),
        "failed_count": Key(0),
    },
    "9.7": {"airline_aicc": Key(-302.6, 0.1), "outlier_count": Key(3)},
    "10.6": {
        "slow_share": Key(0.267, 0.005, {0.134: "Count both halves of the periodogram, or neither."}),
        "cycle_share": Key(0.662, 0.005, {0.331: "Count both halves of the periodogram, or neither."}),
    },
    "10.7": {
        "narrow_coverage": Key(0.952, 0.05, {0.048: "That is the share that miss."}),
        "wide_coverage": Key(0.035, 0.043, {0.965: "That is the share that miss."}),
    },
    "11.5": {
        "favoured_period": Key(
            21.65,
            0.5,
            {
                0.046: "That is the frequency. Give the period.",
                20: "That is where the difference alone peaks. Include the average, and use a fine grid.",
            },
        )
    },
    "11.6": {
        "passengers_fraction": Key(
            0.707,
            0.01,
            {0.841: "That is the gain. Square it.", 0.1: r"Check the sign of $\Theta$ in the denominator."},
        ),
        "cafe_fraction": Key(
            1.009,
            0.01,
            {1.032: "Use the fit `full`, with its regressors.", 0.077: r"Check the sign of $\Theta$."},
        ),
    },
    "11.7": {
        "step_aicc": Key(
            -1957.32,
            0.15,
            {
                -1957.67: "That is the AIC.",
                -1956.93: "You kept the indicator as well as the step.",
                -1901.07: "Keep the calendar waves in the model.",
            },
        ),
        "step_size": Key(
            0.078,
            0.002,
            {0.056: "That is the indicator's coefficient."},
        ),
    },
    "12.6": {
        "linear_rmse": Key(
            84.77, 0.3, {82.85: "That is the mean absolute error, or else your season is additive."}
        ),
        "quadratic_rmse": Key(
            45.86, 0.3, {44.58: "That is the mean absolute error.", 47.28: "Use a multiplicative season."}
        ),
        "airline_model_rmse": Key(6.8, 0.15, {5.97: "That is the mean absolute error."}),
    },
    "12.7": {
        "one_month_rmse": Key(
            13.06, 0.15, {10.39: PEEKED, 13.49: "The model needs its drift.", 15.3: TOO_LATE}
        ),
        "six_month_rmse": Key(26.34, 0.15, {21.21: PEEKED, 34.24: "The model needs its drift."}),
    },
    "13.6": {
        "smoothing_mae": Key(1574, 15, {2053: ROOT}),
        "seasonal_naive_mae": Key(
            1805, 10, {2327: ROOT, 1987: "Your second year's forecasts use values that were held out."}
        ),
    },
    "13.7": {
        "zero_at_best_start": Key(0.612, 0.045, {0.388: "That is the share in which alpha is not zero."}),
        "zero_when_averaged": Key(0.268, 0.04, {0.612: "That is the best start again. Add the second term."}),
    },
    "14.6": {
        "largest_false_effect": Key(
            0.099,
            0.005,
            {
                -0.099: "Leave off the sign.",
                0.065: "Compare the coefficients without their signs.",
                0.137: "Your model seems to have a drift. Leave it out with `mean=False`.",
            },
        ),
        # For 1974 and 1978, z is -1.76 and -2.02 here, and -2.16 and -1.62 by statsmodels.
        "false_alarms": Key(
            4, 1, {1: "Too few. Ignore the signs of the coefficients, and see that the model has no drift."}
        ),
    },
    "14.7": {
        "indicator_rmse": Key(0.19, 0.02, {0.037: SQUARED}),
        "alone_rmse": Key(1.1, 0.02, {1.21: SQUARED}),
    },
    "15.6": {
        "false_persistence": Key(
            0.999,
            0.006,
            {0.975: r"That looks like $\beta_1$ alone.", 0.025: r"That looks like $\alpha_1$ alone."},
        )
    },
    "15.7": {
        "outside_usual": Key(
            0.237, 0.03, {0.763: INSIDE, 0.05: "Independent values give that. Check your ARCH."}
        ),
        "outside_robust": Key(0.048, 0.015, {0.952: INSIDE}),
    },
    "16.6": {
        "found_by_residual": Key(0.159, 0.025, {0.841: "That is the share in which the outlier is missed."}),
        "found_by_statistic": Key(
            0.514,
            0.035,
            {
                0.856: "Divide by the root of the pattern's sum of squares.",
                0.089: "That is the estimated size. Divide it by its standard error.",
            },
        ),
    },
    "16.7": {
        "size_of_law": Key(-0.233, 0.008, {0.233: "Keep the sign.", -4.6: "That is its $t$ statistic."}),
        "per_cent_fall": Key(
            20.8,
            0.7,
            {
                23.3: "The size is a change in the logarithm. Turn it into a ratio first.",
                -20.8: "Give the fall as a positive number.",
            },
        ),
    },
}
