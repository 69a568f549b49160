import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** Each of these is slow or needs more than Node, so each has a script of its own. */
const SUITES = ["manual", "corpus", "gfortran", "python", "browser", "package"];

// The built library runs several times as fast as the source does under vitest, which only coverage has need of.
const built = !process.argv.includes("--coverage") && {
  alias: [
    {
      find: /^.*\/src\/(index|arrow|sql)\.js$/,
      replacement: `${fileURLToPath(new URL("dist", import.meta.url))}/$1.js`,
    },
  ],
  server: { deps: { external: [/\/dist\//] } },
};

const shared = { ...built, testTimeout: 120_000, hookTimeout: 300_000, setupFiles: ["test/support/setup.ts"] };

export default defineConfig({
  test: {
    maxWorkers: "100%",
    coverage: {
      include: ["src/**/*.ts"],
      exclude: ["src/kernel/assembly/**", "src/cli/**", "src/view/**"],
      reporter: ["text", "html"],
    },
    projects: [
      {
        test: { ...shared, name: "unit", isolate: false, include: ["test/**/*.test.ts"], exclude: ["test/suites/**"] },
      },
      ...SUITES.map((name) => ({ test: { ...shared, name, include: [`test/suites/${name}/*.test.ts`] } })),
    ],
  },
});
