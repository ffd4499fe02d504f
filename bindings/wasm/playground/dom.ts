/** Makes elements. Every string becomes a text node; nothing here parses HTML. */

type Child = Node | string | undefined | false;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter((child) => child !== undefined && child !== false));
  return made;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** With a sign for each character that could not be seen. */
export function code(text: string, className = ""): HTMLElement {
  const sign = (c: string): string =>
    c < " " ? String.fromCharCode(0x2400 + c.charCodeAt(0)) : c === " " ? c : "\u2423";
  return element("code", className, text.replace(/[\s\p{Cc}\p{Cf}]/gu, sign));
}

/** A sentence, with what stands between backticks as code. */
export function prose(text: string): (Node | string)[] {
  return text.split(/`(.+?)`(?!`)/s).map((part, index) => (index % 2 ? code(part) : part));
}

export function button(label: string, text: string, act: () => void): HTMLElement {
  const made = element("button", "", label, code(text.length > 400 ? `${text.slice(0, 400)}…` : text));
  // While the page is busy, the offer is for a text that has changed since.
  made.addEventListener("click", () => "busy" in document.body.dataset || act());
  return made;
}
