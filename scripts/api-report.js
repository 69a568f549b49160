// Compares the public API with its report, so that no change to it is an accident. With --update, renews the report.
import { fileURLToPath } from "node:url";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";

const projectFolder = fileURLToPath(new URL("..", import.meta.url));
const isUpdate = process.argv.includes("--update");

// The type of the steps' options is derived from their list. Each step's own options are exported, and so reported.
function messageCallback(message) {
  if (message.messageId === "ae-forgotten-export" && /"(STEPS|OptionsOf)"/.test(message.text)) message.handled = true;
  if (message.handled) message.logLevel = "none";
}

for (const entry of ["index", "arrow", "sql", "figure"]) {
  const configObject = {
    projectFolder,
    mainEntryPointFilePath: `<projectFolder>/dist/${entry}.d.ts`,
    compiler: {
      overrideTsconfig: {
        extends: "./tsconfig.json",
        include: [`dist/${entry}.d.ts`],
        compilerOptions: { rootDir: "." },
      },
    },
    newlineKind: "lf",
    apiReport: {
      enabled: true,
      reportFileName: entry,
      reportFolder: "<projectFolder>/test/released/",
      reportTempFolder: "<projectFolder>/node_modules/.cache/",
    },
    messages: {
      // The types that the other entries name are exported by `fortable`.
      extractorMessageReporting: { "ae-forgotten-export": { logLevel: entry === "index" ? "error" : "none" } },
    },
  };
  const config = ExtractorConfig.prepare({ configObject, packageJsonFullPath: `${projectFolder}package.json` });
  if (!Extractor.invoke(config, { localBuild: isUpdate, messageCallback }).succeeded) process.exitCode = 1;
}
