/** Reads NASA Ames 1001, 2110 and 2160, and ICARTT, by their specifications and with none of fortable's code. */
export function readAmes(text) {
  const lines = text.trimEnd().split(/\r?\n/);
  const wordsIn = (line) => line.trim().split(/[\s,]+/);
  const [length, kind] = wordsIn(lines[0]).map(Number);
  let at = kind === 2160 ? 9 : 8;
  const take = (count) => Array.from({ length: count }, () => lines[at++].trim());
  const numbers = (count) => {
    const found = [];
    while (found.length < count) found.push(...wordsIn(lines[at++]).map(Number));
    if (found.length > count) throw new Error(`line ${at} has too many numbers`);
    return found;
  };
  const variables = (count, textCount = 0) => {
    const [scales, missing] = [numbers(count - textCount), numbers(count - textCount), numbers(textCount)];
    missing.push(...take(textCount));
    return take(count).map((line, index) => ({ line, scale: scales[index], missing: missing[index] }));
  };
  const [inner, outer] = take(kind === 1001 ? 1 : 2).map((line) => ({ line, scale: 1 }));
  const own = [inner, ...variables(numbers(1)[0])];
  const auxiliary = outer ? variables(...numbers(kind === 2160 ? 2 : 1)) : [];
  take(numbers(1)[0]);
  const comments = take(numbers(1)[0]);
  if (at !== length) throw new Error(`the header has ${at} lines, and says ${length}`);

  const isIcartt = lines[0].includes(",");
  const flags = comments.flatMap((line) =>
    isIcartt ? (/^[UL]LOD_FLAG:(.*)/.exec(line)?.[1].split(",").map(Number) ?? []) : [],
  );
  const all = [...own, ...(outer ? [outer, ...auxiliary] : [])];
  const decoded = (stored, index) => {
    const { scale, missing } = all[index];
    if (stored === missing || (index > 0 && flags.includes(stored))) return null;
    return typeof stored === "string" ? stored : Number((stored * scale).toPrecision(15));
  };
  const rows = [];
  const numeric = auxiliary.filter(({ scale }) => scale !== undefined).length;
  while (at < lines.length) {
    const block = !outer
      ? []
      : kind === 2160
        ? [...take(1), ...numbers(numeric), ...take(auxiliary.length - numeric)]
        : numbers(1 + numeric);
    for (let row = 0; row < (block[1] ?? 1); row++) rows.push([...numbers(own.length), ...block].map(decoded));
  }
  const unitOf = ({ line }) => (isIcartt ? line.split(",")[1].trim() : /[([](.*)[)\]]/.exec(line)?.[1]);
  return { units: all.map(unitOf), rows, lastComment: comments.at(-1) };
}
