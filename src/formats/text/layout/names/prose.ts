/** Tells a sentence or a title from a line of names. */

/** No one names a column so. */
const GRAMMAR = /^(the|of|and|with|were|was|are|been|has|have|this|these|that|for|by|using|see|not|its|our|their)$/i;
/** These can be names too, but hardly between two others of a line that starts like a sentence. */
const SMALL_WORD = /^(a|an|at|in|on|from|to|is|as|per|over|near|after|before|during)$/;

export function isProse(text: string): boolean {
  const words = text.trim().split(/\s+/);
  // A heading has gaps between its phrases, such as `Day of year   Flux`.
  const isRunning = !/\S( {2}|\t)/.test(text.trim());
  if (words.some((word) => /^=$|[a-z)]:$|^:$|^\w+=./i.test(word)) || /https?:\/\//.test(text)) return true;
  if (!isRunning || words.length < 2) return false;
  if (words.some((word) => GRAMMAR.test(word) && word.slice(1) !== word.slice(1).toUpperCase() && word !== "by"))
    return true;
  if (/[a-z]{2}(ed|en|de) (by|at|on|in|from) \S/.test(text)) return true;
  if (/[a-z]{5}[.!?]$/.test(text.trimEnd())) return true;
  return (
    words.slice(1, -1).some((word) => word === "by" || SMALL_WORD.test(word)) &&
    words.some((word) => /^[A-Z]?[a-z]{4,}$/.test(word)) &&
    !words.some((word) => /^[a-z]$|_/.test(word) && word !== "a")
  );
}

/** Plain words with a capital at the start only, or a verb's ending: more likely a title or a remark, but not surely. */
export function mayBeProse(text: string): boolean {
  const isSentenceCase = /^[A-Z][a-z]+( [a-z]+)+$/.test(text.trim()) && /[a-z]{7}/.test(text);
  return isSentenceCase || (/^[A-Za-z]+( [a-z]+)+$/.test(text.trim()) && /[a-z]{4}(?<!e)ed\b/.test(text));
}
