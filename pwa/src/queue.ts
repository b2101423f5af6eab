/**
 * Gives a function that runs work in the order asked for, one at a time, whether or not earlier work failed.
 * With nothing before it, work begins within the call. So a reading is on its way to the database before the
 * screen is drawn again, and the two go on side by side.
 */
export function queue(): <T>(work: () => Promise<T>) => Promise<T> {
  let last: Promise<void> | null = null;
  return async (work) => {
    const earlier = last;
    let end!: () => void;
    const mine = (last = new Promise((ended) => (end = ended)));
    try {
      if (earlier) await earlier;
      return await work();
    } finally {
      if (last === mine) last = null;
      end();
    }
  };
}
