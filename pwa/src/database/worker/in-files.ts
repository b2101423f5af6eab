/** The database as files in the browser's origin private file system (OPFS). */
import build from "@journeyapps/wa-sqlite/dist/wa-sqlite.mjs";
import wasm from "@journeyapps/wa-sqlite/dist/wa-sqlite.wasm?url";
import { faultOf, type Fault } from "../faults.ts";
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

/** It fails in a browser that has just gained files by an update, and is offline without this build. */
const loading =
  hasHandles() && load(build, wasm).then((engine) => ({ engine, vfs: register(engine) }), faultOf);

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

const refusal = (error: unknown): Fault => ({ kind: "refused", detail: String(error) });

async function seize(
  root: FileSystemDirectoryHandle,
  name: string,
): Promise<FileSystemSyncAccessHandle | Fault> {
  for (const until = performance.now() + BUSY_MS; ; await new Promise((later) => setTimeout(later, 20))) {
    try {
      return await (await root.getFileHandle(name, { create: true })).createSyncAccessHandle();
    } catch (error) {
      if (!BUSY.includes((error as Error).name))
        return faultOf(error).kind === "full" ? faultOf(error) : refusal(error);
      if (performance.now() > until) throw { ...faultOf(error), kind: "held" } satisfies Fault;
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

async function locate() {
  const root = await navigator.storage.getDirectory();
  return { root, name: await nameIn(root) };
}

/** Gives the fault if there are no files to be had, as in some browsers' private mode and on a full disk. */
export async function openFiles(): Promise<Files | Fault> {
  if (!loading) return refusal("this browser has no synchronous file handles");
  const found = await locate().catch(refusal);
  if ("kind" in found) return found;
  const { root, name } = found;
  const seized = await Promise.all(SUFFIXES.map((suffix) => seize(root, name + suffix)));
  const handles = seized.filter((each): each is FileSystemSyncAccessHandle => !("kind" in each));
  const close = () => handles.forEach((handle) => handle.close());
  const loaded = seized.find((each) => "kind" in each) ?? (await loading);
  if ("kind" in loaded) return (close(), loaded);
  const { engine, vfs } = loaded;
  vfs.handles = handles;
  return {
    addressFor(other) {
      register(other).handles = handles;
      return `file:${NAME}?vfs=${VFS}`;
    },
    connect: () => connect(engine, vfs, ...PRAGMAS),
    empty: () => handles.forEach((handle) => handle.truncate(0)),
    checkPresent: () => root.getFileHandle(name),
    close,
  };
}
