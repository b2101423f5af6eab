import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

// By MDN: from Chrome 105, from Chrome 116, in no Safari, from Chrome 98 and Safari 15.4, and optional.
const SAMPLE = `document.body.checkVisibility();
AbortSignal.any([]);
navigator.vibrate(1);
structuredClone({ checkVisibility: 1 }).checkVisibility;
navigator.vibrate?.(1);`;

test("the lint names what the oldest browsers lack, and nothing else", { timeout: 120_000 }, () => {
  const folder = mkdtempSync(join(tmpdir(), "apis-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "sample.ts");
  writeFileSync(file, SAMPLE);
  const { status, stderr } = spawnSync(process.execPath, ["pwa/browser-apis.ts", file], { encoding: "utf8" });
  expect(status).toBe(1);
  expect(stderr.match(/(?<=sample\.ts:).*/g)).toEqual([
    expect.stringMatching(/^1: checkVisibility is not in chrome 103/),
    expect.stringMatching(/^2: any is not in chrome 103/),
    "3: vibrate is not in ios_saf 16.4, safari 16.4",
  ]);
});
