/** Names and texts in SQL that we build. */

export function sqlName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function sqlText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** How a query names the table of these files. */
export function sqlFiles(paths: readonly string[]): string {
  return paths.length === 1 ? sqlText(paths[0]) : `[${paths.map(sqlText).join(", ")}]`;
}
