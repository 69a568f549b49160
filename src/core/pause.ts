/** Lets timers, aborts and other requests in, during long work on what is already in memory. */

const LONGEST_TURN = 10;

/** Taken now, so that a test's fake timers cannot hold a read up. */
const later: (work: () => void) => unknown = Reflect.get(globalThis, "setImmediate") ?? setTimeout.bind(globalThis);
const clock = performance.now.bind(performance);

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => later(resolve));
}

/** Gives a function that waits for the next turn once this one has lasted some milliseconds. */
export function pacer(): () => Promise<void> | undefined {
  let start = clock();
  return () => {
    if (clock() - start < LONGEST_TURN) return undefined;
    return nextTurn().then(() => {
      start = clock();
    });
  };
}
