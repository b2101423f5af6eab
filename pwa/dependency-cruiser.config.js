/** The order of pwa/src, lowest first. A part imports only what stands before it. */
const ORDER = [
  "generated",
  "schema.ts",
  "queue.ts",
  "kept.ts",
  "room.ts",
  "i18n.ts",
  "layout",
  "database",
  "sync",
  "relay",
  "store",
  "sitting.ts",
  "http.ts",
  "engine",
  "shell",
  "ui",
  "offline",
  "account",
  "lab",
  "files",
  "rescue",
  "desk",
  "findings",
  "exchange",
  "field",
  "app",
  "main.tsx",
  "boot.ts",
];

const anyOf = (...parts) => `^pwa/src/(${parts.join("|")})(/|$)`;
const forbid = (name, from, to) => ({ name, severity: "error", from, to });

export default {
  forbidden: [
    forbid("circle", {}, { circular: true }),
    forbid("not-in-the-order", {}, { path: "^pwa/src/", pathNot: anyOf(...ORDER) }),
    ...ORDER.slice(0, -1).map((part, place) =>
      forbid("upward", { path: anyOf(part) }, { path: anyOf(...ORDER.slice(place + 1)) }),
    ),
    // boot.ts starts the worker early, and the service worker asks which build of SQLite to keep.
    forbid(
      "past-the-store",
      { pathNot: anyOf("database", "sync", "relay", "store", "boot.ts", "offline/service-worker.ts") },
      { path: anyOf("database", "sync", "relay") },
    ),
  ],
  options: { includeOnly: "^pwa/src/", tsPreCompilationDeps: true },
};
