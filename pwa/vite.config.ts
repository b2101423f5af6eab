import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { defineConfig, type Plugin } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { pyodide } from "./pyodide.ts";
import { quickStart } from "./quick-start.ts";

const OUT = join(import.meta.dirname, "../tianjian/api/web");

/** The API's docs page needs no internet. Phones have no use for it, so it is not kept offline. */
function copySwagger(): void {
  const source = join(import.meta.dirname, "../node_modules/swagger-ui-dist");
  mkdirSync(join(OUT, "swagger"), { recursive: true });
  for (const name of ["swagger-ui-bundle.js", "swagger-ui-bundle.js.LICENSE.txt", "swagger-ui.css"]) {
    copyFileSync(join(source, name), join(OUT, "swagger", name));
  }
  copyFileSync(join(source, "LICENSE"), join(OUT, "swagger/LICENSE.txt"));
}

/** Once here, instead of on the server for every phone. */
function compressAssets(): void {
  for (const name of readdirSync(join(OUT, "assets")).filter((name) => /\.(css|js|wasm)$/.test(name))) {
    const file = join(OUT, "assets", name);
    const content = readFileSync(file);
    writeFileSync(`${file}.gz`, gzipSync(content));
    writeFileSync(
      `${file}.br`,
      brotliCompressSync(content, { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } }),
    );
  }
}

const finish: Plugin = {
  name: "tianjian:finish",
  writeBundle() {
    copySwagger();
    compressAssets();
  },
};

/** With these, a version is kept only if every file of it arrived whole and from the same build. */
function withIntegrity<Entry extends { url: string }>(entries: Entry[]) {
  const integrity = (url: string) =>
    createHash("sha256")
      .update(readFileSync(join(OUT, url)))
      .digest("base64");
  return { manifest: entries.map((entry) => ({ ...entry, integrity: `sha256-${integrity(entry.url)}` })) };
}

export default defineConfig({
  root: import.meta.dirname,
  build: {
    outDir: OUT,
    emptyOutDir: true,
    // Lower than the oldest browsers that are supported, so that those just below can say so, and save their file.
    target: ["chrome93", "safari15.4"],
    reportCompressedSize: false,
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
  worker: { format: "es" },
  plugins: [
    quickStart,
    finish,
    pyodide,
    VitePWA({
      strategies: "injectManifest",
      srcDir: "src/offline",
      filename: "service-worker.ts",
      injectRegister: false,
      integration: { configureCustomSWViteBuild: (config) => void (config.logLevel = "warn") },
      includeManifestIcons: false,
      injectManifest: {
        rollupFormat: "iife",
        globPatterns: ["index.html", "icon.svg", "assets/*"],
        globIgnores: ["**/*.{br,gz}"],
        maximumFileSizeToCacheInBytes: 4_000_000,
        manifestTransforms: [withIntegrity],
      },
      manifest: {
        id: "/",
        name: "田检",
        short_name: "田检",
        description: "农机试验的现场记录",
        lang: "zh-CN",
        display: "standalone",
        theme_color: "#14532d",
        background_color: "#f3f5f2",
        icons: [
          { src: "icon-192.png", sizes: "192x192", type: "image/png" },
          { src: "icon-512.png", sizes: "512x512", type: "image/png" },
          { src: "icon-512.png", sizes: "512x512", type: "image/png", purpose: "maskable" },
        ],
      },
    }),
  ],
});
