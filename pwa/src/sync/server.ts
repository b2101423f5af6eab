/** Requests to the server, each under one person's token. Only the server's own JSON counts as an answer. */
import { StoreError } from "../store/error.ts";
import type { Person, Problem } from "../store/types.ts";

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

const PATIENCE_MS = 30_000;
const DOWNLOAD_PATIENCE_MS = 180_000;
const SLOWEST_BYTES_PER_MS = 4;
const WORTH_COMPRESSING = 1000;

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

export class Server {
  private readonly origin: string;
  private readonly fetch: Fetch;

  constructor(origin: string, fetch: Fetch) {
    this.origin = origin;
    this.fetch = fetch;
  }

  async call<T>(person: Person, method: string, path: string, body?: Blob, encoding?: string): Promise<T> {
    const answer = parse(
      await this.request(person, method, path, (response) => response.text(), body, encoding),
    );
    if (answer === null || typeof answer !== "object") throw strangeAnswer();
    return answer as T;
  }

  async post<T>(person: Person, path: string, json: unknown): Promise<T> {
    const body = new Blob([JSON.stringify(json)], { type: "application/json" });
    if (body.size < WORTH_COMPRESSING || typeof CompressionStream === "undefined") {
      return this.call(person, "POST", path, body);
    }
    const packed = await new Response(body.stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();
    return this.call(person, "POST", path, new Blob([packed], { type: body.type }), "gzip");
  }

  async upload(person: Person, trial: string, sha256: string, image: Blob): Promise<void> {
    const answer = await this.call<{ sha256?: string }>(person, "PUT", photoPath(trial, sha256), image);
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
    body?: Blob,
    encoding?: string,
  ): Promise<T> {
    const headers = {
      authorization: `Bearer ${person.token}`,
      ...(encoding && { "content-encoding": encoding }),
    };
    const waiting = new AbortController();
    let timer = setTimeout(() => waiting.abort(), PATIENCE_MS + (body?.size ?? 0) / SLOWEST_BYTES_PER_MS);
    try {
      const init = { method, headers, body, signal: waiting.signal };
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
