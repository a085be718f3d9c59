# ---- The trials

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
folder <- if (length(script)) dirname(gsub("~+~", " ", script, fixed = TRUE)) else "."
read <- function(file, texts) {
  read.csv(file.path(folder, file), na.strings = "", check.names = FALSE,
           colClasses = sapply(c("subject", texts), function(name) "character"))
}
sessions <- read("sessions.csv", "protocol_sha256")
sessions <- sessions[sessions$protocol_sha256 %in% versions & sessions$source == data_source &
                       sessions$excluded == "false", ]
trials <- read("trials.csv", names(Filter(is.character, factors)))
session_of <- function(rows) paste(rows$source, rows$subject, rows$session)
trials <- trials[session_of(trials) %in% session_of(sessions) & trials$phase == "main", ]

