import { FortableError } from "../../core/errors.js";

const REASONS: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  ERR_ACCESS_DENIED: "Node's permission model does not allow it",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than the system allows",
  EMFILE: "too many files are open",
};

export function systemCode(error: unknown): string | undefined {
  if (!(error instanceof Error && "code" in error)) return undefined;
  return "syscall" in error || error.code === "ERR_ACCESS_DENIED" ? String(error.code) : undefined;
}

/** A system error in plain words. Other errors pass unchanged. */
export function ioError(error: unknown, source: string | undefined, verb: "read" | "write"): unknown {
  const code = systemCode(error);
  if (!code) return error;
  return new FortableError("IO", `cannot ${verb}: ${REASONS[code] ?? (error as Error).message}`, {
    source,
    cause: error,
  });
}
