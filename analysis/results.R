
trials_with <- function(value) {
  kept <- !is.na(value) & key$direction %in% directions
  list(key = data.frame(key, value)[kept, ], design = design[kept, , drop = FALSE])
}

# A t test of the subjects' means, or with one subject of their trials. NA where there is none.
one_subject <- length(unique(trials$subject)) == 1
test <- function(measure, x, y = NULL) {
  fewest <- if (is.null(y)) length(x) else min(length(x), length(y))
  untested <- one_subject && (measure %in% shares || fewest < 3)
  found <- if (!untested) tryCatch(t.test(x, y), error = function(too_few_or_constant) NULL)
  if (is.null(found) || is.nan(found$p.value)) return(data.frame(low = NA, high = NA, p = NA))
  data.frame(low = found$conf.int[1], high = found$conf.int[2], p = found$p.value)
}

# Prints the means, and each condition's difference from its reference, with 95% intervals.
show_results <- function(title, measures) {
  means <- differences <- NULL
  for (measure in names(measures)) {
    values <- trials_with(measures[[measure]])$key
    if (!one_subject) values <- aggregate(value ~ ., values, mean)
    for (own in split(values, values[c("condition", "direction")], drop = TRUE)) {
      row <- data.frame(measure, own[1, c("direction", "condition", "reference")])
      means <- rbind(means, data.frame(row[1:3], n = nrow(own), mean = mean(own$value),
                                       test(measure, own$value)[1:2]))
      base <- values[values$condition == row$reference & values$direction == row$direction, ]
      if (row$condition == row$reference || nrow(base) == 0) next
      within <- na.omit(own$value - base$value[match(own$subject, base$subject)])
      differences <- rbind(differences, if (own$paired[1] && !one_subject) {
        data.frame(row, difference = mean(within), test(measure, within))
      } else {
        data.frame(row, difference = mean(own$value) - mean(base$value),
                   test(measure, own$value, base$value))
      })
    }
  }
  cat("\n", title, "\n\n", sep = "")
  print(means, row.names = FALSE, digits = 4)
  differences <- differences[!is.na(differences$difference), ]
  if (!NROW(differences)) return(invisible(list(means = means)))
  differences$p_holm <- p.adjust(differences$p, "holm")
  cat("\n")
  print(differences, row.names = FALSE, digits = 4)
  invisible(list(means = means, differences = differences))
}

options(width = 120)
cat(study, "-", length(unique(trials$subject)), "subjects,", nrow(trials), "trials\n")
if (data_source != "subject") cat("These are", toupper(data_source), "data, and no evidence.\n")
results <- show_results("The headline", headline)
if (length(second_way)) show_results("Without the wrong answers", second_way)

# ---- The mixed model

# The factors are fixed, against their references. Subjects differ at random in their level and,
# where they have several trials of each, in how each condition affects them.
fit_model <- function(measure) {
  kept <- trials_with(headline[[measure]])
  data <- data.frame(value = kept$key$value, subject = kept$key$subject,
                     cell = paste(kept$key$direction, kept$key$condition),
                     direction = kept$key$direction, droplevels(kept$design))
  varied <- names(Filter(function(x) length(unique(x)) > 1, data))
  if (!all(c("value", "subject") %in% varied)) return("It needs subjects and values that differ.")
  fixed <- setdiff(varied, c("value", "subject", "cell"))
  cell_count <- nrow(unique(data[c("subject", "cell")]))
  repeated <- cell_count > length(unique(data$subject)) && cell_count < nrow(data)
  random <- c(if (anyDuplicated(data$subject)) "(1 | subject)", if (repeated) "(1 | subject:cell)")
  crossed <- if (length(fixed)) paste(fixed, collapse = " * ") else "1"
  formula <- reformulate(c(crossed, random), "value")
  cat(deparse(formula), "\n\n")
  if (measure %in% shares && any(tapply(data$value, data$cell, mean) %in% 0:1)) {
    cat("A condition has a rate of 0 or 1, so some estimates below are unbounded.\n\n")
  }
  if (!length(random)) return(lm(formula, data)) # one value for each subject
  if (measure %in% shares) lme4::glmer(formula, data, binomial) else lme4::lmer(formula, data)
}

if (!requireNamespace("lme4", quietly = TRUE)) stop("The model needs install.packages(\"lme4\").")
models <- list()
for (measure in names(headline)) {
  cat("\nThe mixed model of", measure, "\n")
  model <- models[[measure]] <- fit_model(measure)
  if (is.character(model)) cat(model, "\n") else print(summary(model), correlation = FALSE)
}
