/** The packages hold each browser as one compressed program. */
import { readFileSync, writeFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";

for (const name of Object.keys(
  JSON.parse(readFileSync(`${import.meta.dirname}/package.json`)).dependencies,
)) {
  const program = `${import.meta.dirname}/node_modules/${name}/bin/chromium`;
  writeFileSync(program, brotliDecompressSync(readFileSync(`${program}.br`)), { mode: 0o755 });
}
