/** The tokens of a query. DuckDB's parser says what each one is, and only then is one replaced. */

export interface SqlToken {
  kind: "text" | "name" | "word" | "other";
  /** Without its quotes. */
  value: string;
  /** The blanks and comments before it. */
  before: string;
  raw: string;
}

const GAP = /(?:\s|--.*|\/\*[\s\S]*?\*\/)*/u;
const TOKENS = [
  /'[^']*(?:''[^']*)*'/u, // 'it''s'
  /"[^"]*(?:""[^"]*)*"/u, // "xco2(ppm)"
  /[eE]'(?:\\.|''|[^'\\])*'/u, // E'it\'s'
  /\$(?<tag>\w*)\$[\s\S]*?\$\k<tag>\$/u, // $$it's$$
  /[\p{L}_][\p{L}\p{N}_$]*/u, // a word
  /\d[\w.]*/u, // a number
  /\S|$/u,
];
const TOKEN = new RegExp(`(${GAP.source})(${TOKENS.map(({ source }) => source).join("|")})`, "guy");

export function sqlTokens(sql: string): SqlToken[] {
  return Array.from(sql.matchAll(TOKEN), ([, before, raw]): SqlToken => {
    const [mark] = raw;
    const isQuoted = raw.length > 1 && (mark === "'" || mark === '"');
    if (!isQuoted) return { kind: /^[\p{L}_][^']*$/u.test(raw) ? "word" : "other", value: raw, before, raw };
    return { kind: mark === "'" ? "text" : "name", value: raw.slice(1, -1).replaceAll(mark + mark, mark), before, raw };
  }).filter(({ raw }) => raw !== "");
}

/** What stands in place of some tokens, by their indexes. */
export type Edits = Map<number, string>;

export function edited(tokens: readonly SqlToken[], edits: Edits): string {
  return tokens.map(({ before, raw }, at) => before + (edits.get(at) ?? raw)).join("");
}
