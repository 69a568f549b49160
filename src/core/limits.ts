import { type ErrorDetails, FortableError, plural } from "./errors.js";

/** Each is far above real use (rows of 10 kB, 1,216 columns) and keeps a hostile file from taking the machine. */
export const LIMITS = {
  lineLength: { most: 4 * 2 ** 20, unit: "byte", name: "line length" },
  headerLines: { most: 100_000, unit: "line", name: "header size" },
  headerBytes: { most: 16 * 2 ** 20, unit: "byte", name: "header size" },
  columns: { most: 20_000, unit: "column", name: "a table's width" },
  nesting: { most: 100, unit: "level", name: "format nesting" },
  repeat: { most: 1_000_000, unit: "time", name: "a repeat count" },
  width: { most: 1_000_000, unit: "byte", name: "a descriptor's size" },
  fields: { most: 1_000_000, unit: "field", name: "a format's size, with its repeats" },
  steps: { most: 4_000_000, unit: "descriptor", name: "a format's size, with its repeats" },
  holes: { most: 1_000, unit: "hole", name: "a template's size" },
  piece: { most: 256 * 2 ** 20, unit: "byte", name: "what is unpacked at once" },
  unpacked: { most: 2 ** 30, unit: "byte", name: "what a small file may unpack to" },
  rows: { most: 50_000_000, unit: "row", name: "the rows of a small file" },
  recordText: { most: 64 * 2 ** 20, unit: "byte", name: "the text of one write" },
} as const;

export type Limit = keyof typeof LIMITS;

export function limitError(limit: Limit, details?: ErrorDetails): FortableError {
  const { most, unit, name } = LIMITS[limit];
  return new FortableError("LIMIT", `past the limit on ${name}: at most ${plural(most, unit)}`, details);
}

export function enforce(limit: Limit, amount: number, details?: ErrorDetails): void {
  if (amount > LIMITS[limit].most) throw limitError(limit, details);
}

/** Compression hardly ever gains more than this, so a file may go past a limit by so many times its own size. */
const USUAL_GAIN = { piece: 100, unpacked: 1000, rows: 1000 };

/** For the limits that keep a small file from unpacking without end. */
export function enforceUnpacked(limit: keyof typeof USUAL_GAIN, amount: number, fileSize: number): void {
  enforce(limit, amount - USUAL_GAIN[limit] * fileSize);
}
