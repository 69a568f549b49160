/** Text always goes in as text, never as markup. */

export function byId<Element extends HTMLElement = HTMLInputElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** How many the style sheet has. */
const TINTS = 6;

export function tinted<Element extends HTMLElement>(target: Element, index: number): Element {
  target.style.setProperty("--tint", `var(--series-${index % TINTS})`);
  return target;
}

export function colourOf(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

export function button(label: string, onClick: () => void): HTMLButtonElement {
  const made = Object.assign(element("button", "", label), { type: "button" });
  made.addEventListener("click", onClick);
  return made;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Runs once a frame, however often it is asked to. */
export function framed(work: () => void): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      work();
    });
  };
}

export function afterTyping(work: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, 150);
  };
}

export function download(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(element("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
