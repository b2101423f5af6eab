import { defineConfig } from "vite";

export default defineConfig({
  root: import.meta.dirname,
  build: { outDir: "../tianjian/api/web", emptyOutDir: true, target: "chrome90" },
  worker: { format: "es" },
});
