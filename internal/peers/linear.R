# For linear.py: Rscript linear.R TABLE COMPONENTS, with the target in the first column.
# Prints the version of pls, then the intercept and coefficients for each count of components.
arguments <- commandArgs(trailingOnly = TRUE)
table <- as.matrix(read.table(arguments[1]))
components <- as.integer(arguments[2])

# The default kernel algorithm has the same solution as SIMPLS for one target, and keeps more digits than R's SIMPLS.
fit <- pls::plsr(table[, 1] ~ table[, -1], ncomp = components)
writeLines(paste("R pls", packageVersion("pls")))
for (k in seq_len(components)) {
  writeLines(paste(sprintf("%.17g", coef(fit, ncomp = k, intercept = TRUE)), collapse = " "))
}
