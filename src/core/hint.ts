/** Advice that names options. The command spells them as flags, and the library as it takes them. */

export interface Hint {
  /** The advice, with options spelled as the command's flags. */
  flags: string;
  /** The advice, with options spelled as the library takes them. */
  options: string;
  /** The options of its first suggestion, where that has a value for each. */
  settings?: Suggestion;
}

/** Whether advice names the command's flags or the library's options. */
export type Spelling = "flags" | "options";

/** Options to add to those that were given. */
export type Suggestion = Record<string, OptionValue>;

/** The value of an option in a suggestion. */
export type OptionValue = string | number | boolean | readonly (string | number)[] | Readonly<Record<string, string>>;

/** Joins words and options: advice`give the names with ${option("names")}`. */
export function advice(words: TemplateStringsArray, ...parts: (Hint | string | number)[]): Hint {
  const join = (spelling: Spelling): string =>
    words.reduce((text, word, index) => text + spell(parts[index - 1], spelling) + word);
  // Options belong to one suggestion where only a blank or "with" stands between them.
  const first = parts.findIndex((part) => typeof part === "object");
  const last = parts.findIndex(
    (_, index) => index >= first && (index === parts.length - 1 || !/^ (with )?$/.test(words[index + 1])),
  );
  const all = parts.slice(first, last + 1).map((part) => (part as Hint).settings);
  const settings = first >= 0 && all.every(Boolean) ? Object.assign({}, ...all) : undefined;
  return { flags: join("flags"), options: join("options"), ...(settings && { settings }) };
}

/** An option, with or without a value. `flag` is for one whose flag has another name. */
export function option(name: string, value?: OptionValue, flag = name.replace(/[A-Z]/g, "-$&").toLowerCase()): Hint {
  if (value === undefined) return { flags: `--${flag}`, options: `\`${name}\`` };
  const options = `\`${name}: ${JSON.stringify(value)}\``;
  const settings = { [name]: value };
  if (typeof value === "boolean") return { flags: value ? `--${flag}` : `--no-${flag}`, options, settings };
  const items =
    typeof value !== "object"
      ? [value]
      : Array.isArray(value)
        ? value
        : Object.entries(value).map((entry) => entry.join("="));
  const text =
    typeof value === "object" ? items.map((item) => String(item).replaceAll(",", "\\,")).join(",") : String(value);
  return { flags: `--${flag}${text.startsWith("-") ? "=" : " "}${shellWord(text)}`, options, settings };
}

export function spell(hint: Hint | string | number, spelling: Spelling): string {
  return typeof hint === "object" ? hint[spelling] : String(hint);
}

/** Text as one word for a shell. */
export function shellWord(text: string): string {
  return /^[\w,.=/+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
