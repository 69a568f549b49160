export const OUTPUT_KINDS = ["csv", "tsv", "json", "ndjson", "arrow", "parquet", "fixed"] as const;

export type OutputKind = (typeof OUTPUT_KINDS)[number];
