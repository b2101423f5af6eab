/** What one phone hands to another, as bytes. A QR code and a file carry the same; docs/exchange.md has the format. */
import { StoreError } from "../database/error.ts";
import { fromColumns, isId, isText, toColumns, type Columns, type ProvedOp } from "./columns.ts";
import { liftDigits, restoreDigits } from "./digits.ts";
import type { Holdings } from "./holdings.ts";
import { damaged, deviceFile, foreign, newer, tooLarge } from "./refusals.ts";

const MAGIC = "TIANJIAN";
const FORMAT = 1;
/** The magic, the format, and the length of the packed JSON. */
const HEAD = MAGIC.length + 1 + 4;

export const MOST = { ops: 50_000, jsonBytes: 16 * 2 ** 20, fileBytes: 512 * 2 ** 20 };

export interface Parcel {
  /** Null from a phone that has not learnt it yet. */
  lab: string | null;
  trial: string;
  standard: string;
  /** Tells the sender's database from others, and is no secret. */
  phone: string;
  sender: string;
  /** Display names, by login name. */
  names: [string, string][];
  holdings: Holdings;
  ops: ProvedOp[];
  photos: { sha256: string; image: Blob }[];
}

type Json = Omit<Parcel, "ops" | "photos"> & { ops: Columns; photos: [sha256: string, bytes: number][] };

function checkSize(ops: number, jsonBytes: number, fileBytes: number): void {
  const mib = (bytes: number) => `${bytes / 2 ** 20} MiB`;
  if (ops > MOST.ops) throw tooLarge(`一次 ${MOST.ops} 条记录`, `${MOST.ops} entries at once`);
  if (jsonBytes > MOST.jsonBytes)
    throw tooLarge(`${mib(MOST.jsonBytes)} 文字`, `${mib(MOST.jsonBytes)} of text`);
  if (fileBytes > MOST.fileBytes) throw tooLarge(`${mib(MOST.fileBytes)} `, mib(MOST.fileBytes));
}

export async function pack({ ops, photos, ...rest }: Parcel): Promise<Blob> {
  const json: Json = {
    ...rest,
    ops: toColumns(ops),
    photos: photos.map((each) => [each.sha256, each.image.size]),
  };
  const text = liftDigits(JSON.stringify(json));
  const packed = await new Response(
    text.stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const numbers = new DataView(new ArrayBuffer(HEAD - MAGIC.length));
  numbers.setUint8(0, FORMAT);
  numbers.setUint32(1, packed.byteLength);
  const whole = new Blob([MAGIC, numbers, packed, ...photos.map(({ image }) => image)]);
  checkSize(ops.length, text.size, whole.size);
  return whole;
}

/** Photos are only cut out, not read. So one that is damaged or cut off costs no reading. */
export async function unpack(whole: Blob): Promise<Parcel> {
  const head = await whole.slice(0, HEAD).arrayBuffer();
  const start = new TextDecoder().decode(head);
  if (!start.startsWith(MAGIC)) throw start.startsWith("SQLite format") ? deviceFile() : foreign();
  checkSize(0, 0, whole.size);
  try {
    const numbers = new DataView(head, MAGIC.length);
    if (numbers.getUint8(0) > FORMAT) throw newer();
    let end = HEAD + numbers.getUint32(1);
    const json = JSON.parse(restoreDigits(await inflate(whole.slice(HEAD, end)))) as Json;
    checkSize(json.ops.id.length, 0, 0);
    if (!isSound(json)) throw damaged();
    const photos = json.photos.map(([sha256, bytes]) => ({
      sha256,
      image: whole.slice(end, (end += bytes)),
    }));
    return { ...json, ops: fromColumns(json.ops), photos };
  } catch (error) {
    throw error instanceof StoreError && !error.code.startsWith("bad_") ? error : damaged();
  }
}

async function inflate(packed: Blob): Promise<Uint8Array> {
  const reader = packed.stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: BlobPart[] = [];
  for (let size = 0; ;) {
    const { done, value } = await reader.read();
    if (done) return new Uint8Array(await new Blob(parts).arrayBuffer());
    checkSize(0, (size += value.length), 0);
    parts.push(value);
  }
}

function isSound({ lab, trial, standard, phone, sender, names, holdings, photos }: Json): boolean {
  const short = (text: unknown) => isText(text, 200);
  return (
    isId(trial) &&
    [lab ?? "", standard, phone, sender, ...holdings.photos].every(short) &&
    names.every(([name, shown]) => short(name) && short(shown)) &&
    holdings.runs.every(([author, until, ops, digest]) => [author, until, digest].every(short) && ops > 0) &&
    photos.length <= MOST.ops &&
    photos.every(([sha256, bytes]) => short(sha256) && Number.isInteger(bytes))
  );
}
