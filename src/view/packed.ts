/** What the page carries as gzipped base 64. */

export async function unpacked(text: string): Promise<Blob> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).blob();
}

const imported = new Map<string, Promise<unknown>>();

/** The build puts this in place of importing h5wasm and Vega, which are most of the page and seldom needed. */
export function importPacked(id: string): Promise<unknown> {
  const run = async (): Promise<unknown> => {
    const code = await unpacked(document.getElementById(`${id}-code`)?.textContent ?? "");
    document.head.append(Object.assign(document.createElement("script"), { textContent: await code.text() }));
    return Reflect.get(window, id);
  };
  const module = imported.get(id) ?? run();
  imported.set(id, module);
  return module;
}
