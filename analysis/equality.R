# ---- Points of equality

# A cumulative normal function with 2% lapses at each end, fitted by maximum likelihood. It must beat
# a flat line, and put its 50% point among the levels shown.
fit_equality <- function(x, chose) {
  if (length(unique(x)) < 3) return(NA)
  scaled <- (x - min(x)) / diff(range(x))
  surprise <- function(p) -sum(dbinom(chose, 1, p, log = TRUE))
  cost <- function(at, sign) {
    surprise(0.02 + 0.96 * pnorm(sign * exp(min(at[2], 4.5)) * (scaled - at[1])))
  }
  starts <- expand.grid(middle = (1:8 - 0.5) / 8, log_slope = 1:4 - 0.5, sign = c(1, -1))
  start <- unlist(starts[which.min(apply(starts, 1, function(at) cost(at, at[3]))), ])
  best <- optim(start[1:2], cost, sign = start[3], control = list(reltol = 1e-13))
  found <- 2 * (surprise(mean(chose)) - best$value) > qchisq(0.95, 1)
  if (found && abs(best$par[1] - 0.5) <= 0.5) min(x) + best$par[1] * diff(range(x)) else NA
}

# Where the standard was drawn, the test is scaled as if it had met the usual one.
equality <- function(level, usual, on_scale) {
  met <- trials$standard_value
  if (!is.na(usual)) level <- ifelse(met > 0 & usual > 0, level * usual / met, level + usual - met)
  by_cell(function(rows) {
    rows <- rows[!is.na(trials$chose_test[rows])]
    fit_equality(on_scale(level[rows]), trials$chose_test[rows] == "true")
  })
}

