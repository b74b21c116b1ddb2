# For lda.py: Rscript lda.R TABLE LATER DIMENSIONS PRIOR..., with the class in the first column of TABLE.
# Prints the version of MASS, then the posterior probabilities of each row of LATER.
arguments <- commandArgs(trailingOnly = TRUE)
table <- unname(as.matrix(read.table(arguments[1])))
later <- unname(as.matrix(read.table(arguments[2])))

fit <- MASS::lda(table[, -1], factor(table[, 1]), prior = as.numeric(arguments[-(1:3)]))
posterior <- predict(fit, later, dimen = as.integer(arguments[3]))$posterior
writeLines(paste("R MASS", packageVersion("MASS")))
writeLines(paste(sprintf("%.17g", t(posterior)), collapse = " "))
