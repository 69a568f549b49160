/** Votes among rows. */

export function majority<Item>(items: readonly Item[], test: (item: Item) => boolean): boolean {
  return 2 * items.filter(test).length > items.length;
}

/** The commonest number, and of two that are as common the larger. */
export function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** The least number that two rows reach, so that one cut row cannot lower the bar. */
export function secondLeast(numbers: readonly number[]): number {
  return numbers.toSorted((a, b) => a - b)[Math.min(1, numbers.length - 1)];
}

export function greatest(numbers: readonly number[]): number {
  return numbers.reduce((most, number) => Math.max(most, number), 0);
}
