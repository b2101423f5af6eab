/** Hands a trial's ops and photos to another phone, and takes in what another phone hands over. */
import { keepNames, type Database } from "../database/database.ts";
import { fits } from "../database/ids.ts";
import type { People } from "../database/people.ts";
import { addPhoto, readPhoto, storedPhoto } from "../database/photos.ts";
import { parsed, sql, type Statement } from "../database/port.ts";
import { carry, INSERT_OPS, KEY, opRows, recount, RELAYED } from "../database/recording.ts";
import { DISPLACED } from "../database/schema.ts";
import type { Op } from "../database/types.ts";
import type { ProvedOp } from "./columns.ts";
import { compare, NOTHING, runsOf, shortDigest, type Holdings } from "./holdings.ts";
import { pack, unpack, type Parcel } from "./parcel.ts";
import { leaf, sign } from "./proofs.ts";
import { otherLab, otherStandard } from "./refusals.ts";

/** Before the seal of an op that came from another phone. The server never takes such an op for the sender's own. */
const SECOND_HAND = "~";
const PEERS_KEPT = 8;

/** A phone that this one has had a parcel from, and what it held then. It can only have gained since. */
export interface Peer {
  phone: string;
  sender: string;
  at: string;
  holdings: Holdings;
}

/** A peer gets what it lacks, and "anybody" all. A parcel for "nobody" only says what this phone holds. */
export type Recipient = Peer | "anybody" | "nobody";

export interface Offer {
  parcel: Blob;
  ops: number;
  photos: number;
  /** Photos that the other phone lacks and the parcel leaves out. */
  photosLeft: number;
  /** Authors whose ops go with no proof, since they are not signed in here. */
  unsigned: string[];
}

export interface Receipt {
  trial: string;
  phone: string;
  sender: string;
  /** The trial is new to this device. */
  joined: boolean;
  ops: number;
  photos: number;
  /** Ops that say something else than the device's own copy, which stays. */
  altered: number;
  damagedPhotos: number;
  /** Photos that the sender holds and did not send, as in any code. */
  photosLeft: number;
  /** Ops that the sender holds and did not send, and those here that the sender may lack. */
  missing: number;
  owed: number;
}

type HeldOp = Op & { seq: number; seal: string | null };

const HELD = `SELECT json_group_array(json_object('seq', seq, 'id', id, 'path', path, 'value', value,
  'replaces', json(replaces), 'at', at, 'reason', reason, 'author', author, 'seal', seal))
  FROM (SELECT * FROM ops WHERE trial = ${KEY} AND rejection IS NULL ORDER BY seq)`;
const PHOTOS = `SELECT json_group_array(sha256) FROM trial_photos WHERE trial = ${KEY}`;

const bare = (seal: string) => (seal.startsWith(SECOND_HAND) ? seal.slice(SECOND_HAND.length) : seal);
const provesNothing = (proof: string) => proof === "" || proof.includes(RELAYED);

interface Parts {
  database: Database;
  people: People;
  /** The current person's login name. */
  person(): string;
  now(): string;
  wanted(): void;
}

export class Relay {
  private readonly parts: Parts;

  constructor(parts: Parts) {
    this.parts = parts;
  }

  /** The latest first. */
  async peers(trial: string): Promise<Peer[]> {
    const rows = await this.parts.database.run(sql("SELECT json FROM notes WHERE key = ?", `peers/${trial}`));
    return rows.length ? parsed(rows) : [];
  }

  /** The trial must be on the device. */
  async offer(trial: string, to: Recipient, withPhotos: boolean): Promise<Offer> {
    const { database, people } = this.parts;
    const sender = this.parts.person();
    await database.refresh();
    const [held, photos] = await this.held(trial);
    const holdings = { runs: runsOf(held), photos: photos.map(shortDigest) };
    const theirs = to === "anybody" ? NOTHING : to === "nobody" ? holdings : to.holdings;
    const { ops, unsigned } = this.proved(trial, compare(held, theirs.runs).wanted);
    const lacking = photos.filter((digest) => !theirs.photos.includes(shortDigest(digest)));
    const images = [];
    for (const sha256 of withPhotos ? lacking : []) {
      images.push({ sha256, image: (await storedPhoto(database, sha256))! });
    }
    const parcel = await pack({
      lab: database.mirror.tag("lab"),
      trial,
      standard: this.standardOf(trial)!,
      phone: database.mirror.instance,
      sender,
      names: [...new Set([sender, ...ops.map((op) => op.author)])].map((name) => [name, people.nameOf(name)]),
      holdings,
      ops,
      photos: images,
    });
    return {
      parcel,
      ops: ops.length,
      photos: images.length,
      photosLeft: lacking.length - images.length,
      unsigned,
    };
  }

