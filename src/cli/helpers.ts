/** Shares jobs among copies of this command. They are processes, since a thread cannot remove its files on Ctrl-C. */

import type { ChildProcess } from "node:child_process";

const MARK = "FORTABLE_HELPER";
/** So many jobs at once in each process, so that one is worked on while the disk takes another. */
const AT_ONCE = 4;

export function isHelper(): boolean {
  return process.env[MARK] !== undefined && process.send !== undefined;
}

/** A helper's whole life. It ends when the command lets go of it. */
export function serve<Job, Result>(work: (job: Job) => Promise<Result>): Promise<number> {
  process.on("message", async ({ index, job }: { index: number; job: Job }) => {
    const result = await work(job);
    if (process.connected) process.send?.({ index, result });
  });
  process.send?.({});
  return new Promise((resolve) => process.once("disconnect", () => resolve(0)));
}

/** Each job with its result, in their order. What a helper leaves undone is done here. */
export async function* shared<Job, Result>(
  jobs: readonly Job[],
  work: (job: Job) => Promise<Result>,
  processes: number,
): AsyncGenerator<[Job, Result], void> {
  const settlers: ((result: Result | Promise<Result>) => void)[] = [];
  const results = jobs.map(() => new Promise<Result>((resolve) => settlers.push(resolve)));
  for (const result of results) result.catch(() => {});
  let next = 0;
  async function take(run: (index: number) => Promise<Result>): Promise<void> {
    while (next < jobs.length) {
      const index = next++;
      settlers[index](run(index));
      await results[index].catch(() => {});
    }
  }
  const count = Math.min(processes, jobs.length) - 1;
  const { fork } = count > 0 ? await import("node:child_process") : { fork: undefined };
  const helpers = Array.from(
    { length: count },
    () => fork?.(process.argv[1], process.argv.slice(2), { env: { ...process.env, [MARK]: "1" } }) as ChildProcess,
  );
  for (const helper of helpers) {
    const waiting = new Map<number, (result: Result | Promise<Result>) => void>();
    const run = (index: number): Promise<Result> =>
      new Promise((resolve) => {
        if (!helper.connected) return resolve(work(jobs[index]));
        waiting.set(index, resolve);
        helper.send({ index, job: jobs[index] });
      });
    helper.on("error", () => {});
    helper.on("message", ({ index, result }: { index?: number; result: Result }) => {
      for (let lane = 0; index === undefined && lane < AT_ONCE; lane++) void take(run);
      waiting.get(index ?? -1)?.(result);
      waiting.delete(index ?? -1);
    });
    helper.on("exit", () => {
      for (const [index, resolve] of waiting) resolve(work(jobs[index]));
    });
  }
  for (let lane = 0; lane < AT_ONCE; lane++) void take((index) => work(jobs[index]));
  try {
    for (const [index, job] of jobs.entries()) yield [job, await results[index]];
  } finally {
    next = jobs.length;
    for (const helper of helpers) helper.kill();
  }
}
