type Child = Node | string | undefined | false;

function filled<T extends Element>(element: T, children: Child[]): T {
  // Strings become text nodes, so nothing that a user named can become markup.
  element.append(...children.filter((child) => child !== undefined && child !== false));
  return element;
}

/** An element from "tag.class.class" and its children. */
export function el(selector: string, ...children: Child[]): HTMLElement {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes);
  return filled(element, children);
}

export function svg(tag: string, attributes: Record<string, string | number>, ...children: Child[]): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return filled(element, children);
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Changes only what differs, so that a button keeps its focus, and a click that spans an update still lands. */
export function show(parent: Node, wanted: Node[]): void {
  wanted.forEach((node, index) => {
    const shown = parent.childNodes[index] as ChildNode | undefined;
    if (shown === undefined) parent.appendChild(node);
    else if (shown.cloneNode().isEqualNode(node.cloneNode())) show(shown, [...node.childNodes]);
    else shown.replaceWith(node);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
}

export function whole(value: number): string {
  return (Math.round(value) + 0).toLocaleString('en-US');
}

export function dollars(value: number): string {
  return `${Math.round(value) < 0 ? '−' : ''}$${whole(Math.abs(value))}`;
}

const CHICAGO = new Intl.DateTimeFormat('en-GB', { timeZone: 'America/Chicago', timeStyle: 'medium' });

export function chicagoTime(atMs: number): string {
  return CHICAGO.format(atMs);
}

export function words(name: string): string {
  return name.replaceAll('_', ' ').toLowerCase();
}
