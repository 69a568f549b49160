import { defineConfig } from "vitest/config";

/** Each of these needs more than Node, so each has a script of its own. */
const SUITES = ["corpus", "gfortran", "python", "browser", "package"];

const shared = { testTimeout: 120_000, hookTimeout: 300_000, setupFiles: ["test/support/setup.ts"] };

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      {
        test: { ...shared, name: "unit", isolate: false, include: ["test/**/*.test.ts"], exclude: ["test/suites/**"] },
      },
      ...SUITES.map((name) => ({ test: { ...shared, name, include: [`test/suites/${name}/*.test.ts`] } })),
    ],
  },
});
