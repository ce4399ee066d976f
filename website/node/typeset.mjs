// Reads a JSON list of [TeX, whether it is displayed], and writes the list of their HTML.
import { text } from "node:stream/consumers";
import katex from "katex";

const formulas = JSON.parse(await text(process.stdin));
const typeset = ([tex, displayMode]) => katex.renderToString(tex, { displayMode, throwOnError: false, strict: false });
process.stdout.write(JSON.stringify(formulas.map(typeset)));