  /** All the ops are committed together, and then each photo. Taking a parcel twice does no harm. */
  async take(bytes: Blob): Promise<Receipt> {
    const { database, people } = this.parts;
    const [person, at] = [this.parts.person(), this.parts.now()];
    const parcel = await unpack(bytes);
    const { trial, standard, phone, sender, holdings } = parcel;
    await database.refresh();
    const [known, lab] = [this.standardOf(trial), database.mirror.tag("lab")];
    // Phones of one crew differ in this for a while, if their server was set up afresh.
    if (!known && lab && parcel.lab && lab !== parcel.lab) throw otherLab();
    if (known && known !== standard) throw otherStandard(known, standard);

    const [held, photos] = await this.held(trial);
    const { statements, added, altered } = intake(trial, held, parcel.ops);
    const others = (await this.peers(trial)).filter((peer) => peer.phone !== phone);
    const peers = [
      ...(phone === database.mirror.instance ? [] : [{ phone, sender, at, holdings }]),
      ...others,
    ];
    await database.commit(() => [
      ...carry(trial, standard, person, at),
      ...statements,
      ...recount(trial),
      markChanged(trial, at),
      keepNames(Object.fromEntries(parcel.names.filter(([name]) => people.nameOf(name) === name))),
      sql(
        "INSERT OR REPLACE INTO notes VALUES (?, ?)",
        `peers/${trial}`,
        JSON.stringify(peers.slice(0, PEERS_KEPT)),
      ),
    ]);
    const fresh = parcel.photos.filter(({ sha256 }) => !photos.includes(sha256));
    const whole = await this.takePhotos(trial, fresh).finally(this.parts.wanted);
    const { wanted, missing } = compare((await this.held(trial))[0], holdings.runs);
    const seen = new Set([...photos, ...fresh.map(({ sha256 }) => sha256)].map(shortDigest));
    const photosLeft = holdings.photos.filter((digest) => !seen.has(digest)).length;
    const counts = { ops: added, photos: whole, altered, damagedPhotos: fresh.length - whole, photosLeft };
    return { trial, phone, sender, joined: !known, ...counts, missing, owed: wanted.length };
  }

  private standardOf(trial: string): string | undefined {
    return this.parts.database.mirror.carried.peek().find(({ id }) => id === trial)?.standard;
  }

  private async held(trial: string): Promise<[ops: HeldOp[], photos: string[]]> {
    const { database } = this.parts;
    return [parsed(await database.run(sql(HELD, trial))), parsed(await database.run(sql(PHOTOS, trial)))];
  }

  /** Only what was recorded on this device is signed here. The rest keeps the proof that it came with. */
  private proved(trial: string, held: readonly HeldOp[]): { ops: ProvedOp[]; unsigned: string[] } {
    const ops = held.map((op) => ({ ...op, proof: bare(op.seal ?? "") }));
    const own = ops.filter(({ seal }) => seal === null);
    const unsigned = [];
    for (const author of new Set(own.map((op) => op.author))) {
      const person = this.parts.people.all.peek().find(({ name, expired }) => name === author && !expired);
      const theirs = own.filter((op) => op.author === author);
      if (!person) unsigned.push(author);
      else
        for (const [index, proof] of sign(trial, theirs, person.token).entries())
          theirs[index]!.proof = proof;
    }
    return { ops, unsigned };
  }

  private async takePhotos(trial: string, photos: Parcel["photos"]): Promise<number> {
    let taken = 0;
    for (const { sha256, image } of photos) {
      const photo = await readPhoto(image).catch(() => null);
      if (photo?.sha256 !== sha256) continue;
      await this.parts.database.commit(() => [
        ...addPhoto(trial, photo),
        markChanged(trial, this.parts.now()),
      ]);
      taken++;
    }
    return taken;
  }
}

/** Also makes every tab count the trial's backlog and photos again. */
function markChanged(trial: string, at: string): Statement {
  return sql("UPDATE trials SET touched_at = ?2 WHERE id = ?1", trial, at);
}

/** An op that the device has already gives way only to the copy that fits its id, and may gain a proof. */
function intake(trial: string, held: readonly HeldOp[], ops: readonly ProvedOp[]) {
  const known = new Map(held.map((op) => [op.id, op]));
  const [statements, added]: [Statement[], (Op & { seal: string })[]] = [[], []];
  let altered = 0;
  for (const op of ops) {
    const [mine, seal] = [known.get(op.id), SECOND_HAND + op.proof];
    if (!mine) added.push({ ...op, seal });
    else if (leaf(mine) === leaf(op)) {
      if (mine.seal === null || !provesNothing(bare(mine.seal)) || provesNothing(op.proof)) continue;
      statements.push(
        sql("UPDATE ops SET seal = ?, synced = 0 WHERE seq = ? AND seal = ?", seal, mine.seq, mine.seal),
      );
    } else if (fits(op)) {
      statements.push(sql(`UPDATE ops SET rejection = ${DISPLACED} WHERE seq = ?`, mine.seq));
      added.push({ ...op, seal });
    } else altered++;
  }
  statements.push(sql(`${INSERT_OPS} ON CONFLICT DO NOTHING`, trial, opRows(added), 0));
  return { statements, added: added.length, altered };
}
