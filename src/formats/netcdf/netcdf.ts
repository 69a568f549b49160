import type { FileFormat } from "../file-format.js";
import { BINARY } from "../file-format.js";
import { picked } from "../pick.js";
import { signatureOf } from "../signature.js";

export const netcdf: FileFormat = {
  title: "netCDF",
  detect: (head) => signatureOf(head)?.includes("netCDF") === true,
  read: async (input, settings) => (await import("./read.js")).openNetcdf(input, settings),
  writers: [
    {
      ...BINARY,
      name: "netcdf",
      extensions: ["nc", "nc4"],
      // The HDF5 library is the slow part, so a second thread would only take memory.
      readWith: { timeIfAny: "asAxis", threads: 1 },
      async *write(table, settings, target) {
        yield* (await import("./write.js")).netcdfChunks(picked(table, settings), target);
      },
    },
  ],
};
