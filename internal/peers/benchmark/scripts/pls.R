# Rscript pls.R COMPONENTS. It calls the bare algorithms of pls, which are faster than plsr.
source("scripts/exchange.R")
options(matprod = "blas") # no search for NaN before each product
components <- as.integer(arguments[1])
x <- shared("x")
y <- drop(shared("y"))
roles <- shared("runs")

one_run <- function(run, algorithm) {
  training <- roles[run, ] == 1
  held <- roles[run, ] == 2
  fit <- algorithm(x[training, ], y[training], components, stripped = TRUE)
  b <- fit$coefficients[, 1, ]
  estimates <- x[held, ] %*% b + rep(fit$Ymeans - drop(fit$Xmeans %*% b), each = sum(held))
  sqrt(mean((estimates - y[held])^2))
}

# One process goes first, so that R has compiled the functions by the time that it forks.
for (name in c("kernelpls.fit", "simpls.fit")) {
  algorithm <- getExportedValue("pls", name)
  for (processes in unique(c(1, cores))) {
    report(sprintf("R pls %s, %s on %d cores", packageVersion("pls"), name, processes), function(seed) {
      parallel::mclapply(seq_len(nrow(roles)), one_run, algorithm, mc.cores = processes)
    }, function(rmse) mean(unlist(rmse)))
  }
}
