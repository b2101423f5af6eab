/** The database as files in the browser's origin private file system (OPFS). */
import build from "@journeyapps/wa-sqlite/dist/wa-sqlite.mjs";
import wasm from "@journeyapps/wa-sqlite/dist/wa-sqlite.wasm?url";
import { FileVFS, SUFFIXES } from "./file-vfs.ts";
import { NAME } from "./pages.ts";
import { connect, load, type Connection, type Engine } from "./sqlite.ts";

export interface Files {
  /** Where `VACUUM INTO` writes to them from another engine. */
  addressFor(other: Engine): string;
  connect(): Promise<Connection>;
  empty(): void;
  /** Rejects if the browser has cleared the site's data, after which writes go on succeeding. */
  checkPresent(): Promise<unknown>;
  close(): void;
}

const VFS = "files";
const FILE = /^tianjian-\d+\.sqlite/;
/** A worker that was ended gives up its files a little later than its turn. Safari's error is the second. */
const BUSY = ["NoModificationAllowedError", "InvalidStateError"];
const BUSY_MS = 10_000;
const PRAGMAS = [
  // Only in this mode does SQLite keep a write-ahead log without shared memory.
  "locking_mode = EXCLUSIVE",
  // A start after a kill reads the whole log.
  "wal_autocheckpoint = 128",
  "journal_size_limit = 4194304",
];

function register({ module, sqlite }: Engine): FileVFS {
  const vfs = new FileVFS(VFS, module);
  sqlite.vfs_register(vfs, false);
  return vfs;
}

/** Null too in a browser that has just gained files by an update, and is offline without this build. */
const loading =
  hasHandles() &&
  load(build, wasm).then(
    (engine) => ({ engine, vfs: register(engine) }),
    () => null,
  );

/** Before Chrome 108 and Safari 16.4, some of a handle's methods give promises, and so do not throw here. */
function hasHandles(): boolean {
  if (!self.FileSystemSyncAccessHandle || !navigator.storage?.getDirectory) return false;
  try {
    Promise.resolve(FileSystemSyncAccessHandle.prototype.getSize()).catch(() => undefined);
    return false;
  } catch {
    return true;
  }
}

/** Null if the browser refuses the file, as some do in private mode and any may on a full disk. */
async function seize(root: FileSystemDirectoryHandle, name: string) {
  for (const until = performance.now() + BUSY_MS; ; await new Promise((later) => setTimeout(later, 20))) {
    try {
      return await (await root.getFileHandle(name, { create: true })).createSyncAccessHandle();
    } catch (error) {
      if (!BUSY.includes((error as Error).name)) return null;
      if (performance.now() > until) throw error;
    }
  }
}

/** Chromium never unlocks a name whose file was cleared while it was open, so a new database takes a new one. */
async function nameIn(root: FileSystemDirectoryHandle): Promise<string> {
  for await (const name of root.keys()) {
    const found = FILE.exec(name);
    if (found) return found[0];
  }
  return `tianjian-${crypto.getRandomValues(new Uint32Array(1))[0]}.sqlite`;
}

export async function openFiles(): Promise<Files | null> {
  const root = loading && (await navigator.storage.getDirectory().catch(() => null));
  const name = root && (await nameIn(root).catch(() => null));
  if (!name) return null;
  const handles = await Promise.all(SUFFIXES.map((suffix) => seize(root, name + suffix)));
  const close = () => handles.forEach((handle) => handle?.close());
  const loaded = await loading;
  if (!loaded || !handles.every((handle) => handle !== null)) return (close(), null);
  const { engine, vfs } = loaded;
  vfs.handles = handles;
  return {
    addressFor(other) {
      register(other).handles = handles;
      return `file:${NAME}?vfs=${VFS}`;
    },
    connect: () => connect(engine, VFS, ...PRAGMAS),
    empty: () => handles.forEach((handle) => handle.truncate(0)),
    checkPresent: () => root.getFileHandle(name),
    close,
  };
}
