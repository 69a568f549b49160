# Rscript fread.R TASK FILE OUTPUT [verify]: prints the milliseconds that the task took and, to verify, a checksum.
suppressMessages(library(data.table))
args <- commandArgs(trailingOnly = TRUE)
setDTthreads(0)
start <- Sys.time()
table <- fread(args[2], skip = 3, header = TRUE, showProgress = FALSE)
if (args[1] == "convert") fwrite(table, args[3])
elapsed <- 1000 * as.numeric(Sys.time() - start, units = "secs")
values <- if (length(args) > 3) unlist(table[, -1], use.names = FALSE) else numeric()
values <- values[abs(values) < 4e35]
filled <- values[values != 0]
cat(sprintf("%.1f %d %.17g\n", elapsed, length(values), sum(sign(filled) * (log10(abs(filled)) + 20))))
