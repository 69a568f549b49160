// Copied to dist/command/, where it loads the command or, in a worker, the worker. Compiling is a third of a short
// run, so the build keeps V8's compiled form beside the main files. Another version of Node passes that over.
const fs = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const loaded = new Map();

function load(name) {
  const file = join(__dirname, name);
  if (!loaded.has(file)) {
    const cachedData = fs.existsSync(`${file}.cache`) ? fs.readFileSync(`${file}.cache`) : undefined;
    const script = new Script(fs.readFileSync(file, "latin1"), { filename: file, cachedData });
    const chunk = { exports: {}, script };
    loaded.set(file, chunk);
    const requireFrom = (id) => (id.startsWith("./") ? load(id) : require(id));
    script.runInThisContext()(chunk.exports, requireFrom, chunk, file, (id) => import(id));
  }
  return loaded.get(file).exports;
}

/** Keeps all that has been compiled so far. */
function saveCaches() {
  for (const [file, { script }] of loaded) fs.writeFileSync(`${file}.cache`, script.createCachedData());
}

module.exports = { load, saveCaches };
if (require.main === module) load("worker.cjs");
