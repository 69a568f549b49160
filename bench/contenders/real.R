# Rscript real.R TASK INPUT OUTPUT [OTHER], where TASK names the input's shape.
suppressMessages(library(data.table))
setDTthreads(0)
args <- commandArgs(trailingOnly = TRUE)
path <- args[2]
table <- switch(args[1],
  mods = rbindlist(lapply(list.files(path, full.names = TRUE), fread, skip = 6)),
  fits = rbindlist(lapply(list.files(path, full.names = TRUE), fread, skip = 2)),
  icartt = fread(path, skip = 118, na.strings = "-999999"),
  gml = fread(path, skip = 4, na.strings = "-999.999"),
  plain = fread(path),
  nearest = fread(args[4])[fread(path), on = "time", roll = "nearest"],
  oof = fread(path, skip = 1),
  daily = fread(path, skip = 1, select = c("year", "day", "x0", "x1"))[, .(count = .N, x0 = mean(x0), x1 = mean(x1)), by = .(year, day)]
)
fwrite(table, args[3])
