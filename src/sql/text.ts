/** Names and texts in SQL that we build, and the tokens of SQL that we are given. */

export function sqlName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function sqlText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** How a query names the table of these files. */
export function sqlFiles(paths: readonly string[]): string {
  return paths.length === 1 ? sqlText(paths[0]) : `[${paths.map(sqlText).join(", ")}]`;
}

export interface SqlToken {
  kind: "text" | "name" | "word" | "other";
  /** Without its quotes. */
  value: string;
  /** As it is written, with the blanks and comments before it. */
  before: string;
  raw: string;
}

const TOKEN =
  /((?:\s|--.*|\/\*[\s\S]*?\*\/)*)('[^']*(?:''[^']*)*'|"[^"]*(?:""[^"]*)*"|[\p{L}_][\p{L}\p{N}_$]*|\d[\w.]*|\S|$)/guy;

export function sqlTokens(sql: string): SqlToken[] {
  return Array.from(sql.matchAll(TOKEN), ([, before, raw]): SqlToken => {
    const [mark] = raw;
    const isQuoted = raw.length > 1 && (mark === "'" || mark === '"');
    if (isQuoted)
      return {
        kind: mark === "'" ? "text" : "name",
        value: raw.slice(1, -1).replaceAll(mark + mark, mark),
        before,
        raw,
      };
    return { kind: /^[\p{L}_]/u.test(raw) ? "word" : "other", value: raw, before, raw };
  }).filter(({ raw }) => raw !== "");
}
