import fc from "fast-check";

// SEED=7 npm test tries other cases; without it every run is the same.
export const SEED = Number(process.env.SEED ?? 20040721);

fc.configureGlobal({ seed: SEED });

/** `npm test` tries a fifth of a slow test's cases, and `npm run test:long` all. */
export const runs = (count) => (process.env.LONG ? count : Math.ceil(count / 5));
