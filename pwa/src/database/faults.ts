/** Why the device's database failed, and what the tester can do about it. The page and the worker share this. */
import { StoreError } from "./error.ts";

const WORDS = {
  full: [
    "本机存储空间已满。请删除其他应用或文件，腾出空间后重试。",
    "The device's storage is full. Free some space, and try again.",
  ],
  aborted: [
    "浏览器拒绝了这次写入，多半是存储空间已满。请腾出空间后重试。",
    "The browser turned this write down, most likely for lack of space. Free some, and try again.",
  ],
  held: [
    "田检的另一个窗口正占用本机数据。请关闭其他窗口后重试；仍不行，请完全退出浏览器再打开。",
    "Another Tianjian window is holding the device's data. Close it and try again, or else quit the browser and open it again.",
  ],
  closed: [
    "浏览器关闭了本机的数据文件，重新打开也没有成功。请重新载入后重试。",
    "The browser closed the device's data, and opening it again failed. Reload, and try again.",
  ],
  refused: [
    "浏览器这次不让打开存放读数的文件，已保存的读数仍在其中。请完全退出浏览器再打开，不要清除浏览器数据。",
    "The browser refuses the files that hold the readings, which are still in them. Quit the browser and open it again. Do not clear its data.",
  ],
  cleared: [
    "浏览器刚刚清除了田检的数据。请联网，取回已同步的记录后重试。",
    "The browser has just cleared Tianjian's data. Go online to fetch what was synced, and try again.",
  ],
  unsupported: [
    "这个浏览器不能运行田检的数据库（WebAssembly）。请更新浏览器，或关闭它的锁定模式、增强安全模式。",
    "This browser cannot run Tianjian's database (WebAssembly). Update it, or turn off its lockdown or enhanced security mode.",
  ],
  missing: [
    "田检的数据库程序没有载入。请连上办公室的网络后重新载入。",
    "Tianjian's database program did not load. Join the office network, and reload.",
  ],
  silent: [
    "本机数据库没有应答。请重新载入后重试。",
    "The device's database does not answer. Reload, and try again.",
  ],
  unknown: [
    "本机存储读写失败。请重试；仍不行，请重启手机。",
    "The device's storage failed. Try again, or else restart the device.",
  ],
} as const;

export interface Fault {
  kind: keyof typeof WORDS;
  /** The browser's or SQLite's own words. */
  detail: string;
}

const BY_NAME: Record<string, Fault["kind"]> = {
  QuotaExceededError: "full",
  InvalidStateError: "closed",
  NotFoundError: "cleared",
  CompileError: "unsupported",
  LinkError: "unsupported",
  // IndexedDB is barred, since the database is in files.
  VersionError: "refused",
};
const SQLITE_FULL = 13;

/** `otherwise` is for an error that does not say. */
export function faultOf(error: unknown, otherwise: Fault["kind"] = "unknown"): Fault {
  const { kind, name = "", code } = (error ?? {}) as Partial<Fault & DOMException>;
  if (kind) return error as Fault;
  const detail = String(error);
  if (name === "Error" && code === SQLITE_FULL) return { kind: "full", detail };
  // The VFS over IndexedDB does not pass on why.
  if (detail.includes("transaction aborted")) return { kind: "aborted", detail };
  // Safari's words after it has ended the process that serves IndexedDB, as it may in the background.
  if (detail.includes("Database server lost")) return { kind: "closed", detail };
  return { kind: BY_NAME[name] ?? otherwise, detail };
}

export function storeFailed({ kind, detail }: Fault): StoreError {
  const [zh, en] = WORDS[kind];
  return new StoreError("store_failed", `${zh}（${detail}）`, `${en} (${detail})`);
}
