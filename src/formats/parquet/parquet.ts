import type { Kind } from "../file-format.js";
import { binaryKindOf } from "../signature.js";

export const parquet: Kind = {
  title: "Parquet",
  knows: (head) => binaryKindOf(head) === "Parquet",
  open: async (input, settings) => (await import("./read.js")).openParquet(input, settings),
  outputs: [
    {
      name: "parquet",
      extensions: ["parquet", "pq"],
      async *write(heading, batches) {
        yield* (await import("./write.js")).parquetChunks(heading, batches);
      },
    },
  ],
};
