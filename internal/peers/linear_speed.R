# For linear_speed.py: Rscript linear_speed.R TABLE TRAINING_ROWS RUNS COMPONENTS.
# It calls the bare algorithms of pls, which are faster than plsr.
arguments <- commandArgs(trailingOnly = TRUE)
table <- unname(as.matrix(read.table(arguments[1])))
sizes <- as.integer(arguments[-1])
x <- table[, -1]
y <- table[, 1]

study <- function(algorithm, training_rows, runs, components) {
  sqrt(mean(sapply(seq_len(runs) - 1, function(run) {
    training <- (seq_along(y) - 1 + 19 * run) %% length(y) < training_rows
    fit <- algorithm(x[training, ], y[training], components, stripped = TRUE)
    b <- fit$coefficients[, 1, ]
    estimates <- sweep(x[!training, ] %*% b, 2, fit$Ymeans - drop(fit$Xmeans %*% b), "+")
    mean((estimates - y[!training])^2)
  })))
}

for (name in c("kernelpls.fit", "simpls.fit")) {
  run <- function() study(getExportedValue("pls", name), sizes[1], sizes[2], sizes[3])
  seconds <- min(replicate(3, sum(system.time(run())[1:2])))
  cat(sprintf("R %s: %.3f s, RMSE %.4f\n", name, seconds, run()))
}
