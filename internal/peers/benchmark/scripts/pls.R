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

# A fork pays for its fresh memory once, so each takes its share of many passes, and the time is that of one.
passes <- 10
for (name in c("kernelpls.fit", "simpls.fit")) {
  algorithm <- getExportedValue("pls", name)
  peer <- sprintf("R pls %s, %s", packageVersion("pls"), name)
  runs <- seq_len(nrow(roles))
  report(paste(peer, "on one core"), function(seed) sapply(runs, one_run, algorithm), mean)
  report(peer, function(seed) unlist(parallel::mclapply(rep(runs, passes), one_run, algorithm, mc.cores = cores)), mean, passes)
}
