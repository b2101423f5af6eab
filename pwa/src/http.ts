/** Requests to the server as the current person. Sync has its own. */
import type { Text } from "./i18n.ts";
import type { Schema } from "./schema.ts";
import { lastSitting, sitting } from "./sitting.ts";
import { store } from "./store/index.ts";

export class HttpError extends Error {
  /** 0 if the server was not reached; the code is then "offline". */
  readonly status: number;
  readonly code: string;
  readonly text: Text;

  constructor(status: number, code: string, text: Text) {
    super(text.en);
    this.status = status;
    this.code = code;
    this.text = text;
  }
}

export interface Options {
  /** Sent as JSON, unless it is a Blob or a File. */
  body?: unknown;
  /** In place of the current person's. Null sends none. */
  token?: string | null;
  headers?: Record<string, string>;
  signal?: AbortSignal;
  cache?: RequestCache;
}

const OFFLINE = { zh: "连不上服务器，请检查网络", en: "The server cannot be reached. Check the network" };

function foreignAnswer(status: number): HttpError {
  if (status === 413)
    return new HttpError(status, "too_large", { zh: "文件太大", en: "The file is too large" });
  return new HttpError(status, "not_the_server", {
    zh: `应答（${status}）不是来自田检服务器，可能是 Wi-Fi 登录页或代理`,
    en: `The answer (${status}) is not Tianjian's. It may be a Wi-Fi login page or a proxy`,
  });
}

/** Resolves with a successful response, and rejects with an `HttpError` otherwise. */
export async function request(method: string, url: string, options: Options = {}): Promise<Response> {
  const { body, signal, cache, token = sitting.peek()?.token ?? store.current.peek()?.token } = options;
  const raw = body === undefined || body instanceof Blob;
  const headers = {
    ...(token && { Authorization: `Bearer ${token}` }),
    ...(body !== undefined && { "Content-Type": raw ? "application/octet-stream" : "application/json" }),
    ...options.headers,
  };
  let response: Response;
  try {
    response = await fetch(url, { method, headers, signal, cache, body: raw ? body : JSON.stringify(body) });
  } catch (error) {
    throw signal?.aborted ? error : new HttpError(0, "offline", OFFLINE);
  }
  if (response.ok) return response;
  const problem = (await response.json().catch(() => null)) as Schema["RefusalBody"] | null;
  if (!problem?.text) throw foreignAnswer(response.status);
  if (problem.code === "bad_token" && options.token === undefined) {
    if (token === lastSitting.peek()?.token) {
      lastSitting.value = null;
      return request(method, url, options); // The device's own token may be enough.
    }
    void store.syncNow(); // It marks the sign-in as expired.
  }
  throw new HttpError(response.status, problem.code, problem.text);
}

/** The JSON answer; undefined for 204. */
export async function call<T>(method: string, url: string, options?: Options): Promise<T> {
  const response = await request(method, url, options);
  if (response.status === 204) return undefined as T;
  return response.json().catch(() => Promise.reject(foreignAnswer(response.status))) as Promise<T>;
}

export const get = <T>(url: string, signal?: AbortSignal) => call<T>("GET", url, { signal });
export const post = <T>(url: string, body?: unknown) => call<T>("POST", url, { body });
export const put = <T>(url: string, body?: unknown) => call<T>("PUT", url, { body });
export const patch = <T>(url: string, body?: unknown) => call<T>("PATCH", url, { body });
export const remove = <T>(url: string) => call<T>("DELETE", url);

/** `?a=1&b=2` from the values that are set, or nothing. */
export function query(values: Record<string, string | number | boolean | null | undefined>): string {
  const set = Object.entries(values).filter(([, value]) => (value ?? "") !== "");
  return set.length ? `?${new URLSearchParams(set.map(([name, value]) => [name, String(value)]))}` : "";
}

/** Addresses that work for 15 minutes with no header, for an `<img>` or a link. */
export async function links(urls: string[]): Promise<string[]> {
  return (await post<Schema["SignedLinks"]>("/api/v1/links", { urls })).urls;
}

export async function link(url: string): Promise<string> {
  return (await links([url]))[0]!;
}

/** Saves a file from a real URL, since some phone browsers will not save a blob. The server names it. */
export async function download(url: string): Promise<void> {
  Object.assign(document.createElement("a"), { href: await link(url), download: "" }).click();
}
