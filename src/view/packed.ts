/** What the page carries as gzipped base 64. */

export async function unpacked(text: string): Promise<Blob> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).blob();
}

let hdf5: Promise<unknown> | undefined;

/** The build puts this in place of `import("h5wasm")`, which is most of the page and seldom needed. */
export function importHdf5(): Promise<unknown> {
  hdf5 ??= unpacked(document.getElementById("hdf5")?.textContent ?? "").then(async (code) => {
    document.head.append(Object.assign(document.createElement("script"), { textContent: await code.text() }));
    return Reflect.get(window, "packedHdf5");
  });
  return hdf5;
}
