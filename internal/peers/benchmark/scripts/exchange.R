# Reads what the benchmark shares, and measures as it does.
repeats <- as.integer(Sys.getenv("REPEATS"))
cores <- as.integer(Sys.getenv("CORES"))
arguments <- commandArgs(trailingOnly = TRUE)

shared <- function(name) {
  path <- paste0(name, ".f64")
  values <- readBin(path, "double", file.size(path) / 8, endian = "little")
  matrix(values[-(1:2)], values[1], values[2], byrow = TRUE)
}

# Prints the median time of do and the mean of its scores, over the seeds from 1.
report <- function(name, do, score, passes = 1) {
  figures <- sapply(seq_len(repeats), function(seed) {
    gc()
    start <- Sys.time()
    outcome <- do(seed)
    c(as.numeric(Sys.time() - start, units = "secs"), score(outcome))
  })
  cat(sprintf('%.9g %.9g "%s"\n', median(figures[1, ]) / passes, mean(figures[2, ]), name))
}
