/** A small seeded generator, for suites that need far more cases than fast-check makes quickly. */
export function seededRandom(seed) {
  let state = seed >>> 0;
  const next = () => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
  const int = (least, most) => least + Math.floor(next() * (most - least + 1));
  const pick = (choices) => choices[int(0, choices.length - 1)];
  return {
    next,
    int,
    pick,
    chance: (probability) => next() < probability,
    text: (alphabet, length) => Array.from({ length }, () => pick(alphabet)).join(""),
  };
}
