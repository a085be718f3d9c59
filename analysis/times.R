# ---- Censored times

timed_out <- trials$outcome == "timeout"
time_s <- ifelse(is.na(trials$rt_ms), trials$timeout_s, trials$rt_ms / 1000)
# Times are restricted to the shortest timeout that any condition ran into.
moving <- trials$direction != "none"
timeouts_s <- tapply(trials$timeout_s[moving], key$condition[moving], max)
limit_s <- min(timeouts_s[unique(key$condition[timed_out])], max(timeouts_s))

# A timeout or a wrong answer shows only that the right one had not come yet. It counts as the mean
# of the subject's longer trials, which makes the mean that of a Kaplan-Meier curve.
completed <- function(of_time = identity, size = 1, left_out = NULL) {
  censored <- trials$outcome != "correct"
  values <- of_time(pmin(ifelse(censored, pmax(time_s, min(timeouts_s)), time_s), limit_s)) / size
  values[trials$outcome %in% left_out] <- NA
  for (rows in cells) {
    rows <- rows[!is.na(values[rows])]
    rows <- rev(rows[order(time_s[rows], censored[rows])])
    for (i in seq_along(rows)[-1]) {
      if (censored[rows[i]]) values[rows[i]] <- mean(values[rows[seq_len(i - 1)]])
    }
  }
  values * size
}

# The metres that slowing takes off the gap, over a ramp and then at the new speed.
closed <- function(left_out = NULL) {
  braking <- trials$accel_mps2 != 0
  lost_mps <- 0.44704 * ifelse(braking, trials$plow_speed_mph, -trials$speed_delta_mph)
  ramp_s <- ifelse(braking, lost_mps / -trials$accel_mps2, trials$ramp_s)
  completed(function(t) lost_mps * ifelse(t < ramp_s, t^2 / (2 * ramp_s), t - ramp_s / 2),
            abs(trials$speed_delta_mph + trials$accel_mps2), left_out)
}

