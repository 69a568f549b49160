import type { FileFormat } from "../file-format.js";
import { signatureOf } from "../signature.js";

export const netcdf: FileFormat = {
  title: "netCDF",
  detect: (head) => signatureOf(head)?.includes("netCDF") === true,
  read: async (input, settings) => (await import("./read.js")).openNetcdf(input, settings),
};
