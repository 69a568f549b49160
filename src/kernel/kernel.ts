/** Loads the WebAssembly kernel and owns its memory. One serves all: it keeps nothing between blocks. */
import { asciiBytes } from "../core/bytes/ascii.js";
import { allSplitPowers, EXACT_POWERS, LARGEST_SPLIT_POWER, ROUGH_POWERS } from "../core/bytes/powers.js";
import { KERNEL_BASE64 } from "./binary.js";

type Splitter = (
  starts: number,
  ends: number,
  rows: number,
  cells: number,
  width: number,
  counts: number,
  mark: number,
) => void;

/** Each function has a twin of the same name and parameters in `assembly/`. An array is given by its address. */
interface Exports {
  memory: WebAssembly.Memory;
  KEEP_MASKS: WebAssembly.Global;
  SHUFFLES: WebAssembly.Global;
  EXACT_POWERS: WebAssembly.Global;
  SPLIT_POWERS: WebAssembly.Global;
  EXPONENT_OFFSETS: WebAssembly.Global;
  ROUGH_POWERS: WebAssembly.Global;
  FREE: WebAssembly.Global;
  findLineFeeds(start: number, end: number, out: number, most: number): number;
  takePlainLines(
    start: number,
    lineFeeds: number,
    count: number,
    suspects: number,
    markerAt: number,
    separator: number,
    longest: number,
    starts: number,
    ends: number,
  ): number;
  splitOnBlanks: Splitter;
  splitOnMark: Splitter;
  findByte(start: number, end: number, byte: number): number;
  spellReals(values: number, count: number, slots: number, left: number, validity: number, nullSlot: number): number;
  areWords(origin: number, offsets: number, rows: number): number;
  quoteTexts(
    origin: number,
    offsets: number,
    rows: number,
    validity: number,
    rules: number,
    out: number,
    ends: number,
    left: number,
  ): number;
  holdsOnly(start: number, end: number, set: number): number;
  joinSlots(parts: number, columns: number, rows: number, out: number, jointsLength: number, emptyRow: number): number;
  copyTexts(
    starts: number,
    ends: number,
    step: number,
    rows: number,
    from: number,
    to: number,
    rules: number,
    out: number,
    offsets: number,
  ): number;
  gatherTexts(cells: number, rows: number, out: number, offsets: number): number;
  readJson(
    at: number,
    end: number,
    members: number,
    columns: number,
    most: number,
    allowsCommas: boolean,
    places: number,
    job: number,
  ): number;
  snappy(start: number, length: number, out: number, table: number): number;
  dictionaryOf(
    values: number,
    count: number,
    size: number,
    most: number,
    keys: number,
    out: number,
    table: number,
    bits: number,
  ): number;
  prefixTexts(origin: number, offsets: number, rows: number, out: number): number;
  packKeys(keys: number, count: number, bits: number, out: number): number;
  findExtremes(values: number, count: number, out: number): void;
  decodeColumns(
    jobs: number,
    jobCount: number,
    rows: number,
    step: number,
    shortest: number,
    bytesPerRow: number,
  ): void;
  putFixed(
    values: number,
    count: number,
    end: number,
    stride: number,
    width: number,
    decimals: number,
    onlyExact: boolean,
  ): number;
  putExponents(
    values: number,
    count: number,
    end: number,
    stride: number,
    width: number,
    wholeDigits: number,
    decimals: number,
    onlyExact: boolean,
  ): number;
}

/** Below this many bytes, starting the kernel costs more than it saves. */
export const LEAST_FOR_KERNEL = 2 ** 15;

const PAGE = 2 ** 16;
/** The kernel loads up to this far past the text. */
const OVERREAD = 64;

export class Kernel {
  private readonly free: number;
  private top = 0;
  /** Growing the memory empties it. */
  private view = new Uint8Array(0);
  private realView = new Float64Array(0);

  constructor(
    readonly calls: Exports,
    readonly module: WebAssembly.Module,
  ) {
    this.free = calls.FREE.value;
    const { buffer } = calls.memory;
    const bytes = new Uint8Array(buffer);
    for (let width = 0; width <= 16; width++) {
      const end = calls.KEEP_MASKS.value + 16 * (width + 1);
      bytes.fill(0xff, end - width, end);
    }
    for (const [table, length] of [16, 12, 13].entries()) {
      for (let pointAt = 0; pointAt <= 16; pointAt++) {
        const digits = Array.from({ length }, (_, lane) => lane).filter((lane) => lane !== pointAt);
        const end = calls.SHUFFLES.value + 16 * (17 * table + pointAt + 1);
        bytes.fill(0x80, end - 16, end).set(digits, end - digits.length);
      }
    }
    new Float64Array(buffer, calls.EXACT_POWERS.value).set(EXACT_POWERS);
    new Float64Array(buffer, calls.ROUGH_POWERS.value).set(ROUGH_POWERS);
    const powers = allSplitPowers();
    new Float64Array(buffer, calls.SPLIT_POWERS.value, powers.length + 16).fill(Number.NaN).set(powers);
    const offsets = new Uint16Array(buffer, calls.EXPONENT_OFFSETS.value, 300).fill(8 * (powers.length + 14));
    for (let exponent = 0; exponent < 100; exponent++) {
      offsets[exponent] = 16 * (LARGEST_SPLIT_POWER + exponent);
      offsets[200 + exponent] = 16 * (LARGEST_SPLIT_POWER - exponent);
    }
  }

  /** Frees all that was allocated, and makes sure of `size` bytes: growing later would detach every view. */
  reset(size: number): void {
    this.top = this.free;
    const lacking = this.top + size + OVERREAD - this.bytes.length;
    if (lacking > 0) this.calls.memory.grow(Math.ceil(lacking / PAGE));
  }

  /** The address of `size` bytes, which still hold what an earlier block left. */
  allocate(size: number): number {
    const address = this.top;
    this.top += (size + 15) & ~15;
    return address;
  }

  /** The address of a copy of these bytes. */
  store(bytes: Uint8Array): number {
    const address = this.allocate(bytes.length);
    this.bytes.set(bytes, address);
    return address;
  }

  /** The address of `size` bytes that the next allocation takes back, if there is that much. */
  borrow(size: number): number | undefined {
    return this.top + size + OVERREAD <= this.bytes.length ? this.top : undefined;
  }

  ints(count: number): Int32Array {
    return new Int32Array(this.bytes.buffer, this.allocate(4 * count), count);
  }

  get reals(): Float64Array {
    if (this.realView.length === 0) this.realView = new Float64Array(this.calls.memory.buffer);
    return this.realView;
  }

  get bytes(): Uint8Array {
    if (this.view.length === 0) this.view = new Uint8Array(this.calls.memory.buffer);
    return this.view;
  }
}

let loaded: Kernel | null | undefined;

/** Null on a host that has no WebAssembly SIMD, or forbids it. A worker is given the main thread's module, and with it the optimised code. */
export function loadKernel(compiled?: WebAssembly.Module): Kernel | null {
  if (loaded !== undefined) return loaded;
  try {
    const module = compiled ?? new WebAssembly.Module(asciiBytes(atob(KERNEL_BASE64)));
    loaded = new Kernel(new WebAssembly.Instance(module).exports as unknown as Exports, module);
  } catch {
    loaded = null;
  }
  return loaded;
}
