# The protocol's rules remove whole subjects. One who lies exactly on a limit stays.
breaks_rules <- function(own) {
  share <- function(part, whole) sum(own$outcome %in% part) / sum(own$outcome %in% whole)
  found <- c(min_accuracy = share("correct", c("correct", "wrong", "timeout")),
             max_early_share = mean(own$outcome == "early"),
             max_false_alarms = share("false_alarm", c("false_alarm", "correct_rejection")),
             max_dropped_share = sum(own$dropped_frames) / sum(own$frames + own$dropped_frames))
  found <- found[names(rules)]
  any(ifelse(startsWith(names(rules), "min"), found < rules, found > rules), na.rm = TRUE)
}
removed <- names(Filter(breaks_rules, split(trials, trials$subject)))
cat("Removed by the protocol's rules:", if (length(removed)) removed else "nobody", "\n")
trials <- trials[!trials$subject %in% removed, ]

