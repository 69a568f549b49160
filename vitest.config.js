import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** Each of these is slow or needs more than Node, so each has a script of its own. */
const SUITES = ["manual", "corpus", "gfortran", "python", "browser", "package"];

// The built library runs several times as fast as the source does under vitest, which only coverage has need of.
const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const toBuilt = { find: /^.*\/src\/(index|arrow|sql|figure)\.js$/, replacement: `${pathOf("dist")}/$1.js` };
const alias = [
  { find: "#host", replacement: pathOf("src/hosts/node/host.ts") },
  ...(process.argv.includes("--coverage") ? [] : [toBuilt]),
];

const shared = {
  alias,
  server: { deps: { external: [/\/dist\//] } },
  testTimeout: 120_000,
  hookTimeout: 300_000,
  setupFiles: ["test/support/setup.ts"],
};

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
