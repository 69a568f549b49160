import { byteString } from "../core/bytes/ascii.js";

const SIGNATURES = {
  gzip: "\x1f\x8b",
  Arrow: "ARROW1\0",
  "Arrow stream": "\xff\xff\xff\xff",
  "Feather 1": "FEA1\0",
  Parquet: "PAR1\x15",

  netCDF: ["CDF\x01", "CDF\x02", "CDF\x05"],
  "HDF5 or netCDF-4": "\x89HDF",
  HDF4: "\x0e\x03\x13\x01",
  zip: ["PK\x03\x04", "PK\x05\x06"],
  "old Excel or Word": "\xd0\xcf\x11\xe0",
  bzip2: "BZh91AY",
  xz: "\xfd7zXZ",
  zstd: "\x28\xb5\x2f\xfd",
  PDF: "%PDF-",
} as const;

export type Signature = keyof typeof SIGNATURES;

const STARTS = Object.entries(SIGNATURES).flatMap(([kind, own]) =>
  [own].flat().map((signature) => ({ kind: kind as Signature, signature })),
);

/** Enough bytes for any signature. */
export const SIGNATURE_LENGTH = 8;

/** The kind of binary file that starts with these bytes, if it is a known one. */
export function signatureOf(head: Uint8Array): Signature | undefined {
  const start = byteString(head.subarray(0, SIGNATURE_LENGTH));
  return STARTS.find(({ signature }) => start.startsWith(signature))?.kind;
}
