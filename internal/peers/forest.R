# For forest.py: Rscript forest.R TABLE LATER KIND TREES MTRY MIN_LEAF SEED, with the target in the first column of TABLE.
# Prints the version of ranger, and the answer for each row of LATER.
arguments <- commandArgs(trailingOnly = TRUE)
table <- as.matrix(read.table(arguments[1]))
later <- as.matrix(read.table(arguments[2]))
settings <- as.integer(arguments[4:7])
x <- table[, -1]
colnames(x) <- colnames(later)
y <- if (arguments[3] == "classes") factor(table[, 1]) else table[, 1]

library(ranger)
# ranger limits the draws in a node that it splits, not the distinct rows in a leaf.
# Leaves of two rows come closest to its default of five draws.
fit <- ranger(
  x = x, y = y, num.trees = settings[1], mtry = settings[2], min.node.size = 4 * settings[3] - 3,
  seed = settings[4], num.threads = 1, oob.error = FALSE, verbose = FALSE
)
writeLines(paste("ranger", packageVersion("ranger")))
writeLines(as.character(predict(fit, later, num.threads = 1, seed = 1)$predictions))
