import fc from "fast-check";

// SEED=7 npm test tries other cases; without it every run is the same.
export const SEED = Number(process.env.SEED ?? 20040721);

fc.configureGlobal({ seed: SEED });
