/** Signing in, changing person and signing out. None of these touches a reading. */
import { call } from "../http.ts";
import { device } from "../offline/device.ts";
import type { Schema } from "../schema.ts";
import { lastSitting, sitting } from "../sitting.ts";
import { type Person, store } from "../store/index.ts";

/** With no network the server is not told, but the device held the only copy. */
function revoke(token: string): void {
  call("DELETE", "/api/v1/me/token", { token }).catch(() => undefined);
}

/**
 * A change of person holds at once, and only its second copy waits for the database, which on a first visit
 * takes seconds. A screen that waited too would move on under somebody who has already begun to work.
 */
function unawaited(change: Promise<void>): void {
  change.catch(() => undefined);
}

export function endSitting(): void {
  const last = lastSitting.peek();
  lastSitting.value = null;
  if (last) revoke(last.token);
}

function beginSitting(name: string, { token, role, seconds }: Schema["Sitting"]): void {
  if (role !== "tester") lastSitting.value = { name, role, token, until: Date.now() + seconds * 1000 };
}

function person({ name, display_name, role }: Schema["User"], token: string): Person {
  return { name, displayName: display_name, role, token };
}

/** Signs in by one of the routes that take a password or a code. */
export async function enter(
  url: string,
  proof: Record<string, string | undefined>,
): Promise<Schema["SignedIn"]> {
  const answer = await call<Schema["SignedIn"]>("POST", url, {
    body: { ...proof, device: device.peek() },
    token: null,
  });
  const earlier = store.people.peek().find(({ name }) => name === answer.user.name);
  endSitting();
  device.value = answer.device;
  if (answer.sitting) beginSitting(answer.user.name, answer.sitting);
  unawaited(store.signIn(person(answer.user, answer.token)));
  if (earlier) revoke(earlier.token);
  return answer;
}

export async function unlock({ name, token }: Person, password: string): Promise<void> {
  try {
    beginSitting(name, await call("POST", "/api/v1/me/sitting", { body: { password }, token }));
    await refreshPerson();
  } catch (error) {
    if ((error as { code?: string }).code !== "bad_token") throw error;
    await enter("/api/v1/sign-in", { name, password });
  }
}

export async function changePassword({ name, token }: Person, password: string, next: string): Promise<void> {
  beginSitting(
    name,
    await call("POST", "/api/v1/me/password", { body: { password, new_password: next }, token }),
  );
}

export function switchPerson(name: string): void {
  if (name === store.current.peek()?.name) return;
  endSitting();
  unawaited(store.switchTo(name));
}

export function signOut({ name, token }: Person): void {
  endSitting();
  unawaited(store.signOut(name));
  revoke(token);
}

/** Picks up a new role or display name, if the server can be reached. */
export async function refreshPerson(): Promise<void> {
  const known = store.current.peek();
  if (!known) return;
  const me = await call<Schema["Me"]>("GET", "/api/v1/me", { token: known.token }).catch(() => null);
  if (!me || store.current.peek()?.token !== known.token) return;
  if (sitting.peek()?.role !== me.user.role) endSitting();
  if (me.user.role !== known.role || me.user.display_name !== known.displayName)
    unawaited(store.signIn(person(me.user, known.token)));
}
