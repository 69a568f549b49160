export function extensionOf(path: string): string {
  return /[^/\\]\.([^./\\]*)$/.exec(path.replace(/\.gz$/i, ""))?.[1].toLowerCase() ?? "";
}
