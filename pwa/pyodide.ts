/** Copies Pyodide into the build. It lies in a folder of its own, and so is no part of the app's first load. */
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import type { Plugin } from "vite";
import { RUNTIME } from "./src/engine/places.ts";

const read = (name: string) => readFileSync(join(import.meta.dirname, "../node_modules/pyodide", name));
const sha256 = (content: Buffer) => createHash("sha256").update(content).digest();

export const pyodide: Plugin = {
  name: "tianjian:pyodide",
  writeBundle({ dir }) {
    const { info } = JSON.parse(read("pyodide-lock.json").toString());
    const files = Object.entries({
      "pyodide.js": read("pyodide.mjs"),
      "pyodide.asm.js": read("pyodide.asm.js"),
      "pyodide.asm.wasm": read("pyodide.asm.wasm"),
      "python_stdlib.zip": read("python_stdlib.zip"),
      // With no package listed, there is nothing that Pyodide could ask its CDN for.
      "pyodide-lock.json": Buffer.from(JSON.stringify({ info, packages: {} })),
    });
    const version = sha256(Buffer.concat(files.map(([, content]) => content))).toString("hex", 0, 6);
    mkdirSync(join(dir!, RUNTIME, version), { recursive: true });
    const listed = files.map(([name, content]) => {
      const url = `${RUNTIME}${version}/${name}`;
      writeFileSync(join(dir!, url), content);
      // The next grades save a thirtieth, and take six times as long.
      const packed = brotliCompressSync(content, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } });
      writeFileSync(join(dir!, `${url}.br`), packed);
      return { url, integrity: `sha256-${sha256(content).toString("base64")}`, bytes: content.length };
    });
    writeFileSync(join(dir!, RUNTIME, "files.json"), JSON.stringify(listed));
    writeFileSync(
      join(dir!, RUNTIME, "NOTICE.txt"),
      `Pyodide ${info.version}, unchanged but for its list of packages. It is under the Mozilla Public License 2.0,
and holds CPython ${info.python} under the PSF License. Source: https://github.com/pyodide/pyodide\n`,
    );
  },
};
