import type { FileFormat } from "../file-format.js";
import { BINARY } from "../file-format.js";
import { picked } from "../pick.js";
import { signatureOf } from "../signature.js";

export const parquet: FileFormat = {
  title: "Parquet",
  detect: (head) => signatureOf(head) === "Parquet",
  read: async (input, settings) => (await import("./read.js")).openParquet(input, settings),
  writers: [
    {
      ...BINARY,
      name: "parquet",
      extensions: ["parquet", "pq"],
      async *write(table, settings) {
        yield* (await import("./write.js")).parquetChunks(picked(table, settings));
      },
    },
  ],
};
