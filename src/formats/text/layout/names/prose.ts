/** Tells a sentence or a title from a line of names. */

/** Any of these can be a name, such as `its` or `at`, so one alone proves nothing. */
const SMALL_WORD =
  /^([Tt]he|[Tt]h(is|ese)|[Ss]ee|of|and|with|were|was|are|been|has|have|that|for|by|using|not|its|our|their|an?|at|in|on|from|to|is|as|per|over|near|after|before|during)$/;

export function isProse(text: string): boolean {
  const words = text.trim().split(/\s+/);
  // A heading has gaps between its phrases, such as `Day of year   Flux`.
  const isRunning = !/\S( {2}|\t)/.test(text.trim());
  if (words.some((word) => /^=$|[a-z)]:$|^:$|^\w+=./i.test(word)) || /https?:\/\//.test(text)) return true;
  if (!isRunning || words.length < 2) return false;
  if (/[a-z]{2}(ed|en|de) (by|at|on|in|from) \S/.test(text)) return true;
  if (/[a-z]{5}[.!?]$/.test(text.trimEnd())) return true;
  if (/^[A-Z][a-z]{4,}$/.test(words[0]) && words.slice(1).every((word) => word.length > 2 && SMALL_WORD.test(word)))
    return true;
  // A sentence has them before other words, among which are long ones, and few that only a column would be called.
  const small = words.slice(0, -1).filter((word, at) => SMALL_WORD.test(word) && (at > 0 || word.length > 2));
  const hasNames = words.some((word) => /^[b-z]$|_/.test(word));
  const hasLongWord = words.some((word) => /^[A-Z]?[a-z]{4,}[,.]?$/.test(word));
  return (
    small.filter(({ length }) => length > 1).length > Number(hasNames || !hasLongWord) ||
    (small.length > 0 && hasLongWord && !hasNames)
  );
}

/** Plain words with a capital at the start only, or a verb's ending: more likely a title or a remark, but not surely. */
export function mayBeProse(text: string): boolean {
  const isSentenceCase = /^[A-Z][a-z]+( [a-z]+)+$/.test(text.trim()) && /[a-z]{7}/.test(text);
  return isSentenceCase || (/^[A-Za-z]+( [a-z]+)+$/.test(text.trim()) && /[a-z]{4}(?<!e)ed\b/.test(text));
}
