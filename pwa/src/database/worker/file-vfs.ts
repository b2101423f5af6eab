/**
 * A VFS over a database, its journal and its write-ahead log, as three files that are open already.
 *
 * wa-sqlite's own for OPFS do not fit: they need Chrome 121, or make and remove files at each start or commit,
 * which writes to the kind of LevelDB that loses IndexedDB, or empty a file whose header they doubt.
 */
import * as SQLite from "@journeyapps/wa-sqlite";
import { FacadeVFS } from "@journeyapps/wa-sqlite/src/FacadeVFS.js";

export const SUFFIXES = ["", "-journal", "-wal"];

/** An empty file counts as one that does not exist. There are no locks, for a handle is exclusive. */
export class FileVFS extends FacadeVFS {
  /** In the order of `SUFFIXES`. */
  handles: FileSystemSyncAccessHandle[] = [];
  lastError: unknown = null;
  private readonly opened = new Map<number, FileSystemSyncAccessHandle>();

  /** SQLite must hear of a failure by its code: it carries on after some, such as a checkpoint with no room. */
  private attempt(work: () => number | void): number {
    try {
      return work() ?? SQLite.SQLITE_OK;
    } catch (error) {
      this.lastError = error;
      return (error as Error).name === "QuotaExceededError" ? SQLite.SQLITE_FULL : SQLite.SQLITE_IOERR;
    }
  }

  private named(name: string): FileSystemSyncAccessHandle {
    return this.handles[SUFFIXES.indexOf(/-\w+/.exec(name)?.[0] ?? "")]!;
  }

  jOpen(name: string | null, file: number, flags: number, outFlags: DataView): number {
    if (!name) return SQLite.SQLITE_CANTOPEN;
    this.opened.set(file, this.named(name));
    return this.attempt(() => outFlags.setInt32(0, flags, true));
  }

  jAccess(name: string, _flags: number, exists: DataView): number {
    return this.attempt(() => exists.setInt32(0, Number(this.named(name).getSize() > 0), true));
  }

  jDelete(name: string): number {
    return this.attempt(() => {
      this.named(name).truncate(0);
      this.named(name).flush();
    });
  }

  jRead(file: number, data: Uint8Array, at: number): number {
    return this.attempt(() => {
      const read = this.opened.get(file)!.read(data.subarray(), { at });
      data.fill(0, read);
      return read < data.length ? SQLite.SQLITE_IOERR_SHORT_READ : SQLite.SQLITE_OK;
    });
  }

  jWrite(file: number, data: Uint8Array, at: number): number {
    return this.attempt(() => {
      const written = this.opened.get(file)!.write(data.subarray(), { at });
      return written === data.length ? SQLite.SQLITE_OK : SQLite.SQLITE_FULL;
    });
  }

  jTruncate(file: number, size: number): number {
    return this.attempt(() => this.opened.get(file)!.truncate(size));
  }

  jSync(file: number): number {
    return this.attempt(() => this.opened.get(file)!.flush());
  }

  jFileSize(file: number, size: DataView): number {
    return this.attempt(() => size.setBigInt64(0, BigInt(this.opened.get(file)!.getSize()), true));
  }

  /** As SQLite's own VFS says of any disk. Without it, each commit is padded with a second copy of a page. */
  jDeviceCharacteristics(): number {
    return SQLite.SQLITE_IOCAP_POWERSAFE_OVERWRITE;
  }
}
