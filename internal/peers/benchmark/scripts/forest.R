# Rscript forest.R numbers|classes TREES MTRY NODE_SIZE
source("scripts/exchange.R")
library(ranger)
classifies <- arguments[1] == "classes"
settings <- as.integer(arguments[-1])
x <- shared("x")
colnames(x) <- seq_len(ncol(x))
y <- if (classifies) factor(shared("y")) else drop(shared("y"))
role <- drop(shared("runs"))
training <- x[role == 1, ]

report(paste("ranger", packageVersion("ranger")), function(seed) {
  ranger(
    x = training, y = y[role == 1], num.trees = settings[1], mtry = settings[2], min.node.size = settings[3],
    seed = seed, num.threads = cores, oob.error = FALSE, verbose = FALSE
  )
}, function(fit) {
  answers <- predict(fit, x[role == 2, ], seed = 1)$predictions
  if (classifies) 100 * mean(as.character(answers) != y[role == 2]) else sqrt(mean((answers - y[role == 2])^2))
})
