import type { Kind } from "../file-format.js";
import { binaryKindOf } from "../signature.js";

export const netcdf: Kind = {
  title: "netCDF",
  knows: (head) => binaryKindOf(head)?.includes("netCDF") === true,
  open: async (input, settings) => (await import("./read.js")).openNetcdf(input, settings),
  outputs: [
    {
      name: "netcdf",
      extensions: ["nc", "nc4"],
      async *write(heading, batches, host, destination) {
        yield* (await import("./write.js")).netcdfChunks(heading, batches, host, destination);
      },
    },
  ],
};
