# Early and interrupted attempts were shown again. Every other trial counts.
trials <- trials[!trials$outcome %in% c("early", "interrupted"), ]

# ---- Each trial's condition, and the one that it is compared with

design <- references <- trials[names(factors)]
for (name in names(factors)) {
  plain <- function(x) if (is.character(x)) x else signif(if (name %in% sizes) abs(x) else x, 9)
  design[[name]] <- references[[name]] <- factor(plain(trials[[name]]), plain(factors[[name]]))
  if (name %in% compared) references[[name]][] <- levels(design[[name]])[1]
}
label <- function(x) if (length(x)) do.call(paste, c(unname(x), sep = " / ")) else "all trials"
direction <- switch(directions[1], all = "all",
                    both = ifelse(trials$direction == "none", "none", "both"), trials$direction)
key <- data.frame(subject = trials$subject, direction, condition = label(design),
                  reference = label(references),
                  paired = label(design[between]) == label(references[between]))
cells <- split(seq_len(nrow(key)), key[c("subject", "direction", "condition")], drop = TRUE)

# Gives `f` the row numbers of each subject's trials in one condition. A single result stands for
# them all, and goes to the first.
by_cell <- function(f) {
  values <- rep(NA_real_, nrow(trials))
  for (rows in cells) {
    found <- f(rows)
    values[rows[seq_along(found)]] <- found
  }
  values
}

