/** Runs seeds, and reports what happened in them all. __main__.py starts it. */
import { EVENTS } from "./events.ts";
import { hangUp, report } from "./office.ts";
import { calm, check } from "./verdict.ts";
import { World } from "./world.ts";

const STEPS = 250;
const LOTTERY = Object.entries(EVENTS).flatMap(([name, [weight]]) => Array<string>(weight * 10).fill(name));
const totals: Record<string, number> = {};

function count(name: string, more = 1): void {
  totals[name] = (totals[name] ?? 0) + more;
}

async function runSeed(world: World): Promise<void> {
  await world.begin();
  for (let step = 0; step < STEPS; step++) {
    const name = world.chance.pick(LOTTERY);
    if ((await EVENTS[name]![1](world)) !== false) count(name);
    await world.network.rest();
  }
  await calm(world);
  for (const [name, readings] of Object.entries(await check(world))) count(name, readings);
  count("readings_saved", world.saved.length);
  count("requests", world.network.requests);
}

const [first, last] = process.argv.slice(2).map(Number) as [number, number];
const failed: number[] = [];
for (let seed = first; seed <= last; seed++) {
  const world = new World(seed);
  try {
    await runSeed(world);
  } catch (error) {
    failed.push(seed);
    console.error(`Seed ${seed} failed:`, error);
  }
  await world.network.close();
  count("seeds");
  if (seed % 50 === 0) console.error(`Seed ${seed} done, ${failed.length} failed so far`);
}
report({ failed, ...totals });
hangUp();
process.exitCode = failed.length ? 1 : 0;
