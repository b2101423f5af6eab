/** Groups in order of first appearance. `Map.groupBy` is too new for the browsers that labs have. */
export function groupBy<T>(all: Iterable<T>, key: (each: T) => string): [string, [T, ...T[]]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const each of all) {
    const name = key(each);
    if (!groups.get(name)?.push(each)) groups.set(name, [each]);
  }
  return [...groups];
}
