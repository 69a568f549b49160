/** Text for people: colour, widths and aligned columns. */
import { fstatSync } from "node:fs";
import { utf8Bytes } from "../core/bytes/text.js";
import { printable } from "../core/errors.js";
import { systemCode } from "../hosts/node/io-error.js";
import { writeTo } from "../hosts/node/write-file.js";

export const [STDIN, STDOUT, STDERR] = [0, 1, 2] as const;
type Descriptor = typeof STDIN | typeof STDOUT | typeof STDERR;

export function isTerminal(descriptor: Descriptor): boolean {
  // Touching process.stdout loads Node's network code, which a short run would feel.
  if (!fstatSync(descriptor).isCharacterDevice()) return false;
  return process[(["stdin", "stdout", "stderr"] as const)[descriptor]].isTTY === true;
}

/** Infinity in a pipe, unless COLUMNS says otherwise. */
export function widthOf(descriptor: typeof STDOUT | typeof STDERR): number {
  const stream = (): NodeJS.WriteStream => (descriptor === STDOUT ? process.stdout : process.stderr);
  return (isTerminal(descriptor) && (stream().columns || 80)) || Number(process.env.COLUMNS) || Infinity;
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
export type Paint = (style: keyof typeof STYLES, text: string) => string;

export function painterFor(descriptor: Descriptor): Paint {
  const inColour = !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(descriptor);
  return (style, text) => (inColour && text ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

/** A reader that leaves early, such as `head`, does not change the command's verdict. */
export async function printLines(lines: readonly string[]): Promise<void> {
  try {
    await writeTo("/dev/stdout", [utf8Bytes(lines.map((line) => `${line}\n`).join(""))]);
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
  }
}

export function isClosedPipe(error: unknown): boolean {
  return error instanceof Error && systemCode(error.cause) === "EPIPE";
}

/** For messages and help, whose loss is no reason to fail. */
export function say(stream: NodeJS.WriteStream, text: string): void {
  if (stream.listenerCount("error") === 0) stream.on("error", () => {});
  stream.write(text);
}

/** How many cells of the screen the text takes. */
export function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const wide = text.match(/[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/g) ?? [];
  // An emoji is two UTF-16 units and two cells; accents and joiners take none.
  return text.replace(/[\u0300-\u036f]|\u200d|\ufe0f/g, "").length + wide.length;
}

export function cutTo(text: string, width: number): string {
  if (displayWidth(text) <= width) return text;
  const characters = [...text].slice(0, Math.max(width - 1, 0));
  while (characters.length > 0 && displayWidth(characters.join("")) >= width) characters.pop();
  return `${characters.join("")}…`;
}

/** A number with as many of seven digits as fit `width`, in the shorter of its plain and exponent spellings. */
export function rounded(figure: number | bigint | undefined, width: number, digits = 7): string {
  if (figure === undefined) return "";
  const value = Number(Number(figure).toPrecision(digits));
  const [plain, exponent] = [String(value), value.toExponential().replace("e+", "e")];
  const text = plain.length <= Math.max(exponent.length, digits + 2) && !plain.includes("e") ? plain : exponent;
  return text.length <= width || digits === 1 ? text : rounded(figure, width, digits - 1);
}

export interface TextColumn {
  title: string;
  cells: readonly string[];
  right?: boolean;
  /** Cells are cut to this. */
  most?: number;
}

export const GAP = "  ";

export function columnWidth({ title, cells, most = Infinity }: TextColumn): number {
  return Math.min(
    most,
    [title, ...cells].reduce((width, cell) => Math.max(width, displayWidth(printable(cell))), 0),
  );
}

/** A line of titles and a line for each row. Whatever the cells hold is made printable. */
export function alignedLines(columns: readonly TextColumn[], paint: Paint): string[] {
  const widths = columns.map(columnWidth);
  const lineOf = (cellOf: (column: TextColumn) => string): string => {
    const cells = columns.map((column, index) => {
      const cell = cutTo(printable(cellOf(column)), widths[index]);
      const padding = " ".repeat(widths[index] - displayWidth(cell));
      return column.right ? padding + cell : cell + padding;
    });
    return cells.join(GAP).trimEnd();
  };
  const rows = (columns[0]?.cells ?? []).map((_, row) => lineOf(({ cells }) => cells[row]));
  return [
    paint(
      "bold",
      lineOf(({ title }) => title),
    ),
    ...rows,
  ];
}

/** Lets the first column give way, so that the lines fit `width`. */
export function fitted([first, ...others]: readonly TextColumn[], width: number): TextColumn[] {
  const room = others.reduce((left, column) => left - GAP.length - columnWidth(column), width);
  return [{ ...first, most: Math.max(room, 8) }, ...others];
}

/** Breaks text at blanks, or failing those after commas, with later lines indented. */
export function wrapped(text: string, width: number, indent: number): string {
  const lines = [""];
  for (const word of text.split(/(?<=[ ,])/)) {
    const room = width - (lines.length > 1 ? indent : 0);
    if (lines.at(-1) && displayWidth(lines.at(-1) + word.trimEnd()) > room) lines.push(word.trimStart());
    else lines[lines.length - 1] += word;
  }
  return lines.map((line) => line.trimEnd()).join(`\n${" ".repeat(indent)}`);
}
