# R's side of the benchmarks: Rscript peers.R TASK CASES.json, as peers.py calls it.
arguments <- commandArgs(TRUE)
if (arguments[1] != "fit") suppressMessages(library(forecast))

fit <- function(case) {
  seasonal <- if (is.null(case$seasonal_order)) c(0, 0, 0, 1) else case$seasonal_order
  start <- Sys.time()  # finer than the processor's clock, which counts milliseconds
  model <- try(arima(case$y, case$order, list(order = seasonal[1:3], period = seasonal[4])), silent = TRUE)
  seconds <- as.numeric(Sys.time() - start, units = "secs")
  list(values = if (inherits(model, "Arima")) I(as.numeric(coef(model))), seconds = seconds)
}

# The time leaves out the intervals, which ets simulates for some models.
search <- function(case) {
  start <- proc.time()
  h <- length(case$held_out)
  y <- if (length(case$period) > 1) msts(case$y, case$period) else ts(case$y, frequency = case$period)
  # These two forecast at once, and the others return a model.
  direct <- list(thetaf = thetaf, msts = forecast)[[arguments[1]]]
  model <- if (is.null(direct)) get(arguments[1])(y) else direct(y, h = h, level = c(80, 95))
  seconds <- sum((proc.time() - start)[1:2])
  set.seed(1)
  made <- if (is.null(direct)) forecast(model, h, level = c(80, 95)) else model
  limits <- c(made$lower[, 1], made$upper[, 1], made$lower[, 2], made$upper[, 2])
  list(values = I(as.numeric(made$mean)), seconds = seconds, limits = limits)
}

cases <- jsonlite::fromJSON(arguments[2], simplifyDataFrame = FALSE)
outcomes <- suppressWarnings(lapply(cases, if (arguments[1] == "fit") fit else search))
cat(jsonlite::toJSON(outcomes, auto_unbox = TRUE, digits = NA, null = "null"))
