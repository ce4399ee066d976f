// Reads a JSON list of [archive, target, whether to keep the source], and writes each archive with its bytecode.
// The browser's own Python has to do it, because bytecode belongs to one version.
import { readFileSync, writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { loadPyodide } from "pyodide";

const jobs = JSON.parse(await text(process.stdin));
const python = await loadPyodide();
python.runPython(readFileSync(new URL("bytecode.py", import.meta.url), "utf8"));
for (const [archive, target, keepSource] of jobs) {
  python.FS.writeFile("/tmp/in.zip", readFileSync(archive));
  python.globals.get("compile_archive")("/tmp/in.zip", "/tmp/out.zip", keepSource);
  writeFileSync(target, python.FS.readFile("/tmp/out.zip"));
}
