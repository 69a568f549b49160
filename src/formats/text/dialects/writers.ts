import type { DialectWriter } from "../encode/output-layout.js";
import { AMES_WRITERS } from "./ames/write.js";
import { fixedWriter } from "./ggg/write/writer.js";

export const DIALECT_WRITERS: DialectWriter[] = [...AMES_WRITERS, fixedWriter];
