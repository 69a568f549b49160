import type { FileFormat } from "../file-format.js";
import { signatureOf } from "../signature.js";

export const parquet: FileFormat = {
  title: "Parquet",
  detect: (head) => signatureOf(head) === "Parquet",
  read: async (input, settings) => (await import("./read.js")).openParquet(input, settings),
};
