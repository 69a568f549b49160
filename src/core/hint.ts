/** Advice that names options. The command spells them as flags, and the library as it takes them. */

export interface Hint {
  flags: string;
  options: string;
}

export type Spelling = keyof Hint;

type OptionValue = string | number | boolean | readonly (string | number)[] | Readonly<Record<string, string>>;

/** Joins words and options: advice`give the names with ${option("names")}`. */
export function advice(words: TemplateStringsArray, ...parts: (Hint | string | number)[]): Hint {
  const join = (spelling: Spelling): string =>
    words.reduce((text, word, index) => text + spell(parts[index - 1], spelling) + word);
  return { flags: join("flags"), options: join("options") };
}

/** An option, with or without a value. `flag` is for one whose flag has another name. */
export function option(name: string, value?: OptionValue, flag = name.replace(/[A-Z]/g, "-$&").toLowerCase()): Hint {
  if (value === undefined) return { flags: `--${flag}`, options: `\`${name}\`` };
  const options = `\`${name}: ${JSON.stringify(value)}\``;
  if (typeof value === "boolean") return { flags: value ? `--${flag}` : `--no-${flag}`, options };
  const items =
    typeof value !== "object"
      ? [value]
      : Array.isArray(value)
        ? value
        : Object.entries(value).map((entry) => entry.join("="));
  const text =
    typeof value === "object" ? items.map((item) => String(item).replaceAll(",", "\\,")).join(",") : String(value);
  return { flags: `--${flag}${text.startsWith("-") ? "=" : " "}${shellWord(text)}`, options };
}

export function spell(hint: Hint | string | number, spelling: Spelling): string {
  return typeof hint === "object" ? hint[spelling] : String(hint);
}

/** Text as one word for a shell. */
export function shellWord(text: string): string {
  return /^[\w,.=/+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
