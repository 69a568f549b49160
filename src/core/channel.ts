/** Passes items from code that pushes them to code that pulls them. */
export class Channel<Item> {
  private readonly items: Item[] = [];
  private outcome: { error?: unknown; isFailed?: boolean } | undefined;
  private wakeReader: (() => void) | undefined;
  private wakeWriters: (() => void)[] = [];

  /** Resolves once the reader has used the item and asks for more, or has gone. */
  push(item: Item): Promise<void> {
    if (this.outcome) return Promise.resolve();
    this.items.push(item);
    this.wakeReader?.();
    return new Promise((resolve) => this.wakeWriters.push(resolve));
  }

  end(): void {
    this.outcome ??= {};
    this.wakeReader?.();
  }

  /** Ending quietly would pass off half a table as a whole one. */
  fail(error: unknown): void {
    this.outcome ??= { error, isFailed: true };
    this.wakeReader?.();
    this.release();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Item, void> {
    while (!this.outcome?.isFailed) {
      if (this.items.length > 0) {
        yield this.items.shift() as Item;
        continue;
      }
      this.release();
      if (this.outcome) return;
      await new Promise<void>((resolve) => {
        this.wakeReader = resolve;
      });
    }
    throw this.outcome.error;
  }

  private release(): void {
    for (const wake of this.wakeWriters.splice(0)) wake();
  }
}
