/** A network in which nothing moves until the simulation says so. */
import { Agent, request } from "node:http";
import { setImmediate } from "node:timers/promises";

interface Reply {
  status: number;
  body: Buffer;
}

export interface Packet {
  sender: object;
  path: string;
  init: RequestInit;
  /** Set once the server has answered, while the answer is on its way back. */
  reply?: Reply;
  /** Null once the sender has given up on this request. */
  waiting: { resolve(response: Response): void; reject(error: Error): void } | null;
}

export class Network {
  origin = "";
  packets: Packet[] = [];
  requests = 0;
  private readonly agent = new Agent({ keepAlive: true });
  private readonly busy = new Set<object>();

  fetchFor(sender: object) {
    return (path: string, init: RequestInit) =>
      new Promise<Response>((resolve, reject) => {
        this.requests++;
        this.packets.push({ sender, path, init, waiting: { resolve, reject } });
      });
  }

  /** Starts something that uses the network, unless the sender is in the middle of another. */
  begin(sender: object, work: () => Promise<unknown>): boolean {
    if (this.busy.has(sender)) return false;
    this.busy.add(sender);
    void work().finally(() => this.busy.delete(sender));
    return true;
  }

  /** Returns when every sender has finished or is waiting for an answer. */
  async rest(): Promise<void> {
    const waits = (sender: object) => this.packets.some((each) => each.sender === sender && each.waiting);
    do await setImmediate();
    while (![...this.busy].every(waits));
  }

  /** Takes a request to the server, or an answer to the device. */
  async advance(packet: Packet): Promise<void> {
    if (packet.reply) return this.answer(packet, packet.reply);
    packet.reply = await this.send(packet).catch(() => undefined);
    if (packet.reply && packet.reply.status >= 500)
      throw new Error(`the server failed: ${packet.reply.body}`);
    if (!packet.reply || !packet.waiting) this.drop(packet);
  }

  answer(packet: Packet, { status, body }: Reply): void {
    packet.waiting?.resolve(new Response(body, { status }));
    this.drop(packet);
  }

  drop(packet: Packet): void {
    this.giveUp(packet);
    this.packets = this.packets.filter((each) => each !== packet);
  }

  /** The sender sees a failure, but the request may still arrive, however late. */
  giveUp(packet: Packet): void {
    packet.waiting?.reject(new TypeError("network failure"));
    packet.waiting = null;
  }

  async drain(): Promise<void> {
    for (await this.rest(); this.packets.length; await this.rest()) await this.advance(this.packets[0]!);
  }

  async close(): Promise<void> {
    for (await this.rest(); this.packets.length; await this.rest()) this.drop(this.packets[0]!);
    this.agent.destroy();
  }

  private async send({ path, init }: Packet): Promise<Reply> {
    const { origin } = this;
    if (!origin) throw new Error("the server is down");
    const options = {
      method: init.method,
      headers: init.headers as Record<string, string>,
      agent: this.agent,
    };
    return new Promise((resolve, reject) => {
      const call = request(origin + path, options, (response) => {
        response
          .toArray()
          .then((parts) => resolve({ status: response.statusCode!, body: Buffer.concat(parts) }), reject);
      });
      call.on("error", reject).end(init.body);
    });
  }
}
