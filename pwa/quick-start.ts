/** What the build does for a quick start of the field app, which is the chunk that src/boot.ts imports. */
import type { Plugin, Rolldown } from "vite";

function appIn(bundle: Rolldown.OutputBundle): Rolldown.OutputChunk {
  return Object.values(bundle).find(
    (file) => file.type === "chunk" && file.name === "main",
  ) as Rolldown.OutputChunk;
}

export const quickStart: Plugin = {
  name: "tianjian:quick-start",
  apply: "build",
  /** Named in the page too, it is fetched at once, and the page's `load` event waits for it. */
  transformIndexHtml(_, { bundle }) {
    const { fileName, viteMetadata } = appIn(bundle!);
    const styles = [...viteMetadata!.importedCss].map((file) => ({ rel: "stylesheet", href: `/${file}` }));
    return [
      ...styles.map((attrs) => ({ tag: "link", attrs, injectTo: "head" as const })),
      { tag: "script", attrs: { type: "module", src: `/${fileName}` }, injectTo: "head" },
    ];
  },
  generateBundle: {
    // The comment counts only on the first line, where Vite puts one of its own.
    order: "post",
    /** Chromium then compiles all of it off the page's thread, and keeps the result for later starts. */
    handler(_, bundle) {
      const app = appIn(bundle);
      app.code = `//# allFunctionsCalledOnLoad\n${app.code}`;
    },
  },
};
