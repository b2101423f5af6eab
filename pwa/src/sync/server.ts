/** Requests to the server, each under one person's token. Only the server's own JSON counts as an answer. */
import { StoreError } from "../database/error.ts";
import type { Person, Problem } from "../database/types.ts";

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

const PATIENCE_MS = 30_000;
const DOWNLOAD_PATIENCE_MS = 180_000;
const SLOWEST_BYTES_PER_MS = 4;
const WORTH_COMPRESSING = 1000;

/** Bytes, since a Blob takes a trip through the browser's main process. */
interface Body {
  bytes: Uint8Array<ArrayBuffer>;
  headers: Record<string, string>;
}

/** An answer with an error status, from the server or from something in front of it. */
export class Refused extends StoreError {
  readonly status: number;

  constructor(status: number, { code, text }: Problem) {
    super(code, text.zh, text.en);
    this.status = status;
  }
}

export function strangeAnswer(): StoreError {
  return new StoreError(
    "strange_answer",
    "应答不是来自田检服务器。当前 Wi-Fi 可能需要先登录。",
    "The answer did not come from Tianjian's server. This Wi-Fi may want a login first.",
  );
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

function refusal(status: number, body: string): Refused {
  const problem = parse(body) as Partial<Problem> | null;
  if (problem?.code && problem.text?.zh) return new Refused(status, problem as Problem);
  const text =
    status === 413
      ? {
          zh: "服务器前的代理认为内容太大（413）。",
          en: "A proxy before the server finds this too large (413).",
        }
      : { zh: `服务器暂时无法使用（${status}）。`, en: `The server cannot be used just now (${status}).` };
  return new Refused(status, { code: `http_${status}`, text });
}

async function jsonBody(json: unknown): Promise<Body> {
  const bytes = new TextEncoder().encode(JSON.stringify(json));
  const headers = { "content-type": "application/json" };
  if (bytes.length < WORTH_COMPRESSING || typeof CompressionStream === "undefined") return { bytes, headers };
  const { readable, writable } = new CompressionStream("gzip");
  const writer = writable.getWriter();
  const [packed] = await Promise.all([
    new Response(readable).arrayBuffer(),
    writer.write(bytes),
    writer.close(),
  ]);
  return { bytes: new Uint8Array(packed), headers: { ...headers, "content-encoding": "gzip" } };
}

export class Server {
  private readonly origin: string;
  private readonly fetch: Fetch;

  constructor(origin: string, fetch: Fetch) {
    this.origin = origin;
    this.fetch = fetch;
  }

  async call<T>(person: Person, method: string, path: string, body?: Body): Promise<T> {
    const answer = parse(await this.request(person, method, path, (response) => response.text(), body));
    if (answer === null || typeof answer !== "object") throw strangeAnswer();
    return answer as T;
  }

  async post<T>(person: Person, path: string, json: unknown): Promise<T> {
    return this.call(person, "POST", path, await jsonBody(json));
  }

  async upload(person: Person, trial: string, sha256: string, image: Blob): Promise<void> {
    const body = {
      bytes: new Uint8Array(await image.arrayBuffer()),
      headers: { "content-type": image.type },
    };
    const answer = await this.call<{ sha256?: string }>(person, "PUT", photoPath(trial, sha256), body);
    if (answer.sha256 !== sha256) throw strangeAnswer();
  }

  download(person: Person, trial: string, sha256: string): Promise<Blob> {
    return this.request(person, "GET", photoPath(trial, sha256), (response) => response.blob());
  }

  private async request<T>(
    person: Person,
    method: string,
    path: string,
    read: (response: Response) => Promise<T>,
    body?: Body,
  ): Promise<T> {
    const headers = {
      authorization: `Bearer ${person.token}`,
      ...body?.headers,
    };
    const waiting = new AbortController();
    let timer = setTimeout(
      () => waiting.abort(),
      PATIENCE_MS + (body?.bytes.length ?? 0) / SLOWEST_BYTES_PER_MS,
    );
    try {
      const init = { method, headers, body: body?.bytes, signal: waiting.signal };
      const response = await this.fetch(`${this.origin}/api/v1/${path}`, init);
      clearTimeout(timer);
      timer = setTimeout(() => waiting.abort(), DOWNLOAD_PATIENCE_MS);
      if (!response.ok) throw refusal(response.status, await response.text());
      return await read(response);
    } catch (error) {
      if (error instanceof Refused) throw error;
      throw new StoreError("offline", "连不上服务器。", "The server cannot be reached.");
    } finally {
      clearTimeout(timer);
    }
  }
}

function photoPath(trial: string, sha256: string): string {
  return `trials/${encodeURIComponent(trial)}/photos/${encodeURIComponent(sha256)}`;
}
