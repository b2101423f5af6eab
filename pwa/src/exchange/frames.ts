/**
 * A parcel as the frames of an animated QR code. RaptorQ (RFC 6330) makes any frames do, in any order, once
 * there are as many as the parcel has pieces; rarely it takes one or two more. Start its module before use.
 */
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { Decoder, Encoder } from "raptorq/raptorq.js";
import { damaged, foreign, newer, tooLargeForCode } from "../store/refusals.ts";

export const FRAMES_A_SECOND = 10;
export const MOST_BYTES = 300_000;
/** Bytes of the parcel in a frame. With the head, these fill versions 13 and 8 of the QR code, at level L. */
export const PIECE = { fine: 408, coarse: 168 };

const MAGIC = "TJX";
const FORMAT = 1;
/** The magic, the format, the parcel's length in three bytes, and the start of its SHA-256. */
const HEAD = 13;
/** RaptorQ's own: the number of the block, which is 0 at these sizes, and of the piece. */
const PACKET_HEAD = 4;

function headOf(parcel: Uint8Array): Uint8Array {
  const { length } = parcel;
  const numbers = Uint8Array.of(FORMAT, length >> 16, length >> 8, length);
  return concatBytes(utf8ToBytes(MAGIC), numbers, sha256(parcel)).slice(0, HEAD);
}

/** To show round and round. One that holds the whole parcel stands alone. */
export function framesOf(parcel: Uint8Array, piece: number): { frames: Uint8Array[]; needed: number } {
  if (parcel.length > MOST_BYTES) throw tooLargeForCode(MOST_BYTES);
  const [head, needed] = [headOf(parcel), Math.ceil(parcel.length / piece)];
  const encoder = Encoder.with_defaults(parcel, piece);
  // So many that a camera which catches only one in three sees no frame twice.
  const packets = encoder.encode(needed > 1 ? 2 * needed + 7 : 0);
  encoder.free();
  return { frames: packets.map((packet) => concatBytes(head, packet)), needed };
}

/** Gathers frames until they make a parcel. A frame of another parcel starts it afresh. */
export class Collector {
  /** Different frames so far, and how many make the parcel. */
  progress = { got: 0, needed: 0 };
  private name = "";
  private packets = new Map<string, Uint8Array>();

  /** Gives the parcel once it is whole. What it throws for one frame leaves the others gathered. */
  add(frame: Uint8Array): Uint8Array | null {
    if (String.fromCharCode(...frame.subarray(0, MAGIC.length)) !== MAGIC) throw foreign();
    if (frame[3]! > FORMAT) throw newer();
    const length = (frame[4]! << 16) | (frame[5]! << 8) | frame[6]!;
    if (length > MOST_BYTES) throw tooLargeForCode(MOST_BYTES);
    const [head, packet] = [bytesToHex(frame.subarray(0, HEAD)), frame.subarray(HEAD)];
    const piece = packet.length - PACKET_HEAD;
    // RaptorQ would stop its whole module over either.
    if (!length || piece < 64 || piece % 8 || packet[0] !== 0) throw damaged();
    if (this.name !== head + piece) [this.name, this.packets] = [head + piece, new Map()];
    const { size } = this.packets;
    this.packets.set(bytesToHex(packet.subarray(0, PACKET_HEAD)), packet);
    this.progress = { got: this.packets.size, needed: Math.ceil(length / piece) };
    if (this.packets.size === size || this.packets.size < this.progress.needed) return null;

    const parcel = decode(length, piece, this.packets.values());
    if (!parcel) return null;
    this.name = "";
    if (bytesToHex(headOf(parcel)) === head) return parcel;
    this.progress = { got: 0, needed: 0 };
    throw damaged();
  }
}

function decode(length: number, piece: number, packets: Iterable<Uint8Array>): Uint8Array | null {
  const decoder = Decoder.with_defaults(BigInt(length), piece);
  let parcel: Uint8Array | undefined;
  for (const packet of packets) parcel ??= decoder.decode(packet);
  decoder.free();
  return parcel ?? null;
}
